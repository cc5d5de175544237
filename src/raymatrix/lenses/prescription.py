"""A lens as plain data, whatever file it came from. Lengths are in mm, wavelengths in µm, angles in degrees."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, TypeAlias

from raymatrix.expressions.tree import Expression
from raymatrix.optics.surfaces import Surface


@dataclass(frozen=True)
class Medium:
    """`index` is positive, relative to air, at the lens's wavelength; `source` says where it came from."""

    name: str
    index: float
    source: str


AIR = Medium("air", 1.0, "by definition")


@dataclass(frozen=True)
class Conic:
    """A plane, a sphere or a conic of revolution."""

    curvature: float
    kappa: float = 0.0


@dataclass(frozen=True)
class Figure:
    """Any other surface. Every parameter has an exact value (int or Fraction) or `math.inf`."""

    surface: Surface
    values: Mapping[str, Expression]


@dataclass(frozen=True)
class IdealLens:
    """A flat element that bends every ray by n' u' = n u - y / focal_length, where u is the slope."""

    focal_length: float


@dataclass(frozen=True)
class Interface:
    """One surface, numbered as in its file, and what follows it.

    `thickness` runs along z to the next vertex, so it is negative where light travels back after a mirror. The
    last one leads to the image plane, and None there means the paraxial focus. After a mirror, `medium` is the
    one before it.
    """

    number: int
    form: Conic | Figure | IdealLens
    thickness: float | None
    medium: Medium
    mirror: bool = False
    semi_diameter: float | None = None


ApertureKind: TypeAlias = Literal[
    "entrance_pupil_diameter",
    "f_number",  # focal length over entrance pupil diameter
    "working_f_number",  # 1 / (2 n' u') of the paraxial marginal ray
    "object_na",  # n sin(angle) in the object's medium
    "object_cone_angle",  # that half angle itself
    "stop_diameter",
]
FieldKind: TypeAlias = Literal["angle", "object_height", "paraxial_image_height", "real_image_height"]


@dataclass(frozen=True)
class Aperture:
    kind: ApertureKind
    value: float


@dataclass(frozen=True)
class Field:
    """The field point farthest from the axis; 0 if the only one is on it."""

    kind: FieldKind
    value: float


@dataclass(frozen=True)
class Prescription:
    """`stop` indexes `interfaces`, which holds neither the object nor the image plane.

    `object_distance` runs from the object to the first vertex, and may be `math.inf`. With `afocal`, the file
    asks for angular aberrations. `notes` tells the user of whatever in the file was chosen or set aside.
    """

    name: str
    wavelength: float
    object_distance: float
    object_medium: Medium
    interfaces: tuple[Interface, ...]
    stop: int
    aperture: Aperture
    field: Field
    afocal: bool = False
    notes: tuple[str, ...] = ()
