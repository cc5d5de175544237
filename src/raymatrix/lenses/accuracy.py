"""How far the polynomial of each order is from exact rays, over pupil and field."""

from dataclasses import dataclass
from math import inf

import numpy as np

from raymatrix.lenses import exact, forms
from raymatrix.lenses.analysis import Analysis
from raymatrix.lenses.exact import Floats
from raymatrix.lenses.stops import entrance
from raymatrix.optics.expansion import Expansion

FIELDS = (0.0, 0.5, 0.7, 1.0)
RINGS, ARMS = 5, 16
ROUNDING = 1e-10  # an error this small beside the image and the aperture is floating point's own
LEAST_GAIN = 1.25  # from one span of four orders to the next, for a series that counts as converging


@dataclass(frozen=True)
class Accuracy:
    """At one field: the largest distance from the exact rays by order, and the share of them that is lost."""

    field: float
    errors: dict[int, float | None]
    lost: float
    converges: bool


def pupil_points() -> Floats:
    points = np.outer(np.arange(1, RINGS + 1) / RINGS, np.exp(2j * np.pi * np.arange(ARMS) / ARMS)).ravel()
    return np.array([[0, *points.real], [0, *points.imag]])


def _rays(analysis: Analysis, size: float) -> tuple[Floats, Floats]:
    """The pupil's points, from a field along y and, without axial symmetry, in seven more directions."""
    pupil, count = pupil_points(), 1 if analysis.basis.kind == "complex" else 8
    angles = np.repeat(np.arange(count) * np.pi / 4, pupil.shape[1])
    return size * np.array([np.sin(angles), np.cos(angles)]), np.tile(pupil, count)


def accuracy(analysis: Analysis) -> list[Accuracy]:
    return [_at(analysis, size) for size in (FIELDS if analysis.edge.size else FIELDS[:1])]


def _at(analysis: Analysis, size: float) -> Accuracy:
    field, pupil = _rays(analysis, size)
    traced = analysis.exact(field, pupil)
    arrives = np.isfinite(traced).all(axis=0)
    orders = range(1, analysis.basis.order + 1, 1 if analysis.basis.even else 2)
    if not arrives.any():
        return Accuracy(size, dict.fromkeys(orders), 1.0, False)
    misses = (analysis.series(field, pupil) - traced)[:, :, arrives]
    errors = np.hypot(misses[:, 0], misses[:, 1]).max(axis=1)
    aperture = 1 if analysis.angular else max(abs(ray.height) for ray in analysis.paraxial.marginal)
    floor = ROUNDING * (np.abs(traced[:, arrives]).max() + aperture)
    # Direction cosines, as series in the slopes, converge only below 45 degrees; a lost ray marks a singularity too.
    steep = np.hypot(*analysis.rays(field, pupil).slopes).max() > 1 + 1e-9
    gains = errors[-3:].max() * LEAST_GAIN < errors[-7:-4].max() and not steep
    found: dict[int, float | None] = {n: float(errors[n]) for n in orders}
    return Accuracy(size, found, float(1 - arrives.mean()), bool(arrives.all() and (gains or errors[-1] <= floor)))


def warnings(analysis: Analysis, found: list[Accuracy]) -> list[str]:
    said = list(analysis.edge.warnings)
    if forms.is_twisted(analysis.lens):
        said.append(
            "x and y are coupled at first order, since a surface's principal sections are not xz and yz. The focal "
            "lengths, pupils and focus here leave that out; the coefficients and maps hold it"
        )
    if failing := [one.field for one in found if not one.converges]:
        remedy = "a smaller aperture" if failing[0] == 0 else "a smaller field (--field)"
        said.append(
            f"the series does not converge at field H = {_listed(failing)}, or too slowly to be of use: higher "
            f"orders do not bring it to the exact rays. The coefficients are right, but need {remedy}"
        )
    if losing := [one for one in found if one.lost]:
        said.append(
            f"up to {max(one.lost for one in losing):.0%} of the exact rays at field H = "
            f"{_listed([one.field for one in losing])} miss a surface or are totally reflected; the errors leave "
            "them out"
        )
    return said


def _listed(fields: list[float]) -> str:
    return ", ".join(f"{size:g}" for size in fields)


def map_error(analysis: Analysis, table: Expansion) -> float:
    """The largest distance, on the image plane, between a lens's map and exact rays over pupil and field."""
    lens = analysis.lens
    field, pupil = (np.hstack(part) for part in zip(*(_rays(analysis, size) for size in FIELDS), strict=True))
    rays = analysis.rays(field, pupil)
    inputs = np.vstack([rays.points[:2], rays.directions[:2]])
    if table.transformation != "ray":
        start, marginal = entrance(lens), analysis.paraxial.marginal
        field = field * analysis.edge.size
        if table.transformation == "stop":
            pupil = pupil * marginal[lens.stop + 1].height
            rays = exact.aimed(lens, field, pupil, start.chief, marginal[0])
        else:
            pupil = pupil * (np.dot(marginal[0], start.marginal) / np.dot(start.marginal, start.marginal))
        inputs = np.vstack([field, pupil])
    misses = np.hypot(*(evaluated(table, inputs) - exact.on_image(lens, rays))[:2])
    return float(np.nanmax(misses)) if np.isfinite(misses).any() else inf


def evaluated(table: Expansion, inputs: Floats) -> Floats:
    """A floating-point table at inputs of shape (4, n): (x', y', s', t')."""
    x, y, s, t = inputs
    is_complex = table.basis.kind == "complex"
    variables = (x + 1j * y, x - 1j * y, s + 1j * t, s - 1j * t) if is_complex else inputs
    a, b, c, d = (row ** np.arange(table.basis.order + 1)[:, None] for row in variables)
    outputs = [
        sum((a[j] * b[k] * c[i] * d[m] * value for (j, k, i, m), value in table.terms(output).items()), 0 * x)
        for output in table.basis.outputs
    ]
    return np.array([part for z in outputs for part in (z.real, z.imag)] if is_complex else outputs)
