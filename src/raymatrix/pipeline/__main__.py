"""One job of the workflow: python -m raymatrix.pipeline STAGE [OUTPUT KEY [NAME [ORDER]]]."""

import os
import sys
from importlib import import_module
from pathlib import Path

from raymatrix.exits import reported
from raymatrix.files import write
from raymatrix.pipeline.artifacts import store
from raymatrix.pipeline.stages import REPORTS, stored_config


def job(stage: str, output: str = "", key: str = "", *wildcards: str) -> int:
    """A stage with an output returns files; one without returns the run's summary."""
    result = import_module(f"raymatrix.pipeline.stages.{stage}").run(stored_config(), *wildcards)
    if output:
        store(Path(output), result, key)
    else:
        write(REPORTS / f"{stage}.txt", result)
    return 0


def _fail(message: str) -> None:
    """The run prints the message at its end, where Snakemake's own output cannot bury it."""
    try:
        write(REPORTS / f"error-{os.getpid()}.txt", message)
    except OSError:
        print(message, file=sys.stderr)


if __name__ == "__main__":
    sys.exit(reported(lambda: job(*sys.argv[1:]), _fail))
