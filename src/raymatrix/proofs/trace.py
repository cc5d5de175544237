"""One exact ray, in numbers of many digits. This judges the engine, so it shares no code with it.

There are no series here: a ray meets f(x, y, z) = 0 by root finding, the normal is a numerical gradient, and
Snell's law acts on the part of the direction that lies in the tangent plane.
"""

from collections.abc import Callable, Sequence
from typing import TypeAlias

from flint import arb, ctx

from raymatrix.expressions.numeric import root_near_zero

Equation: TypeAlias = Callable[[arb, arb, arb], arb]
Coordinates: TypeAlias = tuple[arb, arb, arb, arb]


def trace(transformation: str, ray: Coordinates, f: Equation, value: arb) -> Coordinates:
    """The ray after a transformation. `value` is nu, e or z_p, whichever that takes."""
    x, y, s, t = ray
    match transformation:
        case "translation":
            return *_along(ray, value), s, t
        case "pupil":
            length = ((s - x) ** 2 + (t - y) ** 2 + value**2).sqrt() * value.sgn()
            return x, y, (s - x) / length, (t - y) / length
        case "to_slopes":
            return x, y, *_along((arb(0), arb(0), s, t), arb(1))
        case "from_slopes":
            length = (1 + s * s + t * t).sqrt()
            return x, y, s / length, t / length
        case "forward_offset":
            return *_along(ray, root_near_zero(lambda z: f(*_along(ray, z), z), _size(ray))), s, t
        case "refraction":
            return x, y, *_refracted(ray, f, value)
        case "backward_offset":
            return *_along(ray, -_height(ray, f)), s, t
        case "surface":
            for step in ("forward_offset", "refraction", "backward_offset"):
                ray = trace(step, ray, f, value)
            return ray
    raise ValueError(transformation)


def _size(ray: Coordinates) -> arb:
    return sum(map(abs, ray), arb(0))


def _along(ray: Coordinates, z: arb) -> tuple[arb, arb]:
    x, y, s, t = ray
    length = z / (1 - s * s - t * t).sqrt()
    return x + s * length, y + t * length


def _height(ray: Coordinates, f: Equation) -> arb:
    return root_near_zero(lambda z: f(ray[0], ray[1], z), _size(ray))


def _refracted(ray: Coordinates, f: Equation, nu: arb) -> tuple[arb, arb]:
    x, y, s, t = ray
    z, h = _height(ray, f), arb(2) ** -(ctx.prec // 3)
    gradient = [
        f(x + h, y, z) - f(x - h, y, z),
        f(x, y + h, z) - f(x, y - h, z),
        f(x, y, z + h) - f(x, y, z - h),
    ]
    length = _dot(gradient, gradient).sqrt() * gradient[2].mid().sgn()
    normal = [component / length for component in gradient]
    direction = [s, t, (1 - s * s - t * t).sqrt()]
    cosine = _dot(direction, normal)
    tangential = [nu * (v - cosine * n) for v, n in zip(direction, normal, strict=True)]
    cosine = (1 - _dot(tangential, tangential)).sqrt()
    return tangential[0] + cosine * normal[0], tangential[1] + cosine * normal[1]


def _dot(a: Sequence[arb], b: Sequence[arb]) -> arb:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
