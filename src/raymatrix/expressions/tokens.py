"""Cutting a typed formula into numbers, names and operators, whatever keyboard it came from."""

import keyword
import re
import unicodedata
from typing import NamedTuple

from raymatrix.errors import InputError, quoted

MAX_NAME = 40
_LOWER = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi "
    "chi psi omega"
)
_UPPER = "Gamma Delta Theta Lambda Xi Sigma Phi Psi Omega"
GREEK = dict(zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΣΦΨΩ", f"{_LOWER} {_UPPER}".split(), strict=True))

_SIGNS = str.maketrans("−–—‐‑×·⋅∙∗÷⁄∕[]{}", "-----*****///()()")
_SUPERSCRIPT = re.compile("[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_VULGAR = re.compile("[¼-¾⅐-⅞]")
_TOKEN = re.compile(
    rf"""\s*(?:
        (?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)
      | (?P<name>[{"".join(GREEK)}](?:[0-9]+|_[A-Za-z0-9]+)?|[A-Za-z][A-Za-z0-9_]*|√)
      | (?P<operator>\*\*|==|[-+*/^()=])
      | (?P<other>\S)
    )""",
    re.VERBOSE,
)
_HINTS = {
    ",": "write decimals with a point, and give a function one argument",
    "\\": "LaTeX is not read; write a/b for a fraction and nu for \\nu",
    "|": "write abs(...)",
}


class Token(NamedTuple):
    kind: str
    text: str
    column: int


def plain(text: str) -> str:
    """Typographic signs, superscripts and subscripts as their ASCII counterparts."""
    if not text.isascii():
        text = _SUPERSCRIPT.sub(lambda match: f"^{match[0]} ", text)
        text = _VULGAR.sub(lambda match: f"({match[0]})", text)
        text = unicodedata.normalize("NFKC", text)
    return text.translate(_SIGNS)


def tokens(text: str) -> list[Token]:
    """The tokens of a formula, closed by one of kind `end`. An operator's kind is the operator."""
    found = []
    for match in _TOKEN.finditer(plain(text).rstrip()):
        kind = str(match.lastgroup)
        word, column = match[kind], match.start(kind) + 1
        if kind == "operator":
            kind = {"**": "^", "==": "="}.get(word, word)
        elif kind == "name":
            if len(word) > MAX_NAME:
                raise InputError(f"character {column}: this name is past the limit of {MAX_NAME} characters")
            word = _spelled(word)
        elif kind == "other":
            hint = f": {_HINTS[word]}" if word in _HINTS else ""
            raise InputError(f"character {column}: {quoted(word)} has no meaning in a formula{hint}")
        found.append(Token(kind, word, column))
    return [*found, Token("end", "", len(text) + 1)]


def _spelled(name: str) -> str:
    if name in ("Pi", "PI"):
        return "pi"
    if name.endswith("_") and keyword.iskeyword(name[:-1]):
        return name[:-1]
    return "sqrt" if name == "√" else GREEK.get(name[0], name[0]) + name[1:]
