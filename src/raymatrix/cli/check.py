"""raymatrix check"""

import logging
import sys
from argparse import Namespace
from collections import Counter

from raymatrix.cli.arguments import pairs
from raymatrix.cli.progress import working
from raymatrix.optics.request import chosen
from raymatrix.optics.surfaces import read_values
from raymatrix.proofs.printed.check import COLUMNS, check
from raymatrix.proofs.printed.verdicts import Verdict
from raymatrix.publish.formats import csv
from raymatrix.publish.formats.json import dumps
from raymatrix.publish.formats.text import aligned, title

_log = logging.getLogger("raymatrix")


def run(arguments: Namespace) -> int:
    with working("checking"):
        subject = chosen(arguments.subject, arguments.sag, arguments.implicit)
        values = read_values(pairs("--set", arguments.set))
        checked = check(arguments.file, subject, arguments.of, arguments.basis, values)
    for note in checked.notes:
        _log.info("%s", note)
    rows, verdicts = checked.rows(), Counter(cell.verdict for cell in checked.cells)
    rounded = f", {verdicts[Verdict.ROUNDED]} rounded" if verdicts[Verdict.ROUNDED] else ""
    total = (
        f"{verdicts[Verdict.AGREES]} of {len(rows)} cells agree{rounded}, {verdicts[Verdict.DIFFERS]} wrong: "
        f"{title(checked.table)}"
    )
    if arguments.format == "text":
        lines = [
            (
                row["id"],
                row["monomial"],
                row["verdict"],
                _values(row["verdict"], row["given"], row["correct"]),
            )
            for row in rows
        ]
        print(f"{aligned([('id', 'monomial', 'verdict', 'right value'), *lines])}\n\n{total}")
    else:
        print(total, file=sys.stderr)
        safe = ((row | {key: csv.formula(row[key]) for key in ("given", "correct")}).values() for row in rows)
        sys.stdout.write(csv.lines(COLUMNS, safe) if arguments.format == "csv" else dumps(rows))
    return int(verdicts[Verdict.DIFFERS] > 0)


def _values(verdict: str, given: str, correct: str) -> str:
    return correct if verdict == Verdict.AGREES else f"{correct}, not {given}"
