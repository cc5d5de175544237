"""Cached results. Each is a folder under build/ with a seal, which lists its files' hashes and is written last."""

import json
import logging
import shutil
from collections.abc import Mapping
from itertools import count
from pathlib import Path
from typing import Any, TypeAlias

from raymatrix.errors import VerificationError
from raymatrix.files import digest, walk, write

Files: TypeAlias = Mapping[str, str | bytes]
BUILD = Path("build")
SET_ASIDE = BUILD / "set-aside"
SEAL = ".seal"
_OURS = (SEAL, ".snakemake_timestamp", ".part")
_log = logging.getLogger("raymatrix")


def folder(stage: str, name: str = "", order: object = "") -> Path:
    return BUILD / stage / name / (f"order-{order}" if order else "")


def encoded(files: Files) -> dict[str, bytes]:
    return {name: data.encode() if isinstance(data, str) else data for name, data in sorted(files.items())}


def store(place: Path, files: Files, key: str) -> None:
    """`key` stands for the code and the config that made the files."""
    contents = encoded(files)
    for name, content in contents.items():
        write(place / name, content)
    write(place / SEAL, json.dumps({"key": key, "files": {n: digest(c) for n, c in contents.items()}}))


def _seal(place: Path) -> tuple[str, dict[str, str]]:
    try:
        seal = json.loads((place / SEAL).read_bytes())
        return seal["key"], dict(seal["files"])
    except (OSError, ValueError, KeyError, TypeError):
        return "", {}


def load(place: Path) -> dict[str, bytes]:
    """An artifact's files, as they were stored."""
    key, hashes = _seal(place)
    contents = {name: (place / name).read_bytes() for name in hashes if (place / name).is_file()}
    if not key or {name: digest(content) for name, content in contents.items()} != hashes:
        raise VerificationError(f"{place} was damaged during this run; run it again, and it will be rebuilt")
    return contents


def facts(place: Path) -> Any:
    """The data that a stage hands on beside its files."""
    return json.loads(load(place)["facts.json"])


def sweep(keys: Mapping[Path, str]) -> None:
    """Remove each artifact that is unfinished, damaged or made by other code, so that Snakemake makes it again."""
    for place, wanted in keys.items():
        key, hashes = _seal(place)
        for name in walk(place) if key else ():
            if name not in hashes and not name.endswith(_OURS):
                set_aside(place / name, "was not written by the workflow")
                (place / name).unlink()
        try:
            if key == wanted and load(place):
                continue
        except VerificationError:
            _log.warning("%s is damaged; making it again", place)
        if place.exists():
            shutil.rmtree(place)


def set_aside(path: Path, reason: str) -> None:
    """Keep a copy of a file that is someone else's work."""
    kept = next(place for n in count(1) if not (place := SET_ASIDE / f"{n}-{path.name}").exists())
    kept.parent.mkdir(parents=True, exist_ok=True)
    shutil.copy2(path, kept, follow_symlinks=False)
    _log.warning("%s %s; it is kept as %s", path, reason, kept)
