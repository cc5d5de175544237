"""Exact rays through a lens, in floating point and many at a time. It uses none of the series optics.

A ray is a point and a true direction in space, so a mirror turns it round. One that misses a surface, or is
totally reflected, becomes NaN.
"""

from collections.abc import Callable, Iterator
from itertools import islice
from math import inf, pi
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from raymatrix.expressions.tree import PI, fold, substitute
from raymatrix.lenses.paraxial import Paraxial, image_distance
from raymatrix.lenses.prescription import Conic, Figure, IdealLens, Interface, Prescription

Floats: TypeAlias = NDArray[np.float64]
NEARLY_INFINITE = 1e60
_STEP = 1e-80  # of the complex-step derivative
_FUNCTIONS = {"asin": "arcsin", "atan": "arctan"}


class Rays(NamedTuple):
    """Arrays of shape (3, n). A point is measured from the vertex of the surface last met."""

    points: Floats
    directions: Floats

    @property
    def slopes(self) -> Floats:
        return self.directions[:2] / self.directions[2]

    def at(self, z: float) -> Floats:
        """(x, y) on a plane."""
        return self.points[:2] + self.slopes * (z - self.points[2])


def from_slopes(positions: Floats, slopes: Floats, travel: float = 1) -> Rays:
    """Rays on a vertex plane, from arrays of shape (2, n)."""
    directions = np.vstack([slopes, np.ones_like(slopes[:1])])
    return Rays(np.vstack([positions, np.zeros_like(positions[:1])]), _unit(directions) * travel)


def launched(field: Floats, pupil: Floats, chief: Paraxial, marginal: Paraxial) -> Rays:
    return from_slopes(field * chief.height + pupil * marginal.height, field * chief.slope + pupil * marginal.slope)


def path(lens: Prescription, rays: Rays) -> Iterator[Rays]:
    """The rays as they leave each surface."""
    index, travel, gap = lens.object_medium.index, 1, 0.0
    for interface in lens.interfaces:
        with np.errstate(all="ignore"):
            rays = _across(interface, Rays(rays.points - [[0], [0], [gap]], rays.directions), index, travel)
        yield rays
        index, gap = interface.medium.index, interface.thickness or 0.0
        travel *= -1 if interface.mirror else 1


def traced(lens: Prescription, rays: Rays) -> Rays:
    *_, last = path(lens, rays)
    return last


def on_image(lens: Prescription, rays: Rays) -> Floats:
    """(x, y, s, t) on the image plane, with the direction taken towards +z as in the tables."""
    last = traced(lens, rays)
    return np.vstack([last.at(image_distance(lens)), last.directions[:2] * np.sign(last.directions[2])])


def mapped(lens: Prescription, coordinates: Floats) -> Floats:
    """The same, from (x, y, s, t) on the first vertex plane."""
    with np.errstate(all="ignore"):
        slopes = coordinates[2:] / np.sqrt(1 - (coordinates[2:] ** 2).sum(axis=0))
        return on_image(lens, from_slopes(coordinates[:2], slopes))


def aimed(lens: Prescription, field: Floats, target: Floats, chief: Paraxial, marginal: Paraxial) -> Rays:
    """The rays from `field` that meet the stop at `target`, by Newton's method; NaN where there is none."""

    def at_stop(part: float, pupil: Floats) -> Floats:
        rays = launched(field * part, pupil, chief, marginal)
        return next(islice(path(lens, rays), lens.stop, None)).points[:2]

    pupil = np.zeros_like(target)
    size = max(float(np.abs(target).max()), 1e-3)
    h = 1e-7 * size / (1 + abs(marginal.height) + abs(marginal.slope))
    with np.errstate(all="ignore"):
        for part in (0.25, 0.5, 0.7, 0.85, 1):
            for _ in range(12 if part == 1 else 2):
                here = at_stop(part, pupil)
                (a, c), (b, d) = ((at_stop(part, pupil + step) - here) / h for step in np.eye(2)[:, :, None] * h)
                x, y = target * part - here
                pupil = pupil + np.array([d * x - b * y, a * y - c * x]) / (a * d - b * c)
        pupil[:, ~(np.hypot(*(at_stop(1, pupil) - target)) < 1e-8 * size)] = np.nan
    return launched(field, pupil, chief, marginal)


