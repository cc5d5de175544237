"""Reading users' files as they are really saved, and writing ours so that none is ever half there."""

import codecs
import hashlib
import logging
import os
import re
from pathlib import Path
from typing import Any

from raymatrix.errors import InputError, quoted

MEGABYTE = 2**20
MAX_YAML_BYTES = 2 * MEGABYTE
MAX_YAML_NODES = 200_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_log = logging.getLogger("raymatrix")


def read_text(path: Path, limit: int) -> str:
    """The text of a file of at most `limit` bytes, in UTF-8, -16, -32 or Windows-1252, with LF line ends."""
    try:
        with path.open("rb") as stream:
            data = stream.read(limit + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    if len(data) > limit:
        raise InputError(f"{path}: is larger than the limit of {limit // MEGABYTE} MB")
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise InputError(f"{path}: byte {error.start} is not valid {encoding}; is it cut short?") from None
        text = data.decode("cp1252", errors="replace")
        _log.info("%s is not UTF-8, so it is read as Windows-1252; if names look wrong, save it as UTF-8", path)
    text = text.rstrip("\0\x1a")
    if "\0" in text:
        raise InputError(f"{path}: is not a text file; save or export it as text")
    return re.sub(r"\r+\n|\r", "\n", text.replace("\ufeff", ""))


def _encoding(data: bytes) -> str:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    head = data[:400]
    for name, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if high_bytes.count(0) > len(head) / 4:
            return name
    return "utf-8"


def read_yaml(path: Path) -> Any:
    """A YAML file as dicts, lists and strings.

    Every scalar stays the text that was typed, so `1.10`, `1e-6` and `NO` mean what the reader of that key
    says they mean. A key given twice is an error.
    """
    import yaml

    budget = iter(range(MAX_YAML_NODES))

    def plain(node: yaml.Node) -> Any:
        if next(budget, None) is None:
            raise InputError(f"{path}: holds more than {MAX_YAML_NODES} values")
        if isinstance(node, yaml.SequenceNode):
            return [plain(item) for item in node.value]
        if not isinstance(node, yaml.MappingNode):
            return node.value
        mapping = {}
        for key, value in node.value:
            place = f"{path}, line {key.start_mark.line + 1}"
            if not isinstance(key, yaml.ScalarNode):
                raise InputError(f"{place}: a key must be a plain word")
            if key.value in mapping:
                raise InputError(f"{place}: {quoted(key.value)} is given twice")
            mapping[key.value] = plain(value)
        return mapping

    text = re.sub(r"(?m)[ \t]+$", "", read_text(path, MAX_YAML_BYTES).replace("\xa0", " "))
    try:
        root = yaml.compose(text, Loader=yaml.BaseLoader)
        return None if root is None else plain(root)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        hint = "; indent with spaces, not tabs" if "\\t" in str(error.problem) else ""
        raise InputError(f"{path}, line {line}: not valid YAML: {error.problem}{hint}") from None
    except yaml.YAMLError as error:
        raise InputError(f"{path}: not valid YAML: {str(error).splitlines()[0]}") from None
    except RecursionError:
        raise InputError(f"{path}: is nested too deeply") from None


def walk(folder: Path) -> list[str]:
    """The files and links under a folder, by their paths from it."""
    paths = (path for path in folder.rglob("*") if path.is_symlink() or not path.is_dir())
    return sorted(path.relative_to(folder).as_posix() for path in paths)


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def write(path: Path, content: str | bytes) -> None:
    """Write a file whole or not at all; text as UTF-8 with LF."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        draft.write_bytes(content.encode() if isinstance(content, str) else content)
        draft.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        draft.unlink(missing_ok=True)
