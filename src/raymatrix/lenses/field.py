"""How far a lens's field reaches, whichever way its file gives that."""

from dataclasses import dataclass, replace
from math import isinf, radians, tan

import numpy as np

from raymatrix.errors import InputError
from raymatrix.lenses import exact
from raymatrix.lenses.paraxial import FirstOrder
from raymatrix.lenses.prescription import Prescription

LARGEST = 1e15
WIDEST_ANGLE = 89.0
STAND_IN_ANGLE = 45.0


@dataclass(frozen=True)
class Edge:
    """`size` is the tangent of the field angle, or for a near object its height, at H = 1."""

    size: float
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def with_field(lens: Prescription, value: float | None) -> Prescription:
    """The lens with another full field, in the measure that its file uses."""
    if value is not None and not abs(value) < LARGEST:
        raise InputError(f"the field must be a number below {LARGEST:g}, not {value}")
    return lens if value is None else replace(lens, field=replace(lens.field, value=value))


def edge(lens: Prescription, unit: FirstOrder) -> Edge:
    kind, value = lens.field.kind, lens.field.value
    if not value:
        note = "the only field point is on the axis, so every aberration that grows with the field is 0"
        return Edge(0.0, (f"{note}; give a field with --field to see them",))
    if kind == "object_height":
        if isinf(lens.object_distance):
            raise InputError("an object at infinity has no height; give the field as an angle")
        return Edge(value)
    if kind == "angle":
        return _from_angle(value, unit.chief[0].slope)
    if unit.focus is None:
        raise InputError("an image at infinity has no height; give the field as an angle or an object height")
    paraxial = value / (unit.chief[-1].height + unit.focus * unit.chief[-1].slope)
    if kind == "paraxial_image_height":
        return Edge(paraxial)
    if np.isfinite(size := _from_real_height(lens, unit, paraxial, value)):
        return Edge(size)
    return Edge(paraxial, (f"no exact chief ray reaches the image height {value:g}; it is taken as paraxial",))


def _from_angle(degrees: float, unit_slope: float) -> Edge:
    if not unit_slope:
        raise InputError("the entrance pupil is at infinity, so an angle sets no field; give the object's height")
    if abs(degrees) <= WIDEST_ANGLE:
        return Edge(tan(radians(degrees)) / unit_slope)
    warning = (
        f"the series does not converge at the full field of {degrees:g} degrees, which has no usable tangent. "
        f"H = 1 stands for {STAND_IN_ANGLE:g} degrees in this report; choose another with --field"
    )
    return Edge(tan(radians(STAND_IN_ANGLE)) / unit_slope, warnings=(warning,))


def _from_real_height(lens: Prescription, unit: FirstOrder, guess: float, height: float) -> float:
    """The first field at which the exact ray through the stop's centre lands at `height`: a scan, refined."""
    low, high = 0.0, 4 * guess
    for _ in range(7):
        sizes = np.linspace(low, high, 65)
        field = np.array([0 * sizes, sizes])
        rays = exact.aimed(lens, field, 0 * field, unit.chief[0], unit.marginal[0])
        reached = exact.on_image(lens, rays)[1] / height
        if not (beyond := np.flatnonzero(reached[1:] >= 1)).size:
            return np.nan
        i = beyond[0]
        low, high = sizes[i], sizes[i + 1]
    return float((low + high) / 2)
