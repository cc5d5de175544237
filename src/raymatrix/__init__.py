"""Exact, proved coefficient tables for high-order ray optics. docs/python.md describes what is exported here."""

from typing import TYPE_CHECKING, Any

from raymatrix.errors import InputError, VerificationError

if TYPE_CHECKING:
    from raymatrix.api import Lens, Table, check, load, read_lens, table

__all__ = ["InputError", "Lens", "Table", "VerificationError", "check", "load", "read_lens", "table"]


def __getattr__(name: str) -> Any:
    """SymPy and pandas take a second to load, which the commands and the workflow's jobs do not need."""
    if name not in __all__:
        raise AttributeError(f"module 'raymatrix' has no attribute {name!r}")
    from raymatrix import api

    return getattr(api, name)


def __dir__() -> list[str]:
    return __all__
