"""Writing a tree as LaTeX that needs no package and breaks across lines when it is long."""

import re
from collections.abc import Sequence
from fractions import Fraction

from raymatrix.expressions.tokens import GREEK
from raymatrix.expressions.tree import (
    HALF,
    Call,
    Expression,
    Power,
    Product,
    Sum,
    as_fraction,
    signed,
)

WIDEST_FRACTION = 26
_NAME = re.compile(r"([A-Za-z]+)_?([A-Za-z0-9_]*)")
_FUNCTION = {"asin": "arcsin", "atan": "arctan"}


def latex(tree: Expression) -> str:
    """Maths-mode LaTeX. Only short parts go inside \\frac, since TeX cannot break a line there."""
    if isinstance(tree, Sum):
        parts = [(" - " if negative else " + ") + _term(term) for negative, term in map(signed, tree.terms)]
        return ("-" if parts[0][1] == "-" else "") + "".join(parts)[3:]
    negative, term = signed(tree)
    return ("-" if negative else "") + _term(term)


def latex_name(name: str) -> str:
    """`kappa_x` as a Greek letter with a subscript; `a2_1` as a with the subscript 2,1."""
    match = _NAME.fullmatch(name)
    if not match:
        raise ValueError(f"not a parameter name: {name!r}")
    stem, index = match[1], match[2].replace("_", ",")
    if stem in GREEK.values():
        stem = f"\\{stem}"
    elif len(stem) > 1:
        stem = f"\\mathit{{{stem}}}"
    return f"{stem}_{{{index}}}" if index else stem


def _width(written: str) -> int:
    return len(re.sub(r"\\allowbreak|[{}^_ ]", "", re.sub(r"\\(?!allowbreak)[A-Za-z]+", "x", written)))


def _term(tree: Expression) -> str:
    above, below = as_fraction(tree)
    if not below:
        return _factors(above)
    top, bottom = (latex(side[0]) if len(side) == 1 else _factors(side) for side in (above, below))
    if _width(bottom) > WIDEST_FRACTION:
        return f"{_factors(above)} \\allowbreak / ({bottom})"
    if _width(top) <= WIDEST_FRACTION:
        return f"\\frac{{{top}}}{{{bottom}}}"
    small = [factor for factor in above if _width(_factor(factor)) <= 6 and not isinstance(factor, Sum)][:3]
    large = [factor for factor in above if factor not in small]
    return f"\\frac{{{_factors(small)}}}{{{bottom}}} \\allowbreak {_factors(large) if large else ''}".rstrip()


def _factors(factors: Sequence[Expression]) -> str:
    parts = [_factor(factor) for factor in factors] or ["1"]
    parts[1:] = [f"\\cdot {part}" if part[0].isdigit() else part for part in parts[1:]]
    written = " ".join(parts)
    return " \\allowbreak ".join(parts) if len(written) > 70 and _width(written) > WIDEST_FRACTION else written


def _factor(tree: Expression) -> str:
    if not isinstance(tree, Power):
        return _operand(tree)
    if tree.exponent == HALF and _width(inner := latex(tree.base)) <= 2 * WIDEST_FRACTION:
        return f"\\sqrt{{{inner}}}"
    exponent = tree.exponent if isinstance(tree.exponent, Fraction) else latex(tree.exponent)
    return f"{_operand(tree.base)}^{{{exponent}}}"


def _operand(tree: Expression) -> str:
    if isinstance(tree, str):
        return latex_name(tree)
    if isinstance(tree, Call):
        return f"\\{_FUNCTION.get(tree.function, tree.function)}({latex(tree.argument)})"
    if isinstance(tree, Sum | Product | Power | Fraction) or tree < 0:
        return f"({latex(tree)})"
    if isinstance(tree, int):
        return "\\allowbreak ".join(re.findall(".{1,30}", str(tree)))
    digits, _, exponent = repr(float(tree)).partition("e")
    return f"{digits} \\times 10^{{{int(exponent)}}}" if exponent else digits
