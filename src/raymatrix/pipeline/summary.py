"""What a run made, and with what."""

import platform
from importlib.metadata import version

from raymatrix.pipeline.artifacts import facts, folder
from raymatrix.pipeline.config import Config
from raymatrix.pipeline.plan import EVERYTHING, code_hash
from raymatrix.publish.edition.manifest import coefficient_count, read_edition
from raymatrix.publish.formats.json import dumps
from raymatrix.resources import ROOT

_LIBRARIES = ("raymatrix", "python-flint", "numpy", "matplotlib", "jinja2", "mistune", "snakemake")


def counts(config: Config) -> str:
    tables = read_edition(folder("edition")).tables
    distinct = coefficient_count(tables)
    lines = [
        f"Edition {config.imprint.version}: {distinct:,} coefficients derived and proved, in {len(tables)} tables."
    ]
    for source in config.sources:
        cells = facts(folder("compared", source))["cells"]
        errata = sum(bool(cell["cause"]) for cell in cells)
        lines.append(
            f"Against {source}: {len(cells) - errata} of {len(cells)} printed cells agree; {errata} are errata, "
            "each confirmed by ray trace."
        )
    return "\n".join(lines)


def provenance() -> str:
    """It stays out of tables/, whose bytes must not depend on the machine."""
    return dumps(
        {
            "code": code_hash(*EVERYTHING),
            "templates": code_hash("paper", root=ROOT),
            "versions": {"python": platform.python_version(), **{name: version(name) for name in _LIBRARIES}},
        }
    )
