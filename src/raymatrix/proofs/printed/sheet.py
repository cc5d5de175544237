"""A CSV of monomials and coefficients, as people and spreadsheets save it, cut into cells of text."""

import csv
import io
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from raymatrix.errors import InputError, quoted
from raymatrix.expressions.tokens import plain
from raymatrix.files import MEGABYTE, read_text

MAX_BYTES = 64 * MEGABYTE
MAX_LINES = 1_100_000  # more than a spreadsheet holds
MAX_CELL = 1_000_000
MAX_TITLE_ROWS = 50

_ROLES = {
    "id": "id",
    "output": "output",
    **dict.fromkeys(("monomial", "monomials", "term", "exponents", "jklm"), "monomial"),
    **dict.fromkeys(("coefficient", "coefficients", "coeff", "coef", "value"), "coefficient"),
    **{letter: letter for letter in "jklm"},
}
_THOUSANDS = re.compile(r"(?<![\d.,])[1-9]\d{0,2},\d{3}(?![\deE])")


class Entry(NamedTuple):
    """One coefficient as typed. `column` is its column's heading; `id` and `output` may be empty."""

    line: int
    column: str
    id: str
    output: str
    monomials: tuple[str, ...]  # each way in which the row names its monomial
    coefficient: str


def read_sheet(path: Path) -> list[Entry]:
    """The entries of a long table (a `coefficient` column) or a wide one (a column for each output)."""
    text = read_text(path, MAX_BYTES)
    csv.field_size_limit(max(csv.field_size_limit(), MAX_CELL))
    if text.count("\n") > MAX_LINES:
        raise InputError(f"{path}: has more than the limit of {MAX_LINES} lines")
    delimiter, start, header = _header(path, text)
    roles = {role: i for i, heading in enumerate(header) if (role := _role(heading))}
    if twice := [h for i, h in enumerate(header) if (r := _role(h)) and roles[r] != i and r != "monomial"]:
        raise InputError(f"{path}, line {start}: there are two {quoted(twice[0])} columns; keep one")
    naming = [i for i, heading in enumerate(header) if _role(heading) == "monomial"]
    others = [i for i, heading in enumerate(header) if heading and not _role(heading)]
    columns = [roles["coefficient"]] if "coefficient" in roles else others
    entries = []
    for line, row in _rows(path, text, delimiter):
        if line <= start or row == header or row[0].startswith("# "):
            continue
        place = f"{path}, line {line}"
        if any(row[len(header) :]):
            raise InputError(f"{place}: has more cells than the header; quote a cell that holds {delimiter!r}")
        row += [""] * (len(header) - len(row))
        cell = {role: row[i] for role, i in roles.items()}
        exponents = [_exponent(cell.get(letter, ""), place) for letter in "jklm"]
        monomials = [row[i] for i in naming] + [".".join(e or "0" for e in exponents) * any(exponents)]
        for i in columns:
            output = cell.get("output", "") if "coefficient" in roles else header[i]
            coefficient = _formula(row[i], delimiter, place)
            named = tuple(filter(None, monomials))
            entries.append(Entry(line, header[i], cell.get("id", ""), output, named, coefficient))
    if any(re.search("[A-Za-z]", name) for entry in entries for name in entry.monomials):
        # Among words, 1 is the constant term; among digits it is 0001, cut short by a spreadsheet.
        return [
            entry._replace(monomials=tuple("0000" if m == "1" else m for m in entry.monomials)) for entry in entries
        ]
    return entries


def _exponent(cell: str, place: str) -> str:
    """A whole number, in whichever number format a spreadsheet shows it."""
    match = re.fullmatch(r"([0-9]{1,3}(?:[.,][0-9]{1,20})?(?:[eE]\+?0?[01])?)?", cell)
    if not match or (cell and not (value := float(cell.replace(",", "."))).is_integer()):
        raise InputError(f"{place}: the exponent {quoted(cell)} must be a whole number")
    return cell and str(int(value))


def _role(heading: str) -> str | None:
    return _ROLES.get(heading.lower().rstrip(":"))


def _header(path: Path, text: str) -> tuple[str, int, list[str]]:
    """The separator, and the line and cells of the first row that names the monomials' column and another."""
    for number, line in enumerate(text.split("\n", MAX_TITLE_ROWS)[:MAX_TITLE_ROWS], 1):
        for delimiter in ",;\t|":
            row = next((row for _, row in _rows(path, line[:MAX_CELL], delimiter, strict=False)), [])
            roles = [_role(heading) for heading in row if heading]
            named = "monomial" in roles or "id" in roles or set("jklm") <= set(roles)
            if named and (None in roles or "coefficient" in roles):
                return delimiter, number, row[: max(i for i, heading in enumerate(row) if heading) + 1]
    raise InputError(
        f"{path}: no header row found in the first {MAX_TITLE_ROWS} lines. It needs a 'monomial' column (or "
        "'j', 'k', 'l' and 'm'), and a 'coefficient' column or one column for each output"
    )


def _rows(path: Path, text: str, delimiter: str, strict: bool = True) -> Iterator[tuple[int, list[str]]]:
    """The rows that are not empty, each with the line on which it starts."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for row in reader:
            cells = [" ".join(cell.replace("\u200b", "").split()) for cell in row]
            if strict and any(cell.count("\n") > 1 and delimiter in cell for cell in row) and line > 1:
                raise InputError(f"{path}, line {line}: a quotation mark is not closed")
            if any(cells):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{path}, line {line}: not valid CSV: {error}") from None


def _formula(cell: str, delimiter: str, place: str) -> str:
    """A cell without a spreadsheet's marks, and with a point for a decimal comma."""
    cell = re.sub(r"""^="(.*)"$|^['=]""", r"\1", plain(cell)).strip()
    if delimiter != ";" and (match := _THOUSANDS.search(cell)):
        raise InputError(
            f"{place}: {match[0]} is ambiguous; write {match[0].replace(',', '.')} or {match[0].replace(',', '')}"
        )
    return re.sub(r"(?<=\d),(?=\d)", ".", cell)
