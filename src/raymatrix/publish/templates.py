"""The Jinja2 templates in paper/. Their delimiters are <% %>, << >> and <# #>, which leave TeX's braces alone."""

from collections.abc import Callable
from functools import cache

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from raymatrix.resources import ROOT


@cache
def environment(escape: Callable[[object], object] | None = None) -> Environment:
    """With `escape`, every value that a template prints goes through it."""
    return Environment(
        "<%",
        "%>",
        "<<",
        ">>",
        "<#",
        "#>",
        loader=FileSystemLoader(ROOT / "paper"),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        finalize=escape,
    )


def render(template: str, /, **values: object) -> str:
    return environment().get_template(f"{template}.j2").render(values)
