"""The page that browses every table. Its data are scripts, which load from a disk as well as from a server."""

import json
from collections.abc import Mapping

from raymatrix.publish.edition.citation import bibtex, reference
from raymatrix.publish.edition.manifest import Edition, highest
from raymatrix.publish.formats import csv
from raymatrix.publish.templates import render
from raymatrix.resources import ROOT

_ASSETS = ("style.css", "browser.js", "typeset.js")
_PLACEHOLDER = "COEFFICIENTID"


def _script(function: str, *arguments: object) -> str:
    return f"{function}({', '.join(json.dumps(a, separators=(',', ':')) for a in arguments)});\n"


def browser(edition: Edition, typeset: Mapping[str, str]) -> dict[str, str]:
    """`typeset` holds the LaTeX of each coefficient that is not zero, by id."""
    files = {name: (ROOT / "paper" / "site" / name).read_text("utf-8") for name in _ASSETS}
    tables = []
    for number, table in enumerate(highest(edition.tables)):
        rows = [
            (row["id"].split("/", 2)[2], row["monomial"], row["coefficient"], typeset.get(row["id"], "0"))
            for row in csv.records(edition.path(table.path))
        ]
        files[f"data/{number}.js"] = _script("receiveRows", number, rows)
        tables.append({key: getattr(table, key) for key in ("subject", "transformation", "basis", "order", "name")})
    index = {
        "tables": tables,
        "errata": {row["id"]: row for row in csv.records(edition.path("errata.csv"))},
        "reference": reference(edition.imprint),
        "bibtex": bibtex(edition.imprint, _PLACEHOLDER).split(_PLACEHOLDER),
    }
    files["data/index.js"] = _script("start", index)
    return {**files, "tables.html": render("site/tables.html", imprint=edition.imprint)}
