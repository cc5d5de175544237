"""A table as a Python function that needs only the standard library. The ray may be NumPy arrays."""

from raymatrix.expressions.text import Syntax, plain_name
from raymatrix.optics.expansion import Expansion
from raymatrix.publish.formats.program import program
from raymatrix.publish.formats.text import title


def write(table: Expansion) -> str:
    name, steps, results = program(table, Syntax(function="_math.{}"), plain_name)
    arguments = ", ".join((*table.basis.inputs, *map(plain_name, table.parameters)))
    lines = [
        f"def {name}({arguments}):",
        f'    """{title(table)}.',
        "",
        "    Returns (x', y', s', t'). Written by raymatrix.",
        '    """',
        *(["    import math as _math", ""] if any("_math." in value for _, value in steps) else []),
        *(f"    {target} = {value}" for target, value in steps),
        f"    return {', '.join(results)}",
    ]
    return "\n".join(lines) + "\n"
