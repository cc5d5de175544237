"""A table as a C99 function. Each parameter gets the prefix p_, so none can clash with a name of C's."""

from raymatrix.expressions.text import Syntax
from raymatrix.optics.expansion import Expansion
from raymatrix.publish.formats.program import program
from raymatrix.publish.formats.text import title

_SYNTAX = Syntax(integer="{}.0", power="pow({}, {})")


def write(table: Expansion) -> str:
    name, steps, results = program(table, _SYNTAX, "p_{}".format)
    arguments = [*table.basis.inputs, *(f"p_{parameter}" for parameter in table.parameters)]
    lines = [
        f"// {title(table)}.",
        "// Puts (x', y', s', t') into out. Written by raymatrix.",
        "#include <math.h>",
        "",
        f"void {name}({', '.join(f'double {argument}' for argument in arguments)}, double out[4])",
        "{",
        *(f"    const double {target} = {value};" for target, value in steps),
        *(f"    out[{i}] = {result};" for i, result in enumerate(results)),
        "}",
    ]
    return "\n".join(lines) + "\n"
