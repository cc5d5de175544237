"""the floating-point map of an 11-surface lens

DACEyPy traces (x, y, s, t) from surface to surface with the sphere's closed form, with no offsets, and with the
short cuts for flat surfaces. Its `DA.init`, like our tables of monomials, is made once and not timed.
"""

import numpy as np

from benchmarks.harness import LENS, agree, best, isolated, ratio, ratio_heading

TARGETS = {7: 0.5, 15: 1, 21: 3}
RAYS = np.random.default_rng(0).uniform(-1, 1, (4, 20)) * [[10], [10], [0.15], [0.15]]


def surfaces() -> list[tuple[float, float, float]]:
    """Each one's curvature, its index ratio, and the distance to the next."""
    from raymatrix.lenses import forms, paraxial
    from raymatrix.lenses.readers import read_lens

    lens = read_lens(LENS)
    n = forms.indices(lens)
    gaps = [*(one.thickness for one in lens.interfaces[:-1]), paraxial.image_distance(lens)]
    return [(one.form.curvature, n[i] / n[i + 1], gaps[i]) for i, one in enumerate(lens.interfaces)]


def ours(order: int):
    from raymatrix.lenses.accuracy import evaluated
    from raymatrix.lenses.readers import read_lens
    from raymatrix.lenses.stops import lens_map

    lens = read_lens(LENS)
    seconds, table = best(lambda: lens_map(lens, order))
    return seconds, evaluated(table, RAYS)


def dace(order: int, lens: list[tuple[float, float, float]]):
    from daceypy import DA

    DA.init(order, 4)

    def work():
        x, y, s, t = (DA(i) for i in range(1, 5))
        z, u = DA(0.0), (1 - s * s - t * t).sqrt()
        for c, nu, gap in lens:
            if c:
                f, g = c * (x * x + y * y + z * z) - 2 * z, u - c * (x * s + y * t + z * u)
                cosine = (g * g - c * f).sqrt()
                length = f / (g + cosine)
                x, y, z = x + length * s, y + length * t, z + length * u
                k = (1 - nu * nu + nu * nu * (cosine * cosine)).sqrt() - nu * cosine
                kc = k * c
                s, t, u = nu * s - kc * x, nu * t - kc * y, nu * u - kc * z + k
            elif nu != 1:
                length = z / u
                x, y, z = x - length * s, y - length * t, DA(0.0)
                s, t, u = nu * s, nu * t, (1 - nu * nu + nu * nu * (u * u)).sqrt()
            z = z - gap
        length = z / u
        return x - length * s, y - length * t, s, t

    seconds, found = best(work)
    return seconds, np.array([[output.eval(list(ray)) for ray in RAYS.T] for output in found])


def main() -> None:
    ratio_heading()
    for order, least in TARGETS.items():
        mine, theirs = isolated(ours, order), isolated(dace, order, surfaces())
        agree(np.allclose(mine.answer, theirs.answer, rtol=0, atol=1e-9), f"the maps of order {order}")
        ratio(f"order {order}", mine, "DACEyPy", theirs, least)
