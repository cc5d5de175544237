"""A lens surface as a floating-point shape for the engine."""

from raymatrix.errors import InputError, located
from raymatrix.expressions.numeric import as_float
from raymatrix.lenses.prescription import Conic, Figure, IdealLens, Interface, Prescription
from raymatrix.optics.basis import Basis
from raymatrix.optics.request import sag_of
from raymatrix.optics.shapes import RadialShape, Shape, shape_of
from raymatrix.optics.surfaces import Symmetry
from raymatrix.series.interface import Exponents

MAX_ORDER = {"complex": 41, "real": 13}


def _sag(interface: Interface, figure: Figure, order: int) -> tuple[dict[Exponents, float], Symmetry]:
    with located(f"surface {interface.number}"):
        sag = sag_of(figure.surface, figure.values, order)
    return {exponents: as_float(tree) for exponents, tree in sag.terms.items()}, sag.symmetry


def shape(interface: Interface, order: int) -> Shape:
    form = interface.form
    if isinstance(form, Figure):
        terms, symmetry = _sag(interface, form, order)
        return shape_of(terms, radial=symmetry is Symmetry.AXIAL)
    c, kappa = (form.curvature, form.kappa) if isinstance(form, Conic) else (0.0, 0.0)
    return RadialShape([c / 2] if c else [], c * (1 + kappa) / 2)


def curvatures(interface: Interface) -> tuple[float, float]:
    """At the vertex, in the xz and the yz section."""
    found = shape(interface, 1)
    if isinstance(found, RadialShape):
        return (2 * found.terms[0],) * 2 if found.terms else (0.0, 0.0)
    return 2 * found.terms.get((2, 0), 0.0), 2 * found.terms.get((0, 2), 0.0)


def is_twisted(lens: Prescription) -> bool:
    """Whether any surface's sag has a term in x y."""
    return any((1, 1) in _sag(one, one.form, 1)[0] for one in lens.interfaces if isinstance(one.form, Figure))


def symmetry(lens: Prescription) -> Symmetry:
    """The symmetry that all the surfaces share."""
    found = [_sag(one, one.form, 1)[1] for one in lens.interfaces if isinstance(one.form, Figure)]
    return max(found, key=list(Symmetry).index, default=Symmetry.AXIAL)


def lens_basis(lens: Prescription, order: int) -> Basis:
    """Complex if the lens is symmetric about its axis, real if not."""
    shared = symmetry(lens)
    basis = Basis("complex" if shared is Symmetry.AXIAL else "real", order, shared is Symmetry.NONE)
    if not 1 <= order <= MAX_ORDER[basis.kind]:
        raise InputError(
            f"order {order} is outside the limits; choose 1 to {MAX_ORDER['complex']} for a lens that is "
            f"symmetric about its axis, and 1 to {MAX_ORDER['real']} for any other"
        )
    return basis


def indices(lens: Prescription) -> list[float]:
    """The index before each surface and after the last; negative where light travels towards -z."""
    found, sign = [lens.object_medium.index], 1
    for interface in lens.interfaces:
        sign *= -1 if interface.mirror else 1
        found.append(sign * interface.medium.index)
    return found


def ideal_power(interface: Interface) -> float:
    return 1 / interface.form.focal_length if isinstance(interface.form, IdealLens) else 0.0
