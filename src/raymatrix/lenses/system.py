"""A ray of floating-point series through a lens, by the same steps that give the tables."""

from collections.abc import Iterator

from raymatrix.lenses import forms
from raymatrix.lenses.paraxial import Paraxial
from raymatrix.lenses.prescription import Conic, IdealLens, Prescription
from raymatrix.optics import steps
from raymatrix.optics.basis import Basis
from raymatrix.optics.rays import Direction, Ray, Vector, entering, space_size
from raymatrix.series.floating import float_space


def variables(basis: Basis) -> tuple[Vector, Vector]:
    return entering(float_space(*space_size(basis.kind, basis.order)))


def launched(field: Vector, pupil: Vector, chief: Paraxial, marginal: Paraxial) -> Ray:
    """The ray on the first vertex plane, from so many chief rays and so many marginal rays.

    A straight line is linear in positions and slopes, so this is exact, with the object or pupil at infinity too.
    """
    slopes = field * chief.slope + pupil * marginal.slope
    return Ray(field * chief.height + pupil * marginal.height, Direction.from_slopes(slopes))


def on_surfaces(lens: Prescription, ray: Ray, order: int) -> Iterator[tuple[Vector, Ray]]:
    """For each surface, the ray's point on it, and the ray that leaves its vertex plane."""
    n, gap = forms.indices(lens), 0.0
    for interface, before, after in zip(lens.interfaces, n, n[1:], strict=False):
        shape = forms.shape(interface, order)
        ray = steps.translation(ray, gap) if gap else ray
        if isinstance(interface.form, IdealLens):
            slopes = ray.direction.slopes * before - ray.position * forms.ideal_power(interface)
            point, ray = ray.position, Ray(ray.position, Direction.from_slopes(slopes * (1 / after)))
        elif interface.form == Conic(0.0):  # a plane has no offsets
            point = ray.position
            ray = Ray(point, steps.refraction(ray, shape, before / after).direction) if before != after else ray
        else:
            met = steps.forward_offset(ray, shape)
            point = met.position
            if before != after:
                ray = steps.backward_offset(steps.refraction(met, shape, before / after), shape)
        yield point, ray
        gap = interface.thickness or 0.0
