"""Everything that is reported on a lens: first-order data, aberrations, and each surface's share."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from raymatrix.errors import InputError
from raymatrix.lenses import aberrations, exact, forms
from raymatrix.lenses.aberrations import Polynomial
from raymatrix.lenses.exact import Floats
from raymatrix.lenses.field import Edge, edge
from raymatrix.lenses.forms import lens_basis
from raymatrix.lenses.paraxial import FirstOrder, first_order
from raymatrix.lenses.prescription import Prescription
from raymatrix.optics.basis import Basis

LEAST_NAMED = 7  # the classical names reach SA7, so that much is always reported
LEAST_DEPTH = {"complex": 15, "real": 9}  # and this much worked out, to tell whether the series converges


@dataclass(frozen=True)
class Analysis:
    """The chief ray has a field of 1 in `unit`, and the full field in `paraxial`."""

    lens: Prescription
    basis: Basis
    edge: Edge
    unit: FirstOrder
    paraxial: FirstOrder
    invariants: list[Polynomial]

    @property
    def depth(self) -> int:
        return _depth(self.basis)

    @property
    def angular(self) -> bool:
        """Whether aberrations are changes of slope, as they are where the image is at infinity."""
        return self.lens.afocal or self.paraxial.focus is None

    @property
    def scale(self) -> float:
        """What turns an invariant into an aberration."""
        y, u = self.paraxial.marginal[-1]
        return 1 / (forms.indices(self.lens)[-1] * (-y if self.angular else u))

    @cached_property
    def polynomial(self) -> Polynomial:
        """Where a ray lands at the paraxial focus; if `angular`, its slope."""
        scale = self.scale
        return {cell: value * scale for cell, value in self.invariants[-1].items()}

    @property
    def named(self) -> dict[str, float]:
        return aberrations.named(self.polynomial, max(self.basis.order, LEAST_NAMED))

    @property
    def shares(self) -> list[dict[str, float]]:
        scale, order = self.scale, max(self.basis.order, LEAST_NAMED)
        totals = [aberrations.named(invariant, order) for invariant in ({}, *self.invariants)]
        return [{name: (after[name] - before[name]) * scale for name in after} for before, after in pairwise(totals)]

    @property
    def seidel(self) -> dict[str, float] | None:
        """Welford's sums, in mm; they exist only for a lens that is symmetric about its axis."""
        third = aberrations.named(self.invariants[-1], 3)
        sums = {name: 2 * third[key] for name, key in aberrations.SEIDEL.items()}
        return sums if self.basis.kind == "complex" else None

    def rays(self, field: Floats, pupil: Floats) -> exact.Rays:
        return exact.launched(field, pupil, self.paraxial.chief[0], self.paraxial.marginal[0])

    def exact(self, field: Floats, pupil: Floats) -> Floats:
        """What `polynomial` approximates, from exact rays."""
        rays, (y, u) = exact.traced(self.lens, self.rays(field, pupil)), self.paraxial.marginal[-1]
        return rays.slopes - rays.at(0) * (u / y) if self.angular else rays.at(-y / u)

    def series(self, field: Floats, pupil: Floats) -> Floats:
        return aberrations.by_order(self.polynomial, field, pupil, self.depth)


def _depth(basis: Basis) -> int:
    return max(basis.order, LEAST_DEPTH[basis.kind])


def analyse(lens: Prescription, order: int) -> Analysis:
    basis, unit = lens_basis(lens, order), first_order(lens)
    if lens.afocal and not unit.marginal[-1].height:
        raise InputError("the lens is marked afocal, but has its image on its last surface")
    field = edge(lens, unit)
    paraxial = FirstOrder(unit.marginal, [ray.scaled(field.size) for ray in unit.chief])
    with np.errstate(all="ignore"):
        invariants = aberrations.invariants(lens, paraxial, _depth(basis))
    if not np.isfinite(list(invariants[-1].values())).all():
        raise InputError("the coefficients overflow floating point; lower the order, the aperture or the field")
    return Analysis(lens, basis, field, unit, paraxial, invariants)
