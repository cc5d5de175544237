"""Where the workflow, the templates and the published tables are, in a checkout or an installed wheel."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
ROOT = PACKAGE / "data" if (PACKAGE / "data" / "Snakefile").is_file() else PACKAGE.parent.parent
