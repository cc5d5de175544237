"""The surfaces that have a name. Each is one equation; the engine knows none of them."""

import re
from collections.abc import Iterable
from functools import lru_cache

from raymatrix.errors import InputError, quoted
from raymatrix.expressions.parser import parse
from raymatrix.optics.surfaces import Surface, Symmetry

SPACE = "space"
_CONIC = "(x^2 + y^2)/(r*(1 + sqrt(1 - (1 + kappa)*(x^2 + y^2)/r^2)))"
_BICONIC = "(x^2/r_x + y^2/r_y)/(1 + sqrt(1 - (1 + kappa_x)*x^2/r_x^2 - (1 + kappa_y)*y^2/r_y^2))"
_ARC = "x^2/(r1*(1 + sqrt(1 - x^2/r1^2)))"

# The sphere's equation is Almeida's. His quartic for the torus has two sheets, which merge when r2 = 0; this is
# the one through the vertex: the arc of radius r1, turned about a line r1 + r2 away.
_EQUATIONS = {
    "plane": ("z", Symmetry.AXIAL),
    "sphere": ("x^2 + y^2 + z^2 - 2*z*r", Symmetry.AXIAL),
    "conic": (f"z - {_CONIC}", Symmetry.AXIAL),
    "asphere": (f"z - {_CONIC}", Symmetry.AXIAL),
    "cylinder": ("x^2 + z^2 - 2*z*r", Symmetry.HALF_TURN),
    "torus": (f"y^2 + (z - {_ARC})*(z + {_ARC} - 2*(r1 + r2))", Symmetry.HALF_TURN),
    "biconic": (f"z - {_BICONIC}", Symmetry.HALF_TURN),
    "freeform": ("z", Symmetry.NONE),
}
SUBJECTS = (SPACE, *_EQUATIONS)


def catalogued(name: str, order: int, also: Iterable[str] = ()) -> Surface:
    """A named surface, with the polynomial terms that `order` needs and any that `also` names."""
    if name not in _EQUATIONS:
        raise InputError(f"unknown subject {quoted(name)}; choose from {', '.join(SUBJECTS)}")
    terms: dict[str, str] = {}
    if name == "asphere":
        given = [int(word[1:]) for word in also if re.fullmatch(r"a[1-9]\d?", word)]
        terms = {f"a{n}": f"(x^2 + y^2)^{n // 2}" for n in (*range(order + 2), *given) if n >= 4 and n % 2 == 0}
    elif name == "freeform":
        pairs = [(i, n - i) for n in range(order + 2) for i in range(n + 1)]
        pairs += [(int(m[1]), int(m[2])) for word in also if (m := re.fullmatch(r"a(\d\d?)_(\d\d?)", word))]
        terms = {f"a{i}_{j}": f"x^{i}*y^{j}" for i, j in pairs if i + j >= 2}
    return _surface(name, "".join(f" - {parameter}*{term}" for parameter, term in terms.items()))


@lru_cache(maxsize=64)
def _surface(name: str, polynomial: str) -> Surface:
    equation, symmetry = _EQUATIONS[name]
    return Surface(name, parse(equation + polynomial), symmetry)
