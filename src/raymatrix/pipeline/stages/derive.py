"""Derive one subject to one order: a CSV for each transformation."""

import json
from dataclasses import asdict
from math import inf

from raymatrix.expressions.text import text
from raymatrix.optics.derive import derive
from raymatrix.optics.expansion import Expansion
from raymatrix.optics.request import Request
from raymatrix.pipeline.artifacts import Files, facts, folder
from raymatrix.pipeline.config import Config
from raymatrix.publish.edition.manifest import Listing
from raymatrix.publish.formats import csv


def file_name(asked: Request) -> str:
    return f"{asked.transformation}.{asked.basis.kind}.csv"


def run(config: Config, subject: str, order: str) -> Files:
    files, listed = {}, {}
    for asked in config.requests(subject, int(order)):
        table = derive(asked)
        files[file_name(asked)] = csv.write(table)
        listing = Listing(
            subject,
            asked.transformation,
            asked.basis.order,
            asked.basis.kind,
            len(table),
            text(asked.surface.equation) if asked.surface else "",
            {name: "inf" if value == inf else text(value) for name, value in asked.values.items()},
            tuple(map(text, table.assumptions)),
        )
        listed[file_name(asked)] = asdict(listing)
    return {**files, "facts.json": json.dumps(listed)}


def listings(subject: str, order: int) -> dict[str, Listing]:
    """What was derived, by file name."""
    return {name: Listing.of(item) for name, item in facts(folder("derived", subject, order)).items()}


def derived(asked: Request) -> Expansion:
    """A table read back from its CSV, so that what is proved and printed is the text that is published."""
    place = asked.subject, asked.basis.order
    return listings(*place)[file_name(asked)].read(folder("derived", *place) / file_name(asked))
