"""The map of a whole lens, from coordinates that follow the ray, the entrance pupil or the real stop."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import islice
from math import isinf

import numpy as np

from raymatrix.errors import InputError, quoted
from raymatrix.lenses.forms import lens_basis
from raymatrix.lenses.paraxial import Paraxial, first_order, image_distance
from raymatrix.lenses.prescription import Prescription
from raymatrix.lenses.system import launched, on_surfaces, variables
from raymatrix.optics import steps
from raymatrix.optics.basis import RAY, Basis
from raymatrix.optics.components import cells
from raymatrix.optics.conversion import in_basis
from raymatrix.optics.expansion import Expansion
from raymatrix.optics.rays import Direction, Ray, Vector
from raymatrix.optics.request import check_order

COORDINATES = ("ray", "pupil", "stop")


@dataclass(frozen=True)
class Entrance:
    """The rays of one unit of the first and of the second pair of `inputs`."""

    inputs: tuple[str, ...]
    chief: Paraxial
    marginal: Paraxial


def entrance(lens: Prescription) -> Entrance:
    """Points of the object and the paraxial entrance pupil; the slopes (u, v) stand in for one at infinity."""
    paraxial = first_order(lens)
    marginal, position = paraxial.marginal[0], paraxial.entrance_pupil_position
    unit = marginal.slope if position is None else marginal.height + position * marginal.slope
    field = ("u", "v") if isinf(lens.object_distance) else ("x", "y")
    pupil = ("u", "v") if position is None else ("x_p", "y_p")
    return Entrance((*field, *pupil), paraxial.chief[0], marginal.scaled(1 / unit))


def lens_map(lens: Prescription, order: int, coordinates: str = "ray", kind: str | None = None) -> Expansion:
    """The ray on the image plane, as floating-point series."""
    if coordinates not in COORDINATES:
        raise InputError(f"unknown coordinates {quoted(coordinates)}; choose from {', '.join(COORDINATES)}")
    basis = lens_basis(lens, order)
    if kind == "real":
        check_order(order, "real")
    first, second = variables(basis)
    inputs: tuple[str, ...] = RAY
    if coordinates == "ray":
        ray = Ray(first, Direction(second))
    else:
        start = entrance(lens)
        inputs = start.inputs
        if coordinates == "stop":
            inputs, second = (*inputs[:2], "x_s", "y_s"), _aimed(lens, start, basis)
        ray = launched(first, second, start.chief, start.marginal)
    with np.errstate(all="ignore"):
        *_, (_, ray) = on_surfaces(lens, ray, order)
        ray = steps.translation(ray, image_distance(lens))
    found = {cell: value for cell, value in cells(ray.position, ray.direction.cosines).items() if value}
    if not np.isfinite(list(found.values())).all():
        raise InputError("the coefficients overflow floating point; lower the order, or check the radii")
    table = Expansion("lens", coordinates, replace(basis, inputs=inputs), basis.outputs, found)
    return in_basis(table, kind) if kind else table


def _aimed(lens: Prescription, start: Entrance, basis: Basis) -> Vector:
    """The pupil point of the ray that meets the stop's surface at a given point, as a series in that point and
    the object's. Each correction by the paraxial inverse makes one more degree right."""
    field, target = variables(basis)

    def at_stop(pupil: Vector) -> Vector:
        ray = launched(field, pupil, start.chief, start.marginal)
        return next(islice(on_surfaces(lens, ray, basis.order), lens.stop, None))[0]

    lowest = 0 if target.axial else 1
    correction = _paraxial_inverse(at_stop(target.to_degree(lowest)))
    pupil = target * 0
    for degree in range(lowest, target.p.degree + 1, 1 if target.axial or basis.even else 2):
        pupil = pupil.to_degree(degree)
        pupil += correction(target - at_stop(pupil))
    return pupil.to_degree(target.p.degree)


def _paraxial_inverse(at_stop: Vector) -> Callable[[Vector], Vector]:
    if at_stop.axial:
        return lambda miss: miss * (1 / at_stop.q.terms()[0, 0, 0])
    a, b, c, d = (f.terms().get(m, 0.0) for f in (at_stop.p, at_stop.q) for m in ((0, 0, 1, 0), (0, 0, 0, 1)))
    if abs(determinant := a * d - b * c) <= 1e-11 * (a * a + b * b + c * c + d * d):
        raise InputError("the stop lies at a line focus, where it limits no ray; make another surface the stop")
    return lambda miss: Vector(miss.p * d - miss.q * b, miss.q * a - miss.p * c) * (1 / determinant)
