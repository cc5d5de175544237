"""Numbers as lens files spell them."""

import re
from fractions import Fraction

from raymatrix.errors import InputError, quoted

MAX_SIZE = 10**100
_DECIMAL = re.compile(r"[+-]?([0-9]{1,110}(\.[0-9]{0,110})?|\.[0-9]{1,110})(e[+-]?0{0,3}[0-9]{1,3})?")
_SIGNS = str.maketrans(",−–", ".--")


def _plain(text: str) -> str:
    return text.strip().lower().translate(_SIGNS)


def is_infinite(text: str) -> bool:
    return _plain(text).lstrip("+-") in ("inf", "infinity", ".inf", "∞")


def is_number(text: str) -> bool:
    return bool(_DECIMAL.fullmatch(_plain(text)))


def exact(text: str) -> Fraction:
    """A finite decimal, with a point or a comma. One below 1 / MAX_SIZE is zero."""
    if not is_number(text):
        raise InputError(f"{quoted(text)} is not a finite number; write one such as -12.5 or 1e-6")
    value = Fraction(_plain(text))
    if abs(value) > MAX_SIZE:
        raise InputError(f"{quoted(text)} is past the limit of {MAX_SIZE:.0e}")
    return value if abs(value) * MAX_SIZE >= 1 else Fraction(0)
