"""Gather the edition: exactly the files that tables/ must hold."""

from collections.abc import Iterator
from typing import Any

from raymatrix.errors import VerificationError
from raymatrix.files import digest
from raymatrix.pipeline.artifacts import Files, encoded, facts, folder, load
from raymatrix.pipeline.config import Config
from raymatrix.pipeline.stages.derive import listings
from raymatrix.proofs.identities import PREFIX
from raymatrix.publish.edition import manifest
from raymatrix.publish.edition.citation import cff, reference
from raymatrix.publish.edition.datapackage import datapackage
from raymatrix.publish.edition.manifest import Edition, Listing, highest
from raymatrix.publish.escape import markdown_text
from raymatrix.publish.formats import csv
from raymatrix.publish.templates import render


def run(config: Config) -> Files:
    files: dict[str, str | bytes] = {".gitattributes": "* -text\n"}
    tables, proofs = [], []
    for subject, order in config.jobs:
        made = load(folder("derived", subject, order)) | load(folder("rendered", subject, order))
        files |= {f"{subject}/order-{order}/{n}": content for n, content in made.items() if n != "facts.json"}
        proved = facts(folder("proved", subject, order))
        for name, listing in listings(subject, order).items():
            tables.append(listing)
            proofs.append(proved[name])
    files["proofs.csv"] = csv.lines(
        ("table", "coefficients", "samples", "error_order", "identities"),
        _proofs(tables, proofs, encoded(files)),
    )
    files |= _comparisons(config)
    for lens in config.lenses:
        made = load(folder("lenses", lens))
        files |= {f"lenses/{lens}/{name}": content for name, content in made.items() if name.endswith(".csv")}
    files["raymatrix.sty"] = _package(config, tables, encoded(files))
    files["CITATION.cff"] = cff(config.imprint)
    files["README.md"] = render("edition.md", reference=markdown_text(reference(config.imprint)))
    files["datapackage.json"] = datapackage(config.imprint, encoded(files))
    hashes = {name: digest(content) for name, content in encoded(files).items()}
    sources = {name: source.citation for name, source in config.sources.items()}
    edition = Edition(folder("edition"), config.imprint, tuple(tables), sources, hashes)
    return {**files, manifest.NAME: edition.manifest()}


def typeset(config: Config) -> dict[str, str]:
    """The LaTeX of every coefficient that is not zero, by id."""
    places = (folder("rendered", subject, config.orders(subject)[-1]) for subject in config.subjects)
    return {name: written for place in places for name, written in facts(place).items()}


def _proofs(tables: list[Listing], proofs: list[Any], files: dict[str, bytes]) -> Iterator[tuple[object, ...]]:
    """Adds the last identity: each table is, row for row, the start of the one of highest order."""
    tops = {top.family: top for top in highest(tables)}
    for table, proof in zip(tables, proofs, strict=True):
        top, identities = tops[table.family], proof["identities"]
        if top != table:
            if extra := set(files[table.path].splitlines()) - set(files[top.path].splitlines()):
                raise VerificationError(f"{table.path} is not the start of {top.path}: {min(extra).decode()}")
            identities = [*identities, f"{PREFIX} order {top.order}"]
        yield table.name, table.coefficients, proof["samples"], proof["error_order"], "; ".join(identities)


def _comparisons(config: Config) -> dict[str, str]:
    files, errata = {}, []
    for source in config.sources:
        cells = [
            cell | {key: csv.formula(cell[key]) for key in ("printed", "correct")}
            for cell in facts(folder("compared", source))["cells"]
        ]
        columns = ("id", "table", "monomial", "printed", "correct", "verdict", "cause")
        files[f"comparison/{source}.csv"] = csv.lines(columns, ([cell[c] for c in columns] for cell in cells))
        errata += [(c["id"], source, c["printed"], c["correct"], c["cause"]) for c in cells if c["cause"]]
    return {**files, "errata.csv": csv.lines(("id", "source", "printed", "correct", "cause"), errata)}


def _package(config: Config, tables: list[Listing], files: dict[str, bytes]) -> str:
    """The LaTeX package. Of the zeros it holds only the rule for which ids exist."""
    outputs = []
    for table in highest(tables):
        rows = [line.split(",") for line in files[table.path].decode().splitlines()[1:]]
        even = any(sum(map(int, row[3:7])) == 2 for row in rows)
        rule = "complex" if table.basis == "complex" else "any" if even else "odd"
        outputs += [(name, table.order, rule) for name in dict.fromkeys(row[0].rsplit("/", 1)[0] for row in rows)]
    return render("raymatrix.sty", imprint=config.imprint, outputs=outputs, coefficients=typeset(config))
