"""The exact table that a request asks for."""

from collections.abc import Mapping
from dataclasses import replace

from raymatrix.errors import located
from raymatrix.expressions.tree import Expression, power
from raymatrix.optics import steps
from raymatrix.optics.components import cells
from raymatrix.optics.expansion import Expansion
from raymatrix.optics.rays import Direction, Ray, Vector, entering, space_size
from raymatrix.optics.request import MOVES, TURNS, Request
from raymatrix.optics.shapes import shape_of
from raymatrix.optics.surfaces import Symmetry
from raymatrix.series.constants import Constants, fitted
from raymatrix.series.exact import ExactSpace

MAX_WORK = 2 * 10**9


def derive(request: Request) -> Expansion:
    """The coefficients, factored. `proofs.prove` says whether they are right."""
    with located(f"{request.subject} {request.transformation} to order {request.basis.order}"):
        _try_half_the_order(request)
        ring, position, direction = transformed(request)
        changed = cells(
            position if request.transformation in MOVES else None,
            direction if request.transformation in TURNS else None,
        )
        trees = {cell: tree for cell, value in changed.items() if (tree := ring.tree(value)) != 0}
    assumptions = tuple(ring.assumptions)
    return Expansion(request.subject, request.transformation, request.basis, request.outputs, trees, assumptions)


def _try_half_the_order(request: Request) -> None:
    """Doubling a high order takes over 32 times the work, so a hopeless request shows itself early."""
    if space_size(request.basis.kind, request.basis.order)[1] > 10:
        transformed(replace(request, basis=replace(request.basis, order=request.basis.order // 2)), MAX_WORK // 32)


def transformed(request: Request, work: int = MAX_WORK) -> tuple[Constants, Vector, Vector]:
    """The ray's two vectors after the transformation, as series."""
    sag = request.sag
    terms: Mapping[tuple[int, ...], Expression] = sag.terms if sag else {}
    scalar = _scalar(request)
    count, degree = space_size(request.basis.kind, request.basis.order)
    ring = fitted([scalar, *terms.values()], count, work, sag.assumptions if sag else ())
    value = ring.value(scalar)
    shape = shape_of(
        {exponents: ring.reduced(ring.value(term)) for exponents, term in terms.items()},
        radial=sag is not None and sag.symmetry is Symmetry.AXIAL,
    )
    first, second = entering(ExactSpace(ring, count, degree))
    ray = Ray(first, Direction(second))
    match request.transformation:
        case "forward_offset":
            ray = steps.forward_offset(ray, shape)
        case "refraction":
            ray = steps.refraction(ray, shape, value)
        case "backward_offset":
            ray = steps.backward_offset(ray, shape)
        case "surface":
            ray = steps.surface(ray, shape, value)
        case "translation":
            ray = steps.translation(ray, value)
        case "pupil":
            ray = steps.pupil(first, second, value)
        case "from_slopes":
            ray = Ray(first, Direction.from_slopes(second))
        case "to_slopes":
            return ring, first, ray.direction.slopes
    return ring, ray.position, ray.direction.cosines


def _scalar(request: Request) -> Expression:
    """The one number, besides the shape, that a transformation takes."""
    if request.transformation == "pupil":
        return 0 if "z_p" in request.infinite else power(request.filled("z_p"), -1)
    return request.filled(request.scalar)
