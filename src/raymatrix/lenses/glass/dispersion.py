"""The index of a glass at a wavelength in µm, relative to air."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import nan, sqrt

G_LINE, F_LINE, D_LINE, C_LINE = 0.4358343, 0.4861327, 0.5875618, 0.6562725

Formula = Callable[[Sequence[float], float], float]


def powers(*exponents: float) -> Formula:
    """n² is a sum of these powers of the wavelength."""
    return lambda c, w: sqrt(sum(a * w**e for a, e in zip(c, exponents, strict=False)))


def _poles(c: Sequence[float], w: float) -> float:
    return sum(k * w**2 / (w**2 - pole) for k, pole in zip(c[::2], c[1::2], strict=True) if k)


def sellmeier(c: Sequence[float], w: float) -> float:
    """n² is a constant, then pairs of a strength and a squared wavelength."""
    return sqrt(c[0] + _poles(c[1:], w))


def _herzberger(c: Sequence[float], w: float) -> float:
    pole = 1 / (w**2 - 0.028)
    return c[0] + c[1] * pole + c[2] * pole**2 + c[3] * w**2 + c[4] * w**4 + c[5] * w**6


# By their number in an .agf file, with how many constants each takes.
AGF_FORMULAS: dict[int, tuple[int, Formula]] = {
    1: (6, powers(0, 2, -2, -4, -6, -8)),  # Schott
    2: (6, lambda c, w: sqrt(1 + _poles(c, w))),  # Sellmeier 1
    3: (6, _herzberger),
    4: (
        5,
        lambda c, w: sqrt(1 + c[0] + _poles((c[1], c[2] ** 2), w) + c[3] / (w**2 - c[4] ** 2)),
    ),  # Sellmeier 2
    5: (3, lambda c, w: c[0] + c[1] / w + c[2] / w**3.5),  # Conrady
    6: (8, lambda c, w: sqrt(1 + _poles(c, w))),  # Sellmeier 3
    7: (4, lambda c, w: sqrt(c[0] + c[1] / (w**2 - c[2]) - c[3] * w**2)),  # Handbook of Optics 1
    8: (4, lambda c, w: sqrt(c[0] + _poles(c[1:3], w) - c[3] * w**2)),  # Handbook of Optics 2
    9: (5, sellmeier),  # Sellmeier 4
    10: (8, powers(0, 2, -2, -4, -6, -8, -10, -12)),  # Extended
    11: (10, lambda c, w: sqrt(1 + _poles(c, w))),  # Sellmeier 5
    12: (8, powers(0, 2, -2, -4, -6, -8, 4, 6)),  # Extended 2
    13: (9, powers(0, 2, 4, -2, -4, -6, -8, -10, -12)),  # Extended 3
}


@dataclass(frozen=True)
class Glass:
    """One entry of a catalogue. `span` is the range of wavelengths that its formula is made for, if known."""

    catalogue: str
    source: str
    formula: Formula
    constants: tuple[float, ...]
    span: tuple[float, float] | None

    def index(self, wavelength: float) -> float:
        """NaN where the formula has no real value."""
        try:
            return self.formula(self.constants, wavelength)
        except (ArithmeticError, ValueError):
            return nan


def model_index(nd: float, vd: float, deviation: float, wavelength: float) -> float:
    """Conrady's n = n0 + A / w + B / w^3.5 with this index and Abbe number; vd = 0 means no dispersion.

    The third condition is the partial dispersion P(g, F): that of Schott's normal line, plus `deviation`.
    """
    if not vd:
        return nd

    def steps(first: float, second: float) -> tuple[float, float]:
        return 1 / first - 1 / second, first**-3.5 - second**-3.5

    principal = (nd - 1) / vd
    blue = principal * (0.6438 - 0.001682 * vd + deviation)
    (p, q), (r, s), (u, v) = steps(F_LINE, C_LINE), steps(G_LINE, F_LINE), steps(wavelength, D_LINE)
    return nd + (u * (principal * s - blue * q) + v * (blue * p - principal * r)) / (p * s - q * r)
