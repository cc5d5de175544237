"""The edition's CSV files as a Frictionless Data Package."""

from collections.abc import Mapping
from typing import Any

from raymatrix.files import digest
from raymatrix.publish.edition.imprint import METHOD, Imprint
from raymatrix.publish.formats.json import dumps

_INTEGERS = ("j", "k", "l", "m", "order", "coefficients", "samples")
_TEXTS = ("surface", "quantity", "output", "monomial", "name")


def datapackage(imprint: Imprint, files: Mapping[str, bytes]) -> str:
    data = {
        "name": "raymatrix-tables",
        "title": imprint.title,
        "version": imprint.version,
        "licenses": [{"name": imprint.license}] if imprint.license else None,
        "contributors": [{"title": author, "role": "author"} for author in imprint.authors],
        "sources": [{"title": f"J. B. Almeida, {METHOD['title']}", "path": f"https://doi.org/{METHOD['doi']}"}],
        "resources": [_resource(name, content) for name, content in files.items() if name.endswith(".csv")],
    }
    return dumps({key: value for key, value in data.items() if value})


def _resource(path: str, content: bytes) -> dict[str, Any]:
    def kind(column: str) -> str:
        numeric = path.startswith("lenses/") and column not in _TEXTS
        return "integer" if column in _INTEGERS else "number" if numeric else "string"

    columns = content[: content.index(b"\n")].decode().split(",")
    return {
        "name": path.removesuffix(".csv").lower(),
        "path": path,
        "format": "csv",
        "encoding": "utf-8",
        "bytes": len(content),
        "hash": f"sha256:{digest(content)}",
        "dialect": {"delimiter": ","},
        "schema": {"fields": [{"name": column, "type": kind(column)} for column in columns]},
    }
