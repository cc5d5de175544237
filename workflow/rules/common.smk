import sys

PYTHON = sys.executable


wildcard_constraints:
    name="[A-Za-z][A-Za-z0-9_-]*",
    order="[0-9]+",


def job(stage, *wildcards):
    """The command of a rule: raymatrix.pipeline.stages.<stage>, whose files are sealed into the output."""
    return " ".join(["{PYTHON:q} -P -m raymatrix.pipeline", stage, "{output:q} {params.key}", *wildcards])


def key(stage):
    """A hash of the code and config behind an artifact. When it changes, the rule runs again."""
    return lambda wildcards: plan.key(stage, **wildcards)
