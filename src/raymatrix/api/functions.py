"""Making, loading and checking tables."""

from collections.abc import Mapping
from operator import index
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from raymatrix.api.symbolic import as_text, as_values, to_sympy
from raymatrix.api.tables import Table
from raymatrix.optics.derive import derive
from raymatrix.optics.request import chosen, request
from raymatrix.optics.surfaces import Surface
from raymatrix.proofs.printed import check as printed
from raymatrix.proofs.residual import prove
from raymatrix.publish.edition.manifest import read_edition


def _subject(subject: str | None, sag: object, implicit: object) -> str | Surface:
    return chosen(subject, *(None if given is None else as_text(given) for given in (sag, implicit)))


def table(
    subject: str | None = None,
    of: str = "surface",
    order: int = 3,
    *,
    sag: object = None,
    implicit: object = None,
    basis: str | None = None,
    values: Mapping[Any, object] | None = None,
) -> Table:
    """Derive one table, and prove it by ray trace.

    Give a subject of the catalogue, or a surface of your own as a `sag` or an `implicit` equation. Equations and
    `values` may be text, numbers or SymPy expressions.
    """
    asked = request(_subject(subject, sag, implicit), of, index(order), basis, as_values(values))
    derived = derive(asked)
    prove(asked, derived)
    return Table(derived)


def load(name: str, *, tables: str | PathLike[str] | None = None) -> Table:
    """A published table, such as `sphere/order-7/refraction`, from raymatrix's edition or the one in `tables`.

    Without the order, the highest is loaded. Add `.real` or `.complex` where both bases are published.
    """
    edition = read_edition(None if tables is None else Path(tables))
    return Table(edition.table(edition.find(name)))


def check(
    file: str | PathLike[str],
    subject: str | None = None,
    of: str = "surface",
    *,
    sag: object = None,
    implicit: object = None,
    basis: str | None = None,
    values: Mapping[Any, object] | None = None,
) -> pd.DataFrame:
    """The verdict on each cell of a CSV file, and its right value. `attrs["notes"]` tells what was not judged."""
    checked = printed.check(Path(file), _subject(subject, sag, implicit), of, basis, as_values(values))
    frame = pd.DataFrame(checked.rows(to_sympy))
    frame.attrs["notes"] = checked.notes
    return frame
