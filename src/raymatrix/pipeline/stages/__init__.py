"""One module for each rule, with a function `run` that takes the config and returns the artifact's files."""

import json
from pathlib import Path

from raymatrix.pipeline.artifacts import BUILD
from raymatrix.pipeline.config import Config

PLAN = BUILD / "plan.json"
REPORTS = BUILD / "reports"


def stored_config() -> Config:
    """The config as the run checked it at its start."""
    stored = json.loads(PLAN.read_bytes())
    return Config(stored["data"], Path(stored["folder"]))
