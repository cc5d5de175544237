"""Judging a file of coefficients against the table that geometry gives."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from raymatrix.errors import InputError, located, quoted
from raymatrix.expressions.text import text
from raymatrix.expressions.tree import Expression
from raymatrix.optics.basis import Basis, Kind
from raymatrix.optics.derive import derive
from raymatrix.optics.expansion import Cell, Expansion
from raymatrix.optics.request import OF_SPACE, OF_SURFACES, Request, request
from raymatrix.optics.surfaces import Surface
from raymatrix.proofs.printed.monomials import as_exponents, hinted_kind, output_letter, read_monomial
from raymatrix.proofs.printed.sheet import Entry, read_sheet
from raymatrix.proofs.printed.verdicts import Judged, judge
from raymatrix.proofs.residual import prove

COLUMNS = ("line", "id", "monomial", "verdict", "given", "correct")


@dataclass(frozen=True)
class Checked:
    """`notes` tells of whatever in the file was not judged."""

    table: Expansion
    cells: list[Judged]
    notes: list[str]

    def rows(self, written: Callable[[Expression], Any] | None = None) -> list[dict[str, Any]]:
        """By default as text, with each given value as it was typed."""
        table = self.table
        rows = (
            (
                c.line,
                table.id(c.cell),
                table.basis.name(c.cell[1]),
                c.verdict.value,
                written(c.given) if written else c.typed,
                (written or text)(c.correct),
            )
            for c in self.cells
        )
        return [dict(zip(COLUMNS, row, strict=True)) for row in rows]


def check(
    path: Path,
    subject: str | Surface,
    transformation: str,
    basis: str | None = None,
    values: Mapping[str, Expression] | None = None,
) -> Checked:
    """The order is the highest in the file; unless it is given, the basis is the one that the file uses."""
    first = request(subject, transformation, 1, basis, values)
    entries, notes = _wanted(path, read_sheet(path), transformation)
    probe = request(subject, transformation, 1, basis or _kind(entries, first.basis.kind), values)
    cells = cells_of(path, entries, probe)
    order, line = max((sum(cell[1]), entry.line) for cell, entry in zip(cells, entries, strict=True))
    with located(f"{path}, line {line}"):
        asked = request(subject, transformation, max(order, 1), probe.basis.kind, values)
    table = derive(asked)
    prove(asked, table)
    return Checked(table, compare(path, entries, cells, asked, table), notes)


def compare(
    path: Path, entries: Sequence[Entry], cells: Sequence[Cell], asked: Request, table: Expansion
) -> list[Judged]:
    judged = []
    for entry, cell in zip(entries, cells, strict=True):
        with located(f"{path}, line {entry.line}"):
            judged.append(judge(asked, table, entry.line, cell, entry.coefficient))
    return judged


def cells_of(path: Path, entries: Iterable[Entry], asked: Request) -> list[Cell]:
    cells = []
    for entry in entries:
        with located(f"{path}, line {entry.line}"):
            cells.append((_output(entry, asked), _monomial(entry, asked.basis)))
    return cells


def _wanted(path: Path, entries: list[Entry], transformation: str) -> tuple[list[Entry], list[str]]:
    """The entries that hold a coefficient of this transformation, and notes on the others."""
    outputs = {entry.column: entry.output for entry in entries if entry.column == entry.output}
    aside = [
        heading for heading in outputs if not output_letter(heading) or _named_in(heading) not in (None, transformation)
    ]
    notes = [f"column {quoted(heading)} is not an output of {transformation}; left out" for heading in aside]
    kept = [entry for entry in entries if entry.column not in aside]
    if empty := [entry.line for entry in kept if not entry.coefficient]:
        notes.append(f"{len(empty)} empty cells are not judged, the first on line {empty[0]}")
    if not (kept := [entry for entry in kept if entry.coefficient]):
        raise InputError(
            f"{path}: holds no coefficients. Put them under the heading 'coefficient', or under the name of "
            "their output, such as S or x"
        )
    return kept, notes


def _named_in(heading: str) -> str | None:
    words = heading.lower().replace(" ", "_")
    return next((name for name in (*OF_SURFACES, *OF_SPACE) if words.startswith(name)), None)


def _id_parts(entry: Entry) -> list[str]:
    """Subject, transformation, output and exponents; all empty if the file's ids are not ours."""
    parts = entry.id.split("/")
    return parts if len(parts) == 4 and as_exponents(parts[3]) else [""] * 4


def _kind(entries: Sequence[Entry], default: Kind) -> Kind:
    """By what the monomials prove; failing that by the letters' case, or by what the exponents allow."""
    texts = {text for entry in entries for text in (*entry.monomials, _id_parts(entry)[3]) if text}
    outputs = {output_letter(entry.output or _id_parts(entry)[2]) or "" for entry in entries}
    hints = {hinted_kind(text) for text in texts | outputs}
    if "complex" in hints or "real" in hints or default == "real":
        return "complex" if "complex" in hints else "real"
    if words := "".join(text for text in texts if not as_exponents(text)):
        return "real" if words.islower() else "complex"
    axial = all(j - k + i - m == 1 for j, k, i, m in filter(None, map(as_exponents, texts)))
    in_cells = any(entry.output != entry.column for entry in entries)
    if in_cells and any(outputs):
        return "real" if "".join(outputs).islower() else "complex"
    return "complex" if axial else "real"


def _output(entry: Entry, asked: Request) -> str:
    _, named, in_id, _ = _id_parts(entry)
    if named and named.lower() != asked.transformation:
        raise InputError(f"its id is one of {quoted(named)}, but {asked.transformation} is being checked")
    typed = [text for text in (entry.output, in_id) if text]
    if not typed and len(asked.outputs) == 1:
        return asked.outputs[0]
    letters = {(output_letter(text) or "").lower() for text in typed}
    for output in asked.basis.outputs:
        if letters == {output.lower()}:
            return output
    found = f"the output is given as {' and '.join(map(quoted, typed))}" if typed else "no output is named"
    raise InputError(f"{found}; an 'output' column must hold one of {', '.join(asked.outputs)}")


def _monomial(entry: Entry, basis: Basis) -> tuple[int, ...]:
    texts = [text for text in (*entry.monomials, _id_parts(entry)[3]) if text]
    found = {read_monomial(text, basis) for text in texts}
    if len(found) != 1:
        cause = f"names different monomials: {', '.join(map(quoted, texts))}" if found else "has no monomial"
        raise InputError(f"this row {cause}")
    return found.pop()
