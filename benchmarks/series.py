"""exact sphere refraction

Every peer gets the sphere's own closed form, in the three invariants a = X X*, b = Re(X S*) and c = S S*, with
radius 1. raymatrix starts from the surface's equation, with a symbolic radius. `ring_series` is measured twice:
with its own square root, and tuned, with a binomial series written for it here, which is its best that we found.
The answer is the factor of X in S', by the exponents of (a, b, c, nu).
"""

import csv
import io
from fractions import Fraction
from functools import cache

from benchmarks.harness import RAYMATRIX, Run, agree, best, fastest, isolated, ratio, ratio_heading

Answer = dict[tuple[int, ...], Fraction]
ORDER, SLOW_ORDER, TIME_LIMIT = 31, 11, 60


def ours(order: int) -> tuple[float, Answer]:
    from raymatrix.optics.derive import transformed
    from raymatrix.optics.request import request
    from raymatrix.optics.sag import sag

    def work():
        sag.cache_clear()
        return transformed(request("sphere", "refraction", order))

    seconds, (ring, _, direction) = best(work)
    nu = ring.symbol("nu").degrees().index(1)
    answer: Answer = {}
    for part in direction.p.parts:
        for exponents, value in part.terms():
            key = (*map(int, exponents[:3]), int(exponents[nu]))
            answer[key] = answer.get(key, 0) + Fraction(int(value.p), int(value.q))
    return seconds, {key: value for key, value in answer.items() if value}


def ring_series(order: int, tuned: bool) -> tuple[float, Answer]:
    from sympy import QQ, ring
    from sympy.polys.ring_series import rs_mul, rs_nth_root, rs_series_from_list, rs_square

    _, h, a, b, c, nu = ring("h a b c nu", QQ)
    n = order // 2 + 1

    def root(small):
        if not tuned:
            return rs_nth_root(1 + small, 2, h, n)
        binomials = [QQ(1)]
        for i in range(1, n):
            binomials.append(binomials[-1] * (QQ(3, 2) - i) / i)
        return rs_series_from_list(small, binomials, h, n)

    def work():
        cosine = rs_mul(root(-h * a), root(-h * c), h, n) - h * b
        return nu * cosine - root(nu**2 * (rs_square(cosine, h, n) - 1))

    seconds, found = best(work, 6)
    return seconds, {m[1:]: Fraction(int(q.numerator), int(q.denominator)) for m, q in found.terms()}


def _closed_form(library):
    h, a, b, c, nu = symbols = library.symbols("h a b c nu")
    cosine = library.sqrt(1 - h * a) * library.sqrt(1 - h * c) - h * b
    return symbols, nu * cosine - library.sqrt(1 - nu**2 + nu**2 * cosine**2)


def _answer(found, symbols) -> Answer:
    import sympy

    terms = sympy.Poly(sympy.sympify(found), *map(sympy.sympify, symbols)).terms()
    return {m[1:]: Fraction(int(q.p), int(q.q)) for m, q in terms}


def sympy_series(order: int) -> tuple[float, Answer]:
    import sympy

    symbols, form = _closed_form(sympy)
    seconds, found = best(lambda: sympy.expand(form.series(symbols[0], 0, order // 2 + 1).removeO()), 1e-9)
    return seconds, _answer(found, symbols)


def symengine_series(order: int) -> tuple[float, Answer]:
    import symengine

    symbols, form = _closed_form(symengine)

    def work():
        """Taylor's formula, which is faster here than SymEngine's own `series`."""
        h, derivative, total = symbols[0], form, 0
        for k in range(order // 2 + 1):
            total += symengine.expand(derivative.subs({h: 0})) * h**k
            derivative = symengine.diff(derivative, h) / (k + 1)
        return symengine.expand(total)

    seconds, found = best(work, 1e-9)
    return seconds, _answer(found, symbols)


@cache
def _ours(order: int) -> Run:
    return isolated(ours, order)


def _compare(order: int, name: str, side, *options: object, least: float | None = None) -> Run:
    theirs = isolated(side, order, *options, limit=600 if least else TIME_LIMIT)
    agree(theirs.status is None or theirs.answer == _ours(order).answer, f"{name} at order {order}")
    ratio(f"order {order}, in memory", _ours(order), name, theirs, least)
    return theirs


def main() -> None:
    import sympy

    ratio_heading()
    names = {"SymPy `ring_series`": False, "`ring_series`, tuned": True}
    peers = {name: _compare(ORDER, name, ring_series, tuned, least=100) for name, tuned in names.items()}
    for order in (SLOW_ORDER, ORDER):
        _compare(order, "SymPy `series`", sympy_series)
        _compare(order, "SymEngine", symengine_series)
    whole = fastest(3, [*RAYMATRIX, "table", "sphere", "--of", "refraction", "--order", 41, "--format", "csv"])
    cells = {row["id"]: row["coefficient"] for row in csv.DictReader(io.StringIO(whole.answer.decode()))}
    n = ORDER // 2
    theirs = sum(value * 3 ** m[3] for m, value in _ours(ORDER).answer.items() if m[:3] == (n, 0, 0))
    agree(sympy.sympify(cells[f"sphere/refraction/S/{n + 1}.{n}.0.0"]).subs({"nu": 3, "r": 1}) == theirs, "the CSV")
    for name, peer in peers.items():
        ratio("whole command, order 41, as CSV", whole, f"{name}, order 31", peer, 1, whole.megabytes < 1024)
