"""The simplest form that describes a surface. Lengths are exact, in mm; a flat section has curvature 0."""

from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from math import inf, isclose

from raymatrix.expressions.parser import parse
from raymatrix.expressions.tree import subtract
from raymatrix.lenses.prescription import Conic, Figure
from raymatrix.optics.catalogue import catalogued
from raymatrix.optics.surfaces import Surface, Symmetry


def curvature_of(radius: Fraction | float) -> Fraction:
    """As in Zemax, a radius of 0 is flat too."""
    return Fraction(0) if radius in (0, inf) else 1 / Fraction(radius)


def _radius(curvature: Fraction) -> Fraction | float:
    return 1 / curvature if curvature else inf


def _named(terms: Mapping[int, Fraction]) -> dict[str, Fraction]:
    return {f"a{degree}": value for degree, value in sorted(terms.items()) if value}


def _same(first: Fraction, second: Fraction) -> bool:
    """Within the rounding of a file that holds one section's radius and the other's curvature."""
    return isclose(first, second, rel_tol=1e-15)


def conic(curvature: Fraction, kappa: Fraction) -> Conic:
    return Conic(float(curvature), float(kappa) if curvature else 0.0)


def asphere(curvature: Fraction, kappa: Fraction, terms: Mapping[int, Fraction]) -> Conic | Figure:
    """A conic plus terms[n] rho^n, for even n from 2."""
    values = _named(terms)
    if not values:
        return conic(curvature, kappa)
    surface = catalogued("asphere", 0, values)
    if "a2" in values:
        surface = Surface(surface.name, subtract(surface.equation, parse("a2*(x^2 + y^2)")), surface.symmetry)
    return Figure(surface, {"r": _radius(curvature), "kappa": kappa, **values})


def biconic(c_x: Fraction, c_y: Fraction, kappa_x: Fraction, kappa_y: Fraction) -> Conic | Figure:
    if _same(c_x, c_y) and (kappa_x == kappa_y or not c_y):
        return conic(c_y, kappa_y)
    values = {"r_x": _radius(c_x), "r_y": _radius(c_y), "kappa_x": kappa_x, "kappa_y": kappa_y}
    return Figure(catalogued("biconic", 0), values)


def toroid(c_x: Fraction, c_y: Fraction, kappa: Fraction, terms: Mapping[int, Fraction]) -> Conic | Figure:
    """A conic plus terms[n] y^n in the yz plane, turned about a line parallel to y at z = 1 / c_x."""
    values = _named(terms)
    if not values and _same(c_x, c_y) and not (kappa and c_y):
        return conic(c_y, kappa)
    return Figure(_toroid(tuple(values)), {"c_x": c_x, "c_y": c_y, "kappa": kappa, **values})


@lru_cache(maxsize=64)
def _toroid(terms: tuple[str, ...]) -> Surface:
    curve = "c_y*y^2/(1 + sqrt(1 - (1 + kappa)*c_y^2*y^2))" + "".join(f" + {a}*y^{a[1:]}" for a in terms)
    arm = f"(1 - c_x*({curve}))"
    sag = f"{curve} + c_x*x^2/({arm} + sqrt({arm}^2 - c_x^2*x^2))"
    return Surface("toroid", subtract("z", parse(sag)), Symmetry.HALF_TURN)
