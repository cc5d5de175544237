"""Trees as elements of a `Ring`, with the roots and functions of parameters that they may hold."""

from collections.abc import Sequence
from fractions import Fraction

from flint import fmpq, fmpq_mpoly, fmpz

from raymatrix.expressions import numeric
from raymatrix.expressions.tree import (
    PI,
    Call,
    Expression,
    Power,
    Product,
    Sum,
    multiply,
    names,
    signed,
)
from raymatrix.series.ring import MAX_GENERATORS, SMALL_WORK, Ring

_LARGEST_FACTORED = 2**100


class Constants(Ring):
    """A ring that evaluates trees.

    The root of r^2 is r only where r is positive. Such conditions gather in `assumptions`; parameters are
    taken positive where the choice is free.
    """

    def __init__(
        self,
        parameters: Sequence[str],
        variables: int = 0,
        spare: int = MAX_GENERATORS,
        work: int = SMALL_WORK,
        assumptions: Sequence[Expression] = (),
    ) -> None:
        super().__init__(parameters, variables, spare, work)
        self._parameters = tuple(dict.fromkeys((*parameters, *names(*assumptions))))
        self.assumptions = list(assumptions)
        self._values: dict[Power, fmpq_mpoly] = {}
        self._point: numeric.Point | None = None

    def value(self, tree: Expression) -> fmpq_mpoly:
        match tree:
            case str():
                return self.symbol(tree)
            case int():
                return self.context.constant(tree)
            case Sum(terms):
                return self.sum(map(self.value, terms))
            case Product((first, *others)):
                result = self.value(first)
                for factor in others:
                    result = self.product(result, self.value(factor))
                return result
            case Power(base, exponent):
                if tree not in self._values:
                    self._values[tree] = self.power(self.value(base), self.value(exponent))
                return self._values[tree]
            case Call(function, argument):
                return self.call(function, self.value(argument))
        assert not isinstance(tree, Product)
        return self.context.constant(fmpq(*tree.as_integer_ratio()))

    def rational(self, value: fmpq_mpoly) -> Fraction | None:
        """The value as a number, if it is a rational one."""
        constant, factors = self.factored(value)
        return None if factors else Fraction(int(constant.p), int(constant.q))

    def power(self, base: fmpq_mpoly, exponent: fmpq_mpoly) -> fmpq_mpoly:
        p = self.rational(exponent)
        if p is None or max(abs(p.numerator), p.denominator) > 1000:
            return self.call("exp", self.product(exponent, self.call("log", base)))
        if p.denominator == 1 or self.is_zero(base):
            return self.raised(base, p.numerator)
        self._assume_positive(self.tree(base), record=False)
        constant, factors = self.factored(base)
        result = self.zero + 1
        for integer, sign in ((abs(constant.p), 1), (constant.q, -1)):
            for prime, count in fmpz(integer).factor() if integer < _LARGEST_FACTORED else [(integer, 1)]:
                result *= self._root(self.zero + prime, p * sign * count)
        for factor, count in factors:
            if count % 2 or (p * count) % 2:
                factor = factor if self._is_positive(self.tree(factor)) else -factor
                self._assume_positive(self.tree(factor))
            result = self.product(result, self._root(factor, p * count))
        return result

    def _root(self, positive: fmpq_mpoly, exponent: Fraction) -> fmpq_mpoly:
        whole, rest = divmod(exponent.numerator, exponent.denominator)
        result = self.raised(positive, whole)
        if rest:
            tree = Power(self.tree(positive), Fraction(1, exponent.denominator))
            result *= self.symbol(tree, (exponent.denominator, positive)) ** rest
        return result

    def _is_positive(self, tree: Expression) -> bool:
        if self._point is None:
            self._point = numeric.sample(self._parameters, self.assumptions, 0, signs=False)
        return numeric.is_positive(tree, self._point)

    def _assume_positive(self, tree: Expression, *, record: bool = True) -> None:
        if not self._is_positive(tree):
            self._point = numeric.sample(self._parameters, [*self.assumptions, tree], 0, signs=False)
        if record and names(tree) and tree not in self.assumptions:
            self.assumptions.append(tree)

    def call(self, function: str, argument: fmpq_mpoly) -> fmpq_mpoly:
        if function in ("tan", "tanh"):
            sine, cosine = ("sin", "cos") if function == "tan" else ("sinh", "cosh")
            return self.call(sine, argument) * self.inverse(self.call(cosine, argument))
        if function in ("sinh", "cosh"):
            sign = 1 if function == "cosh" else -1
            return (self.call("exp", argument) + sign * self.call("exp", -argument)) / 2
        tree = self.tree(argument)
        if function == "log":
            self._assume_positive(tree)
            return self.zero if tree == 1 else self.symbol(Call("log", tree))
        if tree == 0:
            return self.zero + int(function in ("exp", "cos"))
        if signed(tree)[0]:
            mirrored = self.call(function, -argument)
            return self.inverse(mirrored) if function == "exp" else mirrored if function == "cos" else -mirrored
        if function not in ("sin", "cos"):
            return self.symbol(Call(function, tree))
        for quarter_turns in range(1, 9):
            if tree == multiply(Fraction(quarter_turns, 2), PI):
                return self.zero + (0, 1, 0, -1)[(quarter_turns + (function == "cos")) % 4]
        cosine = self.symbol(Call("cos", tree))
        return cosine if function == "cos" else self.symbol(Call("sin", tree), (2, 1 - cosine**2))


def fitted(trees: Sequence[Expression], variables: int, work: int, assumptions: Sequence[Expression] = ()) -> Constants:
    """A ring with just the generators that some trees need: every unused one slows FLINT down."""
    parameters = names(*trees)
    trial = Constants(parameters, work=work, assumptions=assumptions)
    for tree in trees:
        trial.value(tree)
    return Constants(parameters, variables, trial.size - len(parameters), work, assumptions)
