"""The paper's elementary transformations. Each serves exact and floating-point series, in either frame."""

from raymatrix.optics.rays import INVERSE, SQRT, Direction, Ray, Vector
from raymatrix.optics.shapes import Shape
from raymatrix.series.interface import Scalar, Series


def translation(ray: Ray, e: Scalar) -> Ray:
    """To the plane `e` further on: X' = X + e S / sqrt(1 - S S*)."""
    return Ray(ray.position + ray.direction.slopes * e, ray.direction)


def forward_offset(ray: Ray, shape: Shape) -> Ray:
    """From the vertex plane to the ray's point on the surface."""
    slopes = ray.direction.slopes
    z = _meet(shape, ray.position, slopes)
    return Ray(ray.position + slopes * z, ray.direction, z)


def refraction(ray: Ray, shape: Shape, nu: Scalar) -> Ray:
    """Snell's law at a point on the surface: nu v x n = v' x n, so v' = nu v + g n with |v'| = 1."""
    z = _height(ray, shape)
    v, (n, n_z) = ray.direction, shape.normal(ray.position, z)
    n_n = n.dot(n) + n_z * n_z
    v_n = n.dot(v.cosines) + v.axial * n_z
    g = ((n_n * (1 - nu * nu) + v_n * v_n * (nu * nu)).power(SQRT) - v_n * nu) * n_n.power(INVERSE)
    return Ray(ray.position, Direction(v.cosines * nu + n * g, v.axial * nu + g * n_z), z)


def backward_offset(ray: Ray, shape: Shape) -> Ray:
    """From a point on the surface back along the ray to the vertex plane."""
    return Ray(ray.position - ray.direction.slopes * _height(ray, shape), ray.direction)


def surface(ray: Ray, shape: Shape, nu: Scalar) -> Ray:
    """The paper's R = T2 R1 T1."""
    return backward_offset(refraction(forward_offset(ray, shape), shape, nu), shape)


def pupil(position: Vector, on_pupil: Vector, inverse_distance: Scalar) -> Ray:
    """The ray from an object point through a point of a pupil at the distance z_p = 1 / inverse_distance."""
    return Ray(position, Direction.from_slopes((on_pupil - position) * inverse_distance))


def _height(ray: Ray, shape: Shape) -> Series:
    return _meet(shape, ray.position, None) if ray.z is None else ray.z


def _meet(shape: Shape, start: Vector, slopes: Vector | None) -> Series:
    """The z at which a line meets the surface. Each fixed-point step gets two more orders right."""
    height, gain, degree = shape.along(start, slopes), start.square_degree, start.p.degree
    z = start.p.space.constant(0)
    if slopes is None and not getattr(shape, "z_squared", 0):
        return height(z.to_degree(degree))
    for right_to in range(2 * gain - 1, degree + gain, gain):
        z = height(z.to_degree(min(right_to, degree)))
    return z.to_degree(degree)
