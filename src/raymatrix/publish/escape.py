"""Users' text made inert for LaTeX and for Markdown."""

import logging
import re
import unicodedata

from raymatrix.expressions.tokens import GREEK

_log = logging.getLogger("raymatrix")
_TEX = {
    **{c: f"\\{c}" for c in "#$%&_"},
    **{c: f"{{{c}}}" for c in "[]*"},
    **{c: f"\\ensuremath{{\\{name}}}" for c, name in GREEK.items()},
    "{": "\\textbraceleft{}",
    "}": "\\textbraceright{}",
    "\\": "\\textbackslash{}",
    "~": "\\textasciitilde{}",
    "^": "\\textasciicircum{}",
    "<": "\\textless{}",
    ">": "\\textgreater{}",
    "|": "\\textbar{}",
    "`": "\\textasciigrave{}",
    '"': "''",
    "\xa0": "~",
    "–": "--",
    "—": "---",
    "’": "'",
    "‘": "`",
    "“": "``",
    "”": "''",
    "µ": "\\ensuremath{\\mu}",
    "°": "\\ensuremath{^\\circ}",
    "×": "\\ensuremath{\\times}",
    "−": "\\ensuremath{-}",
    "†": "\\dag{}",
    **{
        c: f"{{\\{name}}}"
        for c, name in zip("ßøØłŁæÆœŒ", ["ss", "o", "O", "l", "L", "ae", "AE", "oe", "OE"], strict=True)
    },
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)


def _tex_character(character: str) -> str:
    if character in _TEX or " " <= character <= "~":
        return _TEX.get(character, character)
    parts = unicodedata.normalize("NFD", character)
    if parts[0].isascii() and parts[1:] in _ACCENTS:
        return f"{{\\{_ACCENTS[parts[1]]}{{{parts[0]}}}}}"
    return character if character.isprintable() else " "


def tex_text(text: str) -> str:
    """LaTeX that prints the text. A character that TeX has no command for stays as it is."""
    return "".join(map(_tex_character, unicodedata.normalize("NFC", text)))


def for_pdflatex(source: str) -> str:
    """With each such character as its code point, since pdflatex would stop at it."""
    if lacking := sorted({character for character in source if not character.isascii()}):
        _log.warning("pdflatex has no %s; the PDF shows code points, and the HTML the text", " ".join(lacking[:20]))
    return "".join(c if c.isascii() else f"\\allowbreak(U+{ord(c):04X})" for c in source)


def markdown_text(text: str) -> str:
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", " ".join(text.split()))
