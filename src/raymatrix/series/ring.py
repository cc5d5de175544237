"""Coefficients as polynomials.

Whatever is not polynomial in the parameters (1/r, a square root, cos(phi)) becomes one more generator of the
ring, and is put back when a coefficient is turned into a tree.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from raymatrix.errors import InputError
from raymatrix.expressions.text import text
from raymatrix.expressions.tree import Expression, Product, Sum, bounded, multiply, name_order, power

MAX_GENERATORS = 40
SMALL_WORK = 10**8
MAX_TERMS = 400_000  # in one polynomial; the catalogue at its highest orders needs a quarter of that

Factors: TypeAlias = list[tuple[fmpq_mpoly, int]]


class Ring:
    """Polynomials over the rationals in `variables` series variables, the parameters, and spare generators.

    `work` bounds the number of products of two terms, so that no input can run for long or fill the memory.
    """

    def __init__(
        self,
        parameters: Sequence[str],
        variables: int = 0,
        spare: int = MAX_GENERATORS,
        work: int = SMALL_WORK,
    ) -> None:
        size = variables + spare + len(parameters)
        self.context = fmpq_mpoly_ctx.get(("g", max(size, 1)), "lex")
        self.zero = self.context.constant(0)
        # Later generators rank higher, so that each relation eliminates the newest thing in it.
        self._free = list(range(variables, size))
        self._work, self._words = work, 1 + size // 8  # FLINT packs eight exponents into a word
        self._symbols: dict[int, Expression] = {}
        self._inverses: dict[int, fmpq_mpoly] = {}
        self._cancellations: list[fmpq_mpoly] = []
        self._algebraic: dict[int, tuple[int, fmpq_mpoly]] = {}
        self._generators: dict[Expression, fmpq_mpoly] = {}
        self._monomials: dict[tuple[int, ...], tuple[Expression, ...]] = {}
        self._factors: dict[str, tuple[fmpq, Factors]] = {}
        self._written: dict[str, tuple[int, Any, Expression]] = {}
        self._printing_order: list[int] = []
        for name in parameters:
            self.symbol(name)

    @property
    def size(self) -> int:
        """How many generators are in use."""
        return len(self._symbols) + len(self._inverses)

    def _allocate(self) -> int:
        if not self._free:
            raise InputError(
                f"needs more than the limit of {MAX_GENERATORS} different denominators, roots and function "
                "values; give some parameters a value"
            )
        return self._free.pop()

    def symbol(self, tree: Expression, relation: tuple[int, fmpq_mpoly] | None = None) -> fmpq_mpoly:
        """The generator g that stands for `tree`. A relation (q, p) says that g^q = p."""
        if tree not in self._generators:
            index = self._allocate()
            self._symbols[index] = tree
            self._generators[tree] = self.context.gen(index)
            if relation:
                self._algebraic[index] = relation
            self._monomials.clear()
            self._written.clear()
            self._printing_order = sorted(
                self._symbols,
                key=lambda i: (not isinstance(self._symbols[i], str), name_order(text(self._symbols[i]))),
            )
        return self._generators[tree]

    def product(self, a: fmpq_mpoly, b: fmpq_mpoly) -> fmpq_mpoly:
        self._work -= len(a) * len(b) * self._words
        if self._work < 0 or len(result := a * b) > MAX_TERMS:
            raise InputError("is past the limit on work; lower the order, or give some parameters a value")
        return result

    def raised(self, base: fmpq_mpoly, exponent: int) -> fmpq_mpoly:
        if exponent < 0:
            return self.raised(self.inverse(base), -exponent)
        if len(base) <= 1:
            return base**exponent
        result = self.zero + 1
        for _ in range(exponent):
            result = self.product(result, base)
        return result

    def sum(self, items: Iterable[fmpq_mpoly]) -> fmpq_mpoly:
        """Added in pairs, since adding many terms one by one takes quadratic time."""
        level = list(items) or [self.zero]
        while len(level) > 1:
            level = [a + b for a, b in zip(level[::2], level[1::2], strict=False)] + level[len(level) & ~1 :]
        return level[0]

    def inverse(self, value: fmpq_mpoly) -> fmpq_mpoly:
        constant, factors = self.factored(value)
        if not constant:
            raise InputError("divides by zero at the vertex")
        result = self.zero + 1 / constant
        for factor, exponent in factors:
            base = factor if exponent < 0 else self._inverse_of_irreducible(factor)
            result = self.product(result, self.raised(base, abs(exponent)))
        return result

    def _inverse_of_irreducible(self, factor: fmpq_mpoly) -> fmpq_mpoly:
        for index, (degree, value) in self._algebraic.items():
            if factor == self.context.gen(index):
                return factor ** (degree - 1) * self.inverse(value)
        index = next((i for i, known in self._inverses.items() if known == factor), -1)
        if index < 0:
            index = self._allocate()
            self._inverses[index] = factor
            ranked = sorted(self._inverses.items(), key=lambda item: item[1].monoms(), reverse=True)
            self._cancellations = [self.context.gen(i) * known - 1 for i, known in ranked]
        return self.context.gen(index)

    def reduced(self, value: fmpq_mpoly) -> fmpq_mpoly:
        """The same value with r * (1/r) and the like cancelled, which keeps later products small."""
        for relation in self._cancellations:
            value %= relation
        return self._without_powers_of_roots(value)

    def _without_powers_of_roots(self, value: fmpq_mpoly) -> fmpq_mpoly:
        for index, (degree, equal) in reversed(self._algebraic.items()):
            value %= self.context.gen(index) ** degree - equal
        return value

    def _fraction(self, value: fmpq_mpoly) -> tuple[fmpq_mpoly, Factors]:
        """A numerator free of inverses, and the factors of its denominator; they may still cancel."""
        denominator: Factors = []
        if not value:
            return value, denominator
        highest, lowest = value.degrees(), value.term_content().degrees()
        for index, factor in self._inverses.items():
            if highest[index] > 0:
                generator = self.context.gen(index)
                rest, value = value / generator ** lowest[index], self.zero
                for _ in range(highest[index] - lowest[index] + 1):
                    rest, low = divmod(rest, generator)
                    value = self.product(value, factor) + low
                denominator.append((factor, int(highest[index])))
        return self._without_powers_of_roots(value), denominator

    def is_zero(self, value: fmpq_mpoly) -> bool:
        return not self._fraction(value)[0]

    def factored(self, value: fmpq_mpoly) -> tuple[fmpq, Factors]:
        """A rational number and irreducible factors with their exponents, negative in the denominator."""
        numerator, denominator = self._fraction(value)
        if not numerator:
            return fmpq(0), []
        monomial = numerator.term_content()
        constant, shared = self._irreducibles(numerator / monomial)
        factors = [*shared, *((self.context.gen(i), int(e)) for i, e in enumerate(monomial.degrees()) if e)]
        for factor, exponent in denominator:
            above = sum(e for f, e in factors if f == factor)
            factors = [(f, e) for f, e in factors if f != factor] + [(factor, above - exponent)]
        return constant, [(factor, exponent) for factor, exponent in factors if exponent]

    def _irreducibles(self, value: fmpq_mpoly) -> tuple[fmpq, Factors]:
        """Cached, since many coefficients of a table differ only by a number and a monomial."""
        scale = value.leading_coefficient()
        monic = value / scale
        if (key := monic.str()) not in self._factors:
            constant, found = monic.factor()
            self._factors[key] = constant, [(factor, int(exponent)) for factor, exponent in found]
        constant, factors = self._factors[key]
        return constant * scale, factors

    def limit(self, value: fmpq_mpoly, name: str) -> fmpq_mpoly:
        """The limit of a value as one parameter grows without bound."""
        generator = self.symbol(name)
        index = generator.degrees().index(1)
        constant, factors = self.factored(value)
        growth = sum(exponent * factor.degrees()[index] for factor, exponent in factors)
        if growth > 0:
            raise InputError(f"has no finite limit for {name} = inf; give {name} a finite value")
        result = self.zero + (0 if growth else constant)
        for factor, exponent in factors if result else ():
            result *= self.raised(factor // generator ** factor.degrees()[index], exponent)
        return result

    def tree(self, value: fmpq_mpoly) -> Expression:
        """A value in the one factored form that is published: the same whatever ring it came from."""
        constant, factors = self.factored(value)
        ranked = []
        for factor, exponent in factors:
            if (key := factor.str()) not in self._written:
                self._written[key] = self._polynomial(factor)
            sign, rank, written = self._written[key]
            constant *= sign ** abs(exponent)
            ranked.append((rank, power(written, exponent)))
        number = Fraction(int(constant.p), int(constant.q))
        return multiply(number, *(factor for _, factor in sorted(ranked, key=lambda item: item[0])))

    def _polynomial(self, factor: fmpq_mpoly) -> tuple[int, Any, Expression]:
        """The sign that makes a factor's first term positive, its place among other factors, and its tree."""
        order = self._printing_order
        terms = sorted(((tuple([int(e[i]) for i in order]), int(c)) for e, c in factor.terms()), reverse=True)
        sign = -1 if terms[0][1] < 0 else 1
        written = [self._term(powers, sign * int(bounded(c))) for powers, c in terms]
        rank = (len(terms), sum(terms[0][0]), [([-e for e in powers], sign * c) for powers, c in terms])
        return sign, rank, Sum(tuple(written)) if written[1:] else written[0]

    def _term(self, powers: tuple[int, ...], coefficient: int) -> Expression:
        if powers not in self._monomials:
            self._monomials[powers] = tuple(
                power(self._symbols[i], e) for i, e in zip(self._printing_order, powers, strict=True) if e
            )
        factors = self._monomials[powers]
        factors = factors if coefficient == 1 and factors else (coefficient, *factors)
        return Product(factors) if factors[1:] else factors[0]
