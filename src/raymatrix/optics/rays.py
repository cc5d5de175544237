"""Rays whose coordinates are series.

A transverse vector has two components. In the real frame they lie along x and y, and are series in (x, y, s, t).
In the axial frame they lie along the entering ray's X and S, and are series in the three invariants X X*,
Re(X S*) and S S*, which needs far fewer terms. Only the dot product tells the frames apart.
"""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from raymatrix.optics.basis import Kind
from raymatrix.series.interface import Scalar, Series, Space

SQRT, INVERSE, INVERSE_SQRT = Fraction(1, 2), Fraction(-1), Fraction(-1, 2)


def space_size(kind: Kind, order: int) -> tuple[int, int]:
    """The number of variables and the degree of the series that a basis needs."""
    return (3, (order - 1) // 2) if kind == "complex" else (4, order)


class Vector:
    """A vector normal to the axis. Immutable."""

    __slots__ = ("_lowered", "p", "q")

    def __init__(self, p: Series, q: Series) -> None:
        self.p, self.q = p, q
        self._lowered: tuple[Series, Series] | None = None

    @property
    def axial(self) -> bool:
        return self.p.space.count == 3

    @property
    def square_degree(self) -> int:
        """The lowest degree that a dot product can have."""
        return 1 if self.axial else 2

    def __add__(self, other: Vector) -> Vector:
        return Vector(self.p + other.p, self.q + other.q)

    def __sub__(self, other: Vector) -> Vector:
        return Vector(self.p - other.p, self.q - other.q)

    def __mul__(self, factor: Series | Scalar) -> Vector:
        return Vector(self.p * factor, self.q * factor)

    def to_degree(self, degree: int) -> Vector:
        return Vector(self.p.to_degree(degree), self.q.to_degree(degree))

    def dot(self, other: Vector) -> Series:
        if self._lowered is None:
            p, q = self.p, self.q
            self._lowered = (
                (p.times_variable(0) + q.times_variable(1), p.times_variable(1) + q.times_variable(2))
                if self.axial
                else (p, q)
            )
        return self._lowered[0] * other.p + self._lowered[1] * other.q


class Direction:
    """A unit vector with a positive z component; `cosines` is (s, t). Immutable."""

    __slots__ = ("_axial", "_slopes", "cosines")

    def __init__(self, cosines: Vector, axial: Series | None = None) -> None:
        self.cosines, self._axial = cosines, axial
        self._slopes: Vector | None = None

    @classmethod
    def from_slopes(cls, slopes: Vector) -> Direction:
        axial = (slopes.dot(slopes) + 1).power(INVERSE_SQRT)
        direction = cls(slopes * axial, axial)
        direction._slopes = slopes
        return direction

    @property
    def axial(self) -> Series:
        """The z component, sqrt(1 - s^2 - t^2)."""
        if self._axial is None:
            self._axial = (-self.cosines.dot(self.cosines) + 1).power(SQRT)
        return self._axial

    @property
    def slopes(self) -> Vector:
        """(dx/dz, dy/dz)."""
        if self._slopes is None:
            self._slopes = self.cosines * self.axial.power(INVERSE)
        return self._slopes


class Ray(NamedTuple):
    """A ray at a plane, or with `z` at a point that far beyond the plane."""

    position: Vector
    direction: Direction
    z: Series | None = None


def entering(space: Space) -> tuple[Vector, Vector]:
    """The two vectors that the variables of a space stand for: (x, y) and (s, t), or X and S."""
    if space.count == 3:
        one, zero = space.constant(1), space.constant(0)
        return Vector(one, zero), Vector(zero, one)
    x, y, s, t = map(space.variable, range(4))
    return Vector(x, y), Vector(s, t)
