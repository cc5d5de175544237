"""Holding a printed source, and the list of its errata, to the derived tables and to the ray trace."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from flint import arb, ctx

from raymatrix.errors import InputError, VerificationError, located, quoted
from raymatrix.expressions import numeric
from raymatrix.expressions.parser import parse
from raymatrix.expressions.text import text
from raymatrix.expressions.tree import Expression, names
from raymatrix.optics.basis import RAY, Basis
from raymatrix.optics.expansion import Expansion
from raymatrix.optics.request import Request, request
from raymatrix.proofs.printed.check import cells_of, compare
from raymatrix.proofs.printed.sheet import read_sheet
from raymatrix.proofs.printed.source import Erratum, Formula, PrintedTable, Source
from raymatrix.proofs.printed.verdicts import Judged, Verdict, judge, same
from raymatrix.proofs.residual import measure
from raymatrix.proofs.trace import trace


@dataclass(frozen=True)
class Reviewed:
    """One printed cell. `cause` is empty unless it is an erratum."""

    table: str
    id: str
    monomial: str
    printed: str
    correct: str
    verdict: str
    cause: str


def review(source: Source, derived: Sequence[tuple[Request, Expansion]]) -> list[Reviewed]:
    """Every printed cell, or a VerificationError that names each difference not listed and confirmed.

    `derived` holds the true table for each of the source's.
    """
    cells, faults = [], [*_monomial_faults(source), *_formula_faults(source)]
    for printed, (asked, table) in zip(source.tables, derived, strict=True):
        for judged in _judged(printed, asked, table):
            name, differs = table.id(judged.cell), judged.verdict is Verdict.DIFFERS
            erratum = source.errata.get(name)
            with located(f"{source.path}, erratum {name}"):
                if fault := _fault(asked, table, judged, erratum):
                    faults.append(f"{name}: {fault}")
            monomial = table.basis.name(judged.cell[1])
            verdict, cause = ("erratum", erratum.cause) if erratum and differs else (judged.verdict.value, "")
            cells.append(
                Reviewed(printed.title, name, monomial, text(judged.given), text(judged.correct), verdict, cause)
            )
    seen = {cell.id for cell in cells}
    faults += [f"{name}: is listed as an erratum, but is not printed" for name in source.errata if name not in seen]
    if faults:
        raise VerificationError("\n  ".join([f"the comparison with {source.name} fails:", *faults]))
    return cells


def _judged(printed: PrintedTable, asked: Request, table: Expansion) -> list[Judged]:
    entries = read_sheet(printed.file)
    if missing := set(printed.columns) - {entry.column for entry in entries}:
        raise InputError(f"{printed.file}: has no column {quoted(min(missing))}")
    if printed.columns:
        entries = [e._replace(output=printed.columns[e.column]) for e in entries if e.column in printed.columns]
    entries = [entry for entry in entries if entry.coefficient]
    cells = cells_of(printed.file, entries, asked)
    for entry, (_, monomial) in zip(entries, cells, strict=True):
        if sum(monomial) > printed.order:
            raise InputError(f"{printed.file}, line {entry.line}: is past the stated order, {printed.order}")
    judged = compare(printed.file, entries, cells, asked, table)
    if printed.complete:
        outputs, given = {output for output, _ in cells}, set(cells)
        absent = [i for i, name in enumerate(table.basis.variables) if name in printed.without]
        judged += [
            judge(asked, table, 0, (output, m), "0")
            for output, m in table
            if output in outputs and (output, m) not in given and table[output, m] != 0
            if sum(m) <= printed.order and not any(m[i] for i in absent)
        ]
    return judged


def _fault(asked: Request, table: Expansion, judged: Judged, erratum: Erratum | None) -> str | None:
    def holds(value: Expression) -> bool:
        return measure(asked, replace(table, coefficients={**table.coefficients, judged.cell: value})).holds

    if judged.verdict is not Verdict.DIFFERS:
        return "is listed as an erratum, but agrees as printed" if erratum else None
    if erratum is None:
        return f"is printed as {text(judged.given)} and derived as {text(judged.correct)}, but is not listed"
    listed = asked.filled(parse(erratum.correct))
    if not same(listed, judged.correct, table.assumptions) or not holds(listed):
        return f"is corrected to {text(listed)} in the list, but is {text(judged.correct)}"
    return "the ray trace does not refute it as printed" if holds(asked.filled(judged.given)) else None


def _monomial_faults(source: Source) -> Iterator[str]:
    printed = tuple(tuple(map(int, digits)) for digits in source.monomials)
    if printed and printed != Basis("complex", max(map(sum, printed))).monomials:
        yield "the list of monomials is not the complex basis in its order"


def _formula_faults(source: Source) -> Iterator[str]:
    for formula in source.formulas:
        with located(f"{source.path}, formula for {formula.transformation}"):
            found = [
                _traces(formula, written, zero)
                for written, zero in (
                    (formula.correct, ()),
                    (formula.printed, formula.without),
                    (formula.printed, ()),
                )
            ]
        claims = ("is not right as corrected", "is not right where it is said to hold", "is right as printed")
        for claim, is_right, expected in zip(claims, found, (True, True, False), strict=True):
            if is_right != expected:
                yield f"the formula for {formula.transformation} {formula.output} {claim}"


def _traces(formula: Formula, written: str, zero: tuple[str, ...]) -> bool:
    """Whether a closed form gives an exact ray, in which the inputs named in `zero` are 0."""
    tree, asked = parse(written), request("space", formula.transformation, 1, "real")
    inputs = asked.basis.inputs
    if unknown := set(names(tree)) - {*inputs, asked.scalar}:
        raise InputError(f"{min(unknown)} is not one of {', '.join((*inputs, asked.scalar))}")
    with ctx.workprec(512):
        point = numeric.at(numeric.sample([*inputs, asked.scalar], (), 0, signs=False))
        point |= {name: arb(0) if name in zero else point[name] / 8 for name in inputs}
        x, y, s, t = (point[name] for name in inputs)
        exact = trace(formula.transformation, (x, y, s, t), lambda *_: arb(0), point[asked.scalar])
        return bool(abs(exact[RAY.index(formula.output)] - numeric.evaluate(tree, point)) < arb(2) ** -400)
