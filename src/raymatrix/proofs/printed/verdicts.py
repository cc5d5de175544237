"""Whether a printed coefficient is the right one."""

import re
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum

from flint import arb, ctx

from raymatrix.errors import InputError, located, quoted
from raymatrix.expressions import numeric
from raymatrix.expressions.parser import parse
from raymatrix.expressions.tree import Call, Expression, Power, names, nodes, subtract
from raymatrix.optics.expansion import Cell, Expansion
from raymatrix.optics.request import Request
from raymatrix.proofs.printed.sheet import MAX_CELL
from raymatrix.series.constants import fitted
from raymatrix.series.ring import SMALL_WORK

LOOSEST_ROUNDING = 0.01
_DECIMAL = re.compile(r"(?<![\w.])(?:\d*\.\d+(?:[eE][-+]?\d+)?|\d+[eE][-+]?\d+)")


class Verdict(StrEnum):
    AGREES = "agrees"
    ROUNDED = "rounded"  # right to the decimals that are given
    DIFFERS = "differs"


@dataclass(frozen=True)
class Judged:
    line: int
    cell: Cell
    typed: str
    given: Expression
    correct: Expression
    verdict: Verdict


def judge(asked: Request, table: Expansion, line: int, cell: Cell, typed: str) -> Judged:
    """One cell, as typed, against the derived table. A monomial that symmetry removes has the coefficient 0."""
    with located(f"coefficient {quoted(typed)}"):
        given = parse(typed, MAX_CELL)
        filled = asked.filled(given)
        if unknown := [name for name in names(filled) if name not in asked.parameters]:
            raise InputError(
                f"{unknown[0]} is not a free parameter of {asked.subject}, which has "
                f"{', '.join(asked.parameters) or 'none'}. To use another name for one, set it, as in --set r=R"
            )
        output, monomial = cell
        correct = table[cell] if output in table.outputs else table.terms(output).get(monomial, 0)
        if same(filled, correct, table.assumptions):
            verdict = Verdict.AGREES
        else:
            tolerance = _rounding(typed)
            near = tolerance and _near(filled, correct, table.assumptions, tolerance)
            verdict = Verdict.ROUNDED if near else Verdict.DIFFERS
    return Judged(line, cell, typed, given, correct, verdict)


def same(a: Expression, b: Expression, assumptions: tuple[Expression, ...] = ()) -> bool:
    """Whether two formulas are equal. That is decided exactly for rational ones; where roots or functions leave
    it open, as between sin(2a) and 2 sin(a) cos(a), by 100 digits at three points."""
    if a == b:
        return True
    difference = subtract(a, b)
    ring = fitted([difference], 0, SMALL_WORK, assumptions)
    if ring.is_zero(ring.value(difference)):
        return True
    irrational = any(
        isinstance(node, Call) or (isinstance(node, Power) and not isinstance(node.exponent, int))
        for node in nodes(difference)
    )
    return irrational and _near(a, b, assumptions, 1e-100)


def _rounding(typed: str) -> float:
    """The relative error that the decimals in a text allow; 0 if it has none."""
    digits = [int("".join(map(str, Decimal(word).as_tuple().digits))[:15]) for word in _DECIMAL.findall(typed)]
    return min(sum(0.505 / number for number in digits if number), LOOSEST_ROUNDING)


def _near(a: Expression, b: Expression, assumptions: tuple[Expression, ...], tolerance: float) -> bool:
    with ctx.workprec(1024):
        for seed in range(3):
            point = numeric.at(numeric.sample(names(a, b, *assumptions), assumptions, seed, signs=seed > 0))
            first, second = numeric.evaluate(a, point), numeric.evaluate(b, point)
            if not abs(first - second) < abs(first) * tolerance + arb(2) ** -900:
                return False
    return True
