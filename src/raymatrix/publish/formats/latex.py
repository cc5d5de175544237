"""A table as LaTeX to \\input into any article: it needs no package, and breaks across lines and pages."""

from raymatrix.expressions.latex import latex, latex_name
from raymatrix.optics.basis import Basis
from raymatrix.optics.expansion import Expansion
from raymatrix.publish.formats.text import title
from raymatrix.publish.templates import render
from raymatrix.series.interface import Exponents


def monomial(basis: Basis, exponents: Exponents) -> str:
    factors = []
    for name, e in zip(basis.variables, exponents, strict=True):
        above = "*" * name.endswith("*") + (str(e) if e > 1 else "")
        if e:
            factors.append(latex_name(name.rstrip("*")) + (f"^{{{above}}}" if above else ""))
    return " ".join(factors)


def write(table: Expansion) -> str:
    rows = {
        output: [(monomial(table.basis, m), latex(tree)) for m, tree in table.terms(output).items()]
        for output in table.outputs
    }
    widest = max((name for each in rows.values() for name, _ in each), key=len, default="")
    positive = [latex(tree) for tree in table.assumptions]
    return render("table.tex", title=title(table), rows=rows, widest=widest, positive=positive)
