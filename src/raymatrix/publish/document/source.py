"""The one source of both documents: the templates, filled in and parsed as Markdown.

Whatever a template prints is escaped, unless a filter here has made it `Markdown`. So users' text stays text.
"""

import re
from typing import Any, TypeAlias

import mistune

from raymatrix.expressions.latex import latex
from raymatrix.proofs import residual
from raymatrix.publish.document.content import Content
from raymatrix.publish.edition.citation import reference
from raymatrix.publish.edition.imprint import METHOD
from raymatrix.publish.escape import markdown_text
from raymatrix.publish.formats.latex import monomial
from raymatrix.publish.templates import environment

Token: TypeAlias = dict[str, Any]
LONGEST_CELL = 400  # LaTeX cuts off a row that is taller than a page, and says nothing


class Markdown(str):
    """Text that is already Markdown."""


def _escaped(value: object) -> str:
    return value if isinstance(value, Markdown) else markdown_text(str(value))


def _math(written: str) -> Markdown:
    return Markdown(f"${written}$")


def _large(formula: str) -> Markdown:
    """At the size of a display, with room above and below."""
    return _math(f"\\roomy {Content.typeset(formula)}")


def _scientific(value: float | str | None) -> Markdown:
    return Markdown("–") if value in (None, "") else _math(latex(float(f"{float(value or 0):.1e}")))


def _fixed(value: float | str | None, decimals: int) -> Markdown:
    return Markdown("–") if value in (None, "") else _math(f"{float(value or 0):z.{decimals}f}")


_FILTERS = {
    "formula": lambda text: _math(Content.typeset(text)),
    "short": lambda text: _large(text) if len(text) < LONGEST_CELL else "see tables/errata.csv",
    "markdown": Markdown,
    "monomial": lambda name: _math(monomial(name)),
    "largest_gap": lambda rows: max(abs(float(row["published"]) - float(row["computed"])) for row in rows),
    "code": lambda text: Markdown(f"`{text}`") if re.fullmatch(r"[\w./ -]+", text, re.ASCII) else text,
    "name": lambda text: Markdown(text) if re.fullmatch(r"[\w./-]+", text, re.ASCII) else text,
    "count": "{:,}".format,
    "words": lambda name: name.replace("_", " "),
    "fixed": _fixed,
    "scientific": _scientific,
}


def tokens(content: Content) -> list[Token]:
    """Mistune's syntax tree, in which a table or a list of coefficients holds the caption that stood before it."""
    templates = environment(_escaped)
    templates.filters |= _FILTERS
    numbers: dict[str, dict[str, int]] = {"Table": {}, "Figure": {}}

    def caption(kind: str, label: str) -> Markdown:
        return Markdown(f"**{kind} {numbers[kind].setdefault(label, len(numbers[kind]) + 1)}.**")

    def ref(kind: str, label: str) -> Markdown:
        return Markdown(f"{kind}\xa0{numbers[kind].get(label)}")

    values = {"imprint": content.edition.imprint, "reference": reference(content.edition.imprint)}
    template = templates.get_template("document.md.j2")
    for _ in range(2):  # the first pass numbers the captions
        text = template.render(values, it=content, caption=caption, ref=ref, method=METHOD, proof=residual)
    parsed: Any = mistune.create_markdown(renderer="ast", plugins=["math", "table"])(text)
    blocks: list[Token] = []
    for token in (token for token in parsed if token["type"] != "blank_line"):
        if token["type"] == "table" or token.get("attrs", {}).get("info") == "coefficients":
            token["caption"] = blocks.pop()["children"]
        blocks.append(token)
    return blocks


def plain(token: Token) -> str:
    return str(token.get("raw", "")) + "".join(map(plain, token.get("children", ())))


class Writer:
    """Walks the tree: a subclass has a method for each type of token, which gets the token and its inside."""

    def __init__(self, content: Content) -> None:
        self.content = content

    def write(self, found: list[Token]) -> str:
        return "".join(getattr(self, t["type"])(t, self.write(t.get("children", []))) for t in found)

    def block_text(self, token: Token, inside: str) -> str:
        return inside

    def softbreak(self, token: Token, inside: str) -> str:
        return "\n"

    def blank_line(self, token: Token, inside: str) -> str:
        return ""
