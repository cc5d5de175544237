"""Which artifacts a config needs, and for each a key: a hash of the code and the config that it depends on."""

import json
import shutil
import subprocess
from functools import cache, cached_property
from importlib.metadata import version
from pathlib import Path

from raymatrix.errors import InputError
from raymatrix.files import digest
from raymatrix.pipeline.artifacts import folder
from raymatrix.pipeline.config import Config
from raymatrix.resources import PACKAGE, ROOT

ENGINE = (
    *("errors.py", "files.py", "expressions", "series", "optics", "publish/formats/csv.py"),
    *("pipeline/config.py", "pipeline/stages/derive.py"),
)
PROOFS = ("proofs", "pipeline/stages/prove.py", "pipeline/stages/compare.py")
RENDERING = ("publish/formats", "publish/templates.py", "pipeline/stages/render.py")
EVERYTHING = ("__init__.py", "schema.py", "lenses", "publish", "pipeline", *ENGINE, *PROOFS)
TEX_PACKAGES = ("amsmath", "booktabs", "geometry", "graphicx", "hyperref", "longtable", "multicol")


@cache
def _file_hash(path: Path) -> str:
    try:
        return digest(path.read_bytes().replace(b"\r\n", b"\n"))
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None


def _key(*parts: object) -> str:
    return digest(json.dumps(parts, sort_keys=True).encode())[:16]


@cache
def code_hash(*names: str, root: Path = PACKAGE) -> str:
    """Of some files and folders. Editors' and Python's own files do not count."""
    paths = {path for name in names for path in (root / name, *(root / name).rglob("*")) if path.is_file()}
    kept = (p for p in paths if not p.name.startswith(".") and not p.name.endswith((".pyc", "~")))
    return _key({path.relative_to(root).as_posix(): _file_hash(path) for path in kept})


class Plan:
    def __init__(self, config: Config) -> None:
        self.config = config

    def folders(self, *stages: str) -> list[str]:
        return [place.as_posix() for place in self.keys if place.parts[1] in stages]

    def key(self, stage: str, name: str = "", order: object = "") -> str:
        return self.keys[folder(stage, name, order)]

    def compared(self, source: str) -> list[str]:
        """The proofs that a comparison waits for."""
        found = map(self.config.compared_with, self.config.sources[source].tables)
        return sorted({folder("proved", asked.subject, asked.basis.order).as_posix() for asked in found})

    @cached_property
    def keys(self) -> dict[Path, str]:
        config, keys = self.config, {}
        engine = _key(code_hash(*ENGINE), version("python-flint"))
        for subject, order in config.jobs:
            definition = {k: v for k, v in config.subjects[subject].items() if k not in ("orders", "print")}
            keys[folder("derived", subject, order)] = key = _key(engine, subject, definition, order)
            keys[folder("proved", subject, order)] = key = _key(key, code_hash(*PROOFS))
            template = code_hash("paper/table.tex.j2", root=ROOT)
            keys[folder("rendered", subject, order)] = _key(key, code_hash(*RENDERING), template)
        for name, source in config.sources.items():
            proofs = [keys[Path(place)] for place in self.compared(name)]
            keys[folder("compared", name)] = _key(proofs, [_file_hash(path) for path in source.files])
        code = code_hash(*EVERYTHING)
        for name, given in config.lenses.items():
            files = [given["file"], *given.get("catalogues", ()), *filter(None, [given.get("published")])]
            keys[folder("lenses", name)] = _key(code, given, [_file_hash(config.path(file)) for file in files])
        keys[folder("figures")] = _key(code, [keys[folder("compared", name)] for name in config.sources])
        settings = {name: value for name, value in config.data.items() if name != "pdf"}
        whole = _key(list(keys.values()), settings, code_hash("paper", root=ROOT))
        return keys | {folder(stage): whole for stage in ("edition", "document", "site", "pdf")}

    @cached_property
    def makes_pdf(self) -> bool:
        """Whether the PDF is wanted, and pdflatex is there with the packages that it needs."""
        if not (self.config.wants_pdf and shutil.which("pdflatex") and shutil.which("kpsewhich")):
            return False
        packages = [f"{name}.sty" for name in TEX_PACKAGES]
        return subprocess.run(["kpsewhich", *packages], capture_output=True).returncode == 0
