"""Which table is wanted: subject, transformation, order, basis and values, checked before any work starts."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from math import inf

from raymatrix.errors import InputError, located, quoted
from raymatrix.expressions.tree import Expression, names, substitute
from raymatrix.optics.basis import PUPIL, RAY, Basis, Kind, basis_kind
from raymatrix.optics.catalogue import SPACE, SUBJECTS, catalogued
from raymatrix.optics.sag import Sag, sag
from raymatrix.optics.surfaces import Surface, Symmetry, read_implicit, read_sag

OF_SURFACES = ("forward_offset", "refraction", "backward_offset", "surface")
OF_SPACE = ("translation", "pupil", "to_slopes", "from_slopes")
MOVES = ("forward_offset", "backward_offset", "surface", "translation")
TURNS = ("refraction", "surface", "pupil", "to_slopes", "from_slopes")

MAX_ORDER = {"complex": 61, "real": 21}
MAX_ORDER_OF = {"asphere": 21, "conic": 31, "torus": 15, "biconic": 15, "freeform": 9}


@dataclass(frozen=True)
class Request:
    """Made by `request`. `surface` is None for space; a value may be `math.inf`."""

    surface: Surface | None
    transformation: str
    basis: Basis
    values: Mapping[str, Expression] = field(default_factory=dict)

    @property
    def subject(self) -> str:
        return self.surface.name if self.surface else SPACE

    @property
    def outputs(self) -> tuple[str, ...]:
        """The outputs that the transformation changes."""
        every = self.basis.outputs
        position, direction = every[: len(every) // 2], every[len(every) // 2 :]
        return position * (self.transformation in MOVES) + direction * (self.transformation in TURNS)

    @property
    def scalar(self) -> str:
        """The one parameter, besides the shape's, that the transformation takes."""
        return {"translation": "e", "pupil": "z_p"}.get(self.transformation, "nu")

    @cached_property
    def parameters(self) -> tuple[str, ...]:
        """The names that the coefficients may hold, once the values are put in."""
        own = (self.scalar, *(self.surface.parameters if self.surface else ()))
        return names(*(self.filled(name) for name in own if name not in self.infinite))

    @property
    def infinite(self) -> tuple[str, ...]:
        return _infinite(self.values)

    def filled(self, tree: Expression) -> Expression:
        """A tree with the finite values put in."""
        return _filled(tree, self.values)

    @property
    def sag(self) -> Sag | None:
        return sag_of(self.surface, self.values, self.basis.order) if self.surface else None


def _infinite(values: Mapping[str, Expression]) -> tuple[str, ...]:
    return tuple(sorted(name for name, value in values.items() if value == inf))


def _filled(tree: Expression, values: Mapping[str, Expression]) -> Expression:
    return substitute(tree, {name: value for name, value in values.items() if value != inf}) if values else tree


def sag_of(surface: Surface, values: Mapping[str, Expression], order: int) -> Sag:
    """The sag, with values put in, to the degree that a map of this order needs."""
    with located(surface.name if surface.symmetry else "the equation"):
        equation = _filled(surface.equation, values)
        infinite = tuple(name for name in _infinite(values) if name in surface.parameters)
        return sag(equation, order + 1, surface.symmetry, infinite)


def chosen(subject: str | None, sag: str | None, implicit: str | None) -> str | Surface:
    """The one subject that a name, a sag or an implicit equation gives."""
    if [subject, sag, implicit].count(None) != 2:
        raise InputError(f"give exactly one of a subject ({', '.join(SUBJECTS)}), a sag or an implicit equation")
    return read_sag(sag) if sag is not None else read_implicit(implicit) if implicit is not None else str(subject)


def transformations(subject: str | Surface) -> tuple[str, ...]:
    return OF_SPACE if subject == SPACE else OF_SURFACES


def request(
    subject: str | Surface,
    transformation: str,
    order: int,
    basis: str | None = None,
    values: Mapping[str, Expression] | None = None,
) -> Request:
    """Check what is asked for, and choose the basis if none is given."""
    values = dict(values or {})
    if not 1 <= order <= max(MAX_ORDER.values()):
        raise InputError(f"order {order} is outside the limits; choose 1 to {max(MAX_ORDER.values())}")
    if isinstance(subject, str) and order > MAX_ORDER_OF.get(subject, order):
        raise InputError(f"order {order} is past the limit of {MAX_ORDER_OF[subject]} for {subject}; lower it")
    surface = None if subject == SPACE else catalogued(subject, order, values) if isinstance(subject, str) else subject
    if transformation not in transformations(subject):
        raise InputError(
            f"{surface.name if surface else SPACE} has no transformation {quoted(transformation)}; "
            f"choose from {', '.join(transformations(subject))}"
        )
    _check_values(values, ("nu", *(surface.parameters if surface else ("e", "z_p"))))
    symmetry = (surface.symmetry or sag_of(surface, values, 1).symmetry) if surface else Symmetry.AXIAL
    kind = _kind(basis, symmetry)
    check_order(order, kind)
    inputs = PUPIL if transformation == "pupil" else RAY
    return Request(surface, transformation, Basis(kind, order, symmetry is Symmetry.NONE, inputs), values)


def check_order(order: int, kind: Kind) -> None:
    if order > MAX_ORDER[kind]:
        raise InputError(f"order {order} is past the limit of {MAX_ORDER[kind]} for the {kind} basis; lower it")


def _check_values(values: Mapping[str, Expression], parameters: tuple[str, ...]) -> None:
    for name, value in values.items():
        if name not in parameters:
            raise InputError(f"there is no parameter {quoted(name)} to set; there are {', '.join(parameters)}")
        if value == inf and name in ("nu", *(("e",) if "z_p" in parameters else ())):
            raise InputError(f"{name} = inf has no finite table; give {name} a finite value")
        if chained := [other for other in names(value) if other in values and other != name]:
            raise InputError(f"{name} is set from {chained[0]}, which is set too; write its value in directly")


def _kind(basis: str | None, symmetry: Symmetry) -> Kind:
    if basis is None:
        return "complex" if symmetry is Symmetry.AXIAL else "real"
    if basis == "complex" and symmetry is not Symmetry.AXIAL:
        raise InputError("the complex basis needs a surface that is symmetric about the axis; use the real basis")
    return basis_kind(basis)
