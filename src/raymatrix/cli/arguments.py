"""The command line's grammar."""

from argparse import SUPPRESS, Action, ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from raymatrix.errors import InputError, quoted
from raymatrix.publish.formats import FORMATS

_SUBJECTS = "space, plane, sphere, conic, asphere, cylinder, torus, biconic or freeform"
_TRANSFORMATIONS = (
    "forward_offset, refraction, backward_offset or surface; for space: translation, pupil, to_slopes or from_slopes"
)
_PAIRS: dict[str, Any] = {"nargs": "+", "action": "extend", "default": []}


class _Version(Action):
    def __call__(self, parser: ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version

        print("raymatrix", version("raymatrix"))
        parser.exit()


def parse(argv: Sequence[str]) -> Namespace:
    """`build` keeps the options that it does not know in `passed`, for Snakemake."""
    words = list(argv)
    for i in range(len(words) - 2, -1, -1):  # a formula may start with a minus sign
        if words[i] in ("--sag", "--implicit") and not words[i + 1].startswith("--"):
            words[i : i + 2] = [f"{words[i]}={words[i + 1]}"]
    if words[:1] != ["build"]:
        return _parser().parse_args(words)
    arguments, passed = _parser().parse_known_args(words)
    if passed and str(arguments.folder) not in map(str, map(Path, words[: words.index(passed[0])])):
        _parser().error("put DIR before the options for Snakemake")
    return Namespace(**vars(arguments), passed=[word for word in passed if word != "--"])


def pairs(option: str, words: Sequence[str]) -> dict[str, str]:
    """The NAME=VALUE words of an option."""
    found: dict[str, str] = {}
    for word in words:
        name, equals, value = word.partition("=")
        if not (name.strip() and equals and value.strip()):
            raise InputError(f"{option} {quoted(word)}: write NAME=VALUE, and put other arguments before {option}")
        if found.setdefault(name.strip(), value) != value:
            raise InputError(f"{option}: {quoted(name)} is given twice")
    return found


def _parser() -> ArgumentParser:
    parser = ArgumentParser(
        "raymatrix",
        description="Exact, proved coefficient tables for high-order ray optics.",
        epilog="Exit status: 0 for success, 1 for a failed comparison, 2 for unusable input.",
    )
    parser.add_argument("--version", action=_Version, nargs=0, default=SUPPRESS, help="show the version")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, purpose: str, example: str) -> ArgumentParser:
        return commands.add_parser(
            name,
            help=purpose,
            description=purpose,
            epilog=f"example: raymatrix {name} {example}",
            allow_abbrev=False,
        )

    table = command("table", "derive and prove one table", "--sag 'x^2/(2*R)' --of surface --order 3")
    _subject(table)
    table.add_argument("--order", type=int, required=True, metavar="N")
    table.add_argument("--format", choices=FORMATS, default="text")

    check = command("check", "judge each cell of a CSV of coefficients", "mine.csv sphere --of refraction")
    check.add_argument("file", type=Path, metavar="FILE")
    _subject(check)
    check.add_argument("--format", choices=("text", "csv", "json"), default="text")

    lens = command("lens", "report a lens's first-order data and aberrations", "triplet.zmx --plot triplet.pdf")
    _lens(lens)
    lens.add_argument("--order", type=int, default=7, metavar="N", help="default: 7")
    lens.add_argument("--format", choices=("text", "json"), default="text")
    lens.add_argument("--plot", type=Path, metavar="FILE", help="draw the lens into a .pdf, .svg or .png file")

    mapping = command("map", "give a lens's map to its image plane", "triplet.zmx --order 5 --coordinates stop")
    _lens(mapping)
    mapping.add_argument("--order", type=int, required=True, metavar="N")
    mapping.add_argument("--coordinates", choices=("ray", "pupil", "stop"), default="ray", help="default: ray")
    _basis(mapping)
    mapping.add_argument("--format", choices=FORMATS, default="text")

    cite = command("cite", "cite the edition, or one coefficient", "sphere/refraction/S/2.1.0.0")
    cite.add_argument("id", nargs="?", metavar="ID")
    cite.add_argument("--tables", type=Path, metavar="DIR", help="another edition than raymatrix's own")

    diff = command("diff", "show by id how two editions differ", "old/tables tables")
    diff.add_argument("old", type=Path, metavar="OLD", help="an edition's folder")
    diff.add_argument("new", type=Path, nargs="?", metavar="NEW", help="default: raymatrix's own edition")

    build = command(
        "build",
        "run the whole workflow into DIR/tables; other options go to Snakemake",
        "mine --config mine.yaml verify",
    )
    build.add_argument("folder", type=Path, metavar="DIR")
    build.add_argument("--config", "--configfile", type=Path, metavar="FILE", help="default: raymatrix's own")
    build.add_argument("--slurm", action="store_true", help="run the jobs through Slurm")
    return parser


def _basis(parser: ArgumentParser) -> None:
    parser.add_argument("--basis", choices=("real", "complex"), help="default: complex if symmetry allows")


def _subject(parser: ArgumentParser) -> None:
    parser.add_argument("subject", nargs="?", metavar="SUBJECT", help=_SUBJECTS)
    parser.add_argument("--sag", metavar="EXPR", help="your own surface, as z in terms of x, y and rho")
    parser.add_argument("--implicit", metavar="EXPR", help="your own surface, as an equation in x, y and z")
    parser.add_argument("--of", required=True, metavar="TRANSFORMATION", help=_TRANSFORMATIONS)
    _basis(parser)
    parser.add_argument("--set", metavar="NAME=VALUE", help="a number, a formula or inf", **_PAIRS)


def _lens(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a YAML or Zemax .zmx lens file")
    parser.add_argument("--glass", metavar="NAME=INDEX", help="the index of a glass", **_PAIRS)
    parser.add_argument("--catalogue", type=Path, action="append", default=[], metavar="FILE", help="an .agf file")
    parser.add_argument("--field", type=float, help="another full field, in the measure that the file uses")
