"""Bring tables/ up to date, and sum up the run."""

from pathlib import Path

from raymatrix.files import write
from raymatrix.pipeline.artifacts import BUILD, folder
from raymatrix.pipeline.config import Config
from raymatrix.pipeline.plan import Plan
from raymatrix.pipeline.stages.document import NAME
from raymatrix.pipeline.stages.pdf import INSTALL
from raymatrix.pipeline.summary import counts, provenance
from raymatrix.pipeline.update import TABLES, update


def run(config: Config) -> str:
    changed = update(folder("edition"))
    write(BUILD / "provenance.json", provenance())
    pdf: Path | str = folder("pdf") / f"{NAME}.pdf"
    if not Plan(config).makes_pdf:
        pdf = f"not made; {INSTALL}" if config.wants_pdf else "not asked for"
    return "\n".join(
        [
            counts(config),
            f"In {Path.cwd()}:",
            f"  tables  {TABLES}/ ({f'{changed} files written or removed' if changed else 'already up to date'})",
            f"  HTML    {folder('site') / 'index.html'}",
            f"  LaTeX   {folder('document') / f'{NAME}.tex'}",
            f"  PDF     {pdf}",
        ]
    )
