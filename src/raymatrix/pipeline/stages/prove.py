"""Prove the tables of one subject and order, by ray trace and by identities."""

import json
from math import inf

from raymatrix.pipeline.artifacts import Files
from raymatrix.pipeline.config import Config
from raymatrix.pipeline.stages.derive import derived, file_name
from raymatrix.proofs.identities import identities
from raymatrix.proofs.residual import prove


def run(config: Config, subject: str, order: str) -> Files:
    tables = [(asked, derived(asked)) for asked in config.requests(subject, int(order))]
    traced = [prove(asked, table).error_orders for asked, table in tables]
    found = {}
    for (asked, _), orders in zip(tables, traced, strict=True):
        siblings = {t.transformation: t for other, t in tables if other.basis.kind == asked.basis.kind}
        found[file_name(asked)] = {
            "samples": len(orders),
            "error_order": "none" if min(orders) == inf else round(min(orders)),
            "identities": identities(asked, siblings),
        }
    return {"facts.json": json.dumps(found)}
