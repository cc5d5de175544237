"""The start and the end of a run, in Snakemake's own process."""

import atexit
import json
import logging
import os
import shutil
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from raymatrix.errors import InputError, located
from raymatrix.exits import reported
from raymatrix.files import write
from raymatrix.lenses.forms import lens_basis
from raymatrix.pipeline.artifacts import BUILD, sweep
from raymatrix.pipeline.config import DEFAULT, read_config
from raymatrix.pipeline.plan import Plan
from raymatrix.pipeline.stages import PLAN, REPORTS, stored_config
from raymatrix.pipeline.stages.lenses import prescription

CONFIG_VARIABLE = "RAYMATRIX_CONFIG"
_MARK, _LOCK = BUILD / ".raymatrix", BUILD / ".run.lock"
_held: list[FileLock] = []  # until the process ends, however it ends
_log = logging.getLogger("raymatrix")


def checked_plan(path: Path, overrides: Mapping[str, Any] | None = None) -> Plan:
    config = read_config(path, overrides)
    for name in config.lenses:
        with located(f"{path}: lenses.{name}"):
            lens_basis(*prescription(config, name))
    return Plan(config)


def start(files: Sequence[Path], overrides: Mapping[str, Any], *, main: bool) -> Plan:
    """Check the config, wait for any other run, and clear away what cannot be trusted.

    `files` and `overrides` are Snakemake's --configfile and --config. A job on a cluster is not `main`.
    """
    if not main:
        return Plan(stored_config())
    plans = []

    def begin() -> int:
        first, *others = files or [Path(os.environ.get(CONFIG_VARIABLE, DEFAULT))]
        if others:
            raise InputError(f"{others[0]}: only one config file is read; put the settings in {first}")
        plans.append(checked_plan(Path(first), overrides))
        _claim(plans[0])
        return 0

    if status := reported(begin):
        sys.stderr.flush()
        os._exit(status)  # Snakemake would print a traceback for an exception, even for SystemExit
    return plans[0]


def _claim(plan: Plan) -> None:
    ours = {PLAN, REPORTS, *(BUILD / place.parts[1] for place in plan.keys)}
    if (taken := sorted(place for place in ours if place.exists())) and not _MARK.exists():
        raise InputError(
            f"{taken[0].resolve()}: was not made by raymatrix, which needs that name; move it, or use another folder"
        )
    write(_MARK, "This folder is the cache of the raymatrix workflow.\n")
    lock = FileLock(_LOCK.resolve(), thread_local=False)
    try:
        lock.acquire(blocking=False)
    except Timeout:
        _log.warning("another run is at work in this folder; waiting for it to end")
        lock.acquire()
    _held.append(lock)
    sweep(plan.keys)
    shutil.rmtree(REPORTS, ignore_errors=True)
    write(PLAN, json.dumps({"data": plan.config.data, "folder": str(plan.config.folder)}))
    atexit.register(_finish, REPORTS.resolve())


def _finish(reports: Path) -> None:
    """Say what the jobs had to say, after Snakemake's own output."""
    for text in dict.fromkeys(path.read_text("utf-8") for path in sorted(reports.glob("*.txt"))):
        print(f"\n{text}", file=sys.stderr if text.startswith("error") else sys.stdout, flush=True)
