"""Reading the coefficients of a basis off a ray's vectors."""

from collections import defaultdict
from math import comb

from raymatrix.optics.basis import OUTPUTS
from raymatrix.optics.expansion import Cell
from raymatrix.optics.rays import Vector
from raymatrix.series.interface import Exponents, Scalar


def cells(position: Vector | None, direction: Vector | None) -> dict[Cell, Scalar]:
    """The coefficients of either vector or both: complex from the axial frame, real from the real one."""
    found: dict[Cell, Scalar] = {}
    for half, vector in enumerate((position, direction)):
        if vector is None:
            continue
        if vector.axial:
            found |= {(OUTPUTS["complex"][half], m): value for m, value in _complex(vector).items()}
        else:
            for output, series in zip(OUTPUTS["real"][2 * half :], (vector.p, vector.q), strict=False):
                found |= {(output, m): value for m, value in series.terms().items()}
    return found


def _complex(vector: Vector) -> dict[Exponents, Scalar]:
    """p X + q S, with Re(X S*) = (X S* + X* S) / 2 multiplied out."""
    total: dict[Exponents, Scalar] = defaultdict(int)
    for series, (j, i) in ((vector.p, (1, 0)), (vector.q, (0, 1))):
        for (a, b, c), value in series.terms().items():
            share = value / 2**b
            for n in range(b + 1):
                total[j + a + n, a + b - n, i + c + b - n, c + n] += share * comb(b, n)
    return total