def heights(interface: Interface, positions: Floats) -> Floats:
    """The sag at (x, y)."""
    with np.errstate(all="ignore"):
        return np.array(_meet(interface, from_slopes(positions, 0 * positions), 1)[0][2])


def _unit(vectors: Floats) -> Floats:
    return np.asarray(vectors / np.sqrt((vectors * vectors).sum(axis=0)))


def _across(interface: Interface, rays: Rays, index: float, travel: int) -> Rays:
    points, normals = _meet(interface, rays, travel)
    after = -travel if interface.mirror else travel
    if isinstance(interface.form, IdealLens):
        bent = travel * index * rays.slopes - points[:2] / interface.form.focal_length
        return from_slopes(points[:2], bent / (after * interface.medium.index), after)
    cosine = (rays.directions * normals).sum(axis=0)
    if interface.mirror:
        return Rays(points, rays.directions - 2 * cosine * normals)
    tangential = (rays.directions - cosine * normals) * (index / interface.medium.index)
    return Rays(points, tangential + np.sign(cosine) * np.sqrt(1 - (tangential**2).sum(axis=0)) * normals)


def _meet(interface: Interface, rays: Rays, travel: int) -> tuple[Floats, Floats]:
    """The points on a surface, and its unit normals there."""
    form = interface.form
    if isinstance(form, Figure):
        return _meet_figure(form, rays)
    c, kappa = (form.curvature, form.kappa) if isinstance(form, Conic) else (0.0, 0.0)
    weights, axis = np.array([[c], [c], [c * (1 + kappa)]]), np.array([[0], [0], [1]])
    p, v = rays
    a, b = (weights * v * v).sum(axis=0), ((axis - weights * p) * v).sum(axis=0)
    f = ((weights * p - 2 * axis) * p).sum(axis=0)
    root = travel * np.sqrt(b * b - a * f)
    points = p + v * np.where(b * travel > 0, f / (b + root), (b - root) / a)
    return points, _unit(axis - weights * points)


def _meet_figure(figure: Figure, rays: Rays) -> tuple[Floats, Floats]:
    """Newton's method from the vertex plane; a step that leaves the surface's domain is halved."""
    f = _equation(figure)
    v = rays.directions
    points = rays.points - v * (rays.points[2] / v[2])
    inside = points - v * ((points[:2] * v[:2]).sum(axis=0) / (v[:2] ** 2).sum(axis=0))  # nearest to the axis
    for _ in range(60):
        value = f(points)
        lost = ~np.isfinite(value)
        step = np.where(lost, 0, value * _STEP / f(points + 1j * _STEP * v).imag)
        settled = ~lost & (np.abs(step) <= 1e-12 * (1 + np.abs(points).max(axis=0)))
        inside, points = (
            np.where(lost, inside, points),
            np.where(lost, (points + inside) / 2, points - v * step),
        )
        if (settled | np.isnan(points[0])).all():
            break
    points = np.where(settled, points, np.nan)
    return points, _unit(np.array([f(points + 1j * _STEP * e).imag / _STEP for e in np.eye(3)[:, :, None]]))


def _equation(figure: Figure) -> Callable[[Any], Any]:
    values = {name: NEARLY_INFINITE if value == inf else value for name, value in figure.values.items()}
    tree = substitute(figure.surface.equation, values)

    def f(points: Any) -> Any:
        known = {PI: pi, **dict(zip("xyz", points, strict=True))}
        return fold(
            tree,
            lambda leaf: known[leaf] if isinstance(leaf, str) else np.float64(leaf),
            lambda function, argument: getattr(np, _FUNCTIONS.get(function, function))(argument),
        )

    return f
