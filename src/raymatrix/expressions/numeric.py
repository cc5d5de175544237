"""Trees as high-precision numbers (Arb's), at the precision that `flint.ctx.workprec` has set."""

import random
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cache, reduce
from math import inf
from operator import add, mul

from flint import arb, ctx, fmpq

from raymatrix.errors import InputError
from raymatrix.expressions.text import text
from raymatrix.expressions.tree import NUMBERS, PI, Expression, Number, Product, Sum, fold

Point = Mapping[str, Fraction]


def number(value: Number) -> arb:
    return arb(fmpq(value.numerator, value.denominator)) if isinstance(value, Fraction) else arb(value)


def evaluate(tree: Expression, values: Mapping[str, arb]) -> arb:
    """The value of a tree. Outside a function's real domain it is not finite."""

    def leaf(item: str | Number) -> arb:
        if isinstance(item, str):
            return arb.pi() if item == PI else values[item]
        return arb(item) if type(item) is int else number(item)

    # Arb has no power of an interval that holds 0, as x - x does; its middle has one.
    return fold(tree, leaf, lambda function, argument: getattr(argument, function)(), lambda b, e: b.mid() ** e)


def evaluator(values: Mapping[str, arb]) -> Callable[[Expression], arb]:
    """`evaluate` for many trees, which works out each factor that they share only once."""

    @cache
    def value(tree: Expression) -> arb:
        if isinstance(tree, Sum):
            return reduce(add, map(product, tree.terms))
        return evaluate(tree, values)

    def product(tree: Expression) -> arb:
        return reduce(mul, map(value, tree.factors)) if isinstance(tree, Product) else value(tree)

    return product


def as_float(tree: Expression) -> float:
    """The value of a tree that holds no names."""
    if isinstance(tree, NUMBERS):
        return float(tree)
    with ctx.workprec(256):
        return float(evaluate(tree, {}))


def bits(value: arb) -> float:
    """log2 of a value's size; 0 if it cannot be told from 0, and inf if it is not a real number."""
    if not value.is_finite():
        return inf
    return float(abs(value).log_base(2)) if abs(value) > 0 else 0.0


def at(point: Point) -> dict[str, arb]:
    return {name: number(value) for name, value in point.items()}


def is_positive(tree: Expression, point: Point) -> bool:
    with ctx.workprec(256):
        return bool(evaluate(tree, at(point)) > 0)


def sample(names: Sequence[str], positive: Sequence[Expression], seed: int, *, signs: bool) -> Point:
    """Unremarkable values for some names that make each of `positive` so; the same for the same seed.

    With `signs`, values may be negative; without, only where nothing else will do.
    """
    generator = random.Random(seed)
    for attempt in range(2000):
        spread = 1 if attempt < 500 else 8
        point = {
            name: Fraction(2 * int(2 ** (20 + generator.uniform(-1.5, 1.5) * spread)) + 1, 2**21)
            * (-1 if generator.random() < 0.4 and (signs if attempt < 50 else attempt >= 1000) else 1)
            for name in names
        }
        if all(is_positive(tree, point) for tree in positive):
            return point
        if not names:
            break
    conditions = " and ".join(f"{text(tree)} > 0" for tree in positive)
    raise InputError(f"is not real at the vertex: its roots and logarithms need {conditions}")


def root_near_zero(function: Callable[[arb], arb], size: arb) -> arb:
    """The zero of a smooth function that lies within about `size` of 0, by the secant method."""
    tolerance = size * arb(2) ** (32 - ctx.prec * 3 // 4)
    before, here = arb(0), (size * size).mid()
    f_before, f_here = function(before).mid(), function(here).mid()
    for _ in range(100):
        if f_here == f_before or abs(here - before) < tolerance:
            break
        before, here = here, (here - f_here * (here - before) / (f_here - f_before)).mid()
        f_before, f_here = f_here, function(here).mid()
    return here
