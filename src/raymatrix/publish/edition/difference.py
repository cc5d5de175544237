"""How two editions differ mathematically, and which step in version that takes."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from raymatrix.errors import InputError, VerificationError, located
from raymatrix.expressions.parser import parse
from raymatrix.proofs.printed.verdicts import same
from raymatrix.publish.edition.manifest import Edition
from raymatrix.publish.formats import csv

MAJOR, MINOR = 0, 1
SHOWN = 8


@dataclass(frozen=True)
class Difference:
    """By id, and for whole tables by path. A coefficient that is only written differently is no difference."""

    changed: dict[str, tuple[str, str]]
    dropped: list[str]
    added: list[str]

    @property
    def step(self) -> int | None:
        """Which number of the version must grow."""
        return MAJOR if self.changed or self.dropped else MINOR if self.added else None

    def lines(self) -> list[str]:
        return [
            *(f"changed {name}: {old} -> {new}" for name, (old, new) in self.changed.items()),
            *(f"dropped {name}" for name in self.dropped),
            *(f"added {name}" for name in self.added),
        ]


def coefficients(path: Path) -> dict[str, str]:
    rows = csv.records(path)
    if rows and not {"id", "coefficient"} <= set(rows[0]):
        raise InputError(f"{path}: has no id and coefficient columns")
    return {row["id"]: row["coefficient"] for row in rows}


def difference(old: Mapping[str, Path], new: Mapping[str, Path]) -> Difference:
    """Between two sets of tables, each by its path in its edition."""
    before, after = _by_id(old), _by_id(new)
    changed = {}
    for name in filter(after.__contains__, before):
        for a, b in ((a, b) for a in before[name] for b in after[name] if a != b):
            with located(name):
                if not same(parse(a, csv.MAX_BYTES), parse(b, csv.MAX_BYTES)):
                    changed[name] = a, b
    return Difference(
        changed,
        [*_absent(old, new), *_absent(before, after)],
        [*_absent(new, old), *_absent(after, before)],
    )


def _absent(names: Iterable[str], other: Mapping[str, object]) -> list[str]:
    return [name for name in names if name not in other]


def _by_id(tables: Mapping[str, Path]) -> dict[str, dict[str, None]]:
    """Each id's texts in all orders; there is one, unless a file was edited."""
    found: dict[str, dict[str, None]] = {}
    for path in tables.values():
        for name, written in coefficients(path).items():
            found.setdefault(name, {})[written] = None
    return found


def table_paths(edition: Edition) -> dict[str, Path]:
    return {table.path: edition.folder / table.path for table in edition.tables}


def stepped(version: tuple[int, ...], step: int) -> tuple[int, ...]:
    return (*version[:step], version[step] + 1, *(0,) * (2 - step))


def check_version(old: Edition, new: Edition) -> None:
    """Refuse to replace a released edition unless the version says how much has changed."""
    was, now = old.imprint, new.imprint
    if was.numbers[MAJOR] == 0 or now.numbers >= stepped(was.numbers, MAJOR):
        return
    elsewhere = "For an edition of your own, use another folder: raymatrix build DIR --config FILE"
    if now.numbers < was.numbers:
        raise VerificationError(
            f"{old.folder} holds edition {was.version}, and version {now.version} comes before it. {elsewhere}"
        )
    before, after = table_paths(old), table_paths(new)
    unchanged = {name for name in before if name in after and old.files.get(name) == new.files.get(name)}
    if unchanged == set(before) == set(after):
        return
    released = {name: after[name] if name in unchanged else old.path(name) for name in before}
    found = difference(released, after)
    if found.step is not None and now.numbers < (needed := stepped(was.numbers, found.step)):
        lines = found.lines()
        more = [f"and {len(lines) - SHOWN} more"] * (len(lines) > SHOWN)
        raise VerificationError(
            "\n  ".join([f"the tables are not those of the released edition {was.version}:", *lines[:SHOWN], *more])
            + f"\n{old.folder} is left as it was. To publish them, set edition.version to "
            f"{'.'.join(map(str, needed))} in the config. {elsewhere}"
        )
