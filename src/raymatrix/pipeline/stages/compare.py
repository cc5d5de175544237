"""Compare one printed source with the proved tables."""

import json
from dataclasses import asdict, replace
from typing import Any

from raymatrix.expressions.parser import parse
from raymatrix.optics.expansion import Expansion
from raymatrix.optics.maps import truncated
from raymatrix.optics.request import Request
from raymatrix.pipeline.artifacts import Files
from raymatrix.pipeline.config import Config
from raymatrix.pipeline.stages.derive import derived
from raymatrix.proofs.printed.review import Reviewed, review
from raymatrix.proofs.residual import error_curve

SIZES = [10 ** (-n / 4) for n in range(3, 17)]


def run(config: Config, name: str) -> Files:
    source = config.sources[name]
    requests = map(config.compared_with, source.tables)
    tables = [(asked, truncated(derived(asked), t.order)) for asked, t in zip(requests, source.tables, strict=True)]
    cells = review(source, tables)
    curves = [curve for asked, table in tables if (curve := _curves(asked, table, cells))]
    return {"facts.json": json.dumps({"cells": list(map(asdict, cells)), "curves": curves})}


def _curves(asked: Request, table: Expansion, cells: list[Reviewed]) -> dict[str, Any] | None:
    """The error against the ray's size, with and without the table's errata; None if it has none."""
    errata = {cell.id: cell.printed for cell in cells if cell.cause}
    wrong = {cell: asked.filled(parse(errata[table.id(cell)])) for cell in table if table.id(cell) in errata}
    if not wrong:
        return None
    printed = replace(table, coefficients={**table.coefficients, **wrong})
    return {
        "title": f"{table.subject}, {table.transformation.replace('_', ' ')}, order {table.basis.order}",
        "sizes": SIZES,
        "printed": error_curve(asked, printed, SIZES),
        "corrected": error_curve(asked, table, SIZES),
    }
