"""Checking a YAML file against a JSON Schema, with a message that names the key."""

from difflib import get_close_matches
from pathlib import Path
from typing import Any

from raymatrix.errors import InputError, quoted

_TYPES = {"object": "a mapping (key: value)", "array": "a list, such as [a, b]", "string": "a single value"}


def validate(document: Any, schema_file: Path) -> None:
    """A schema's `description` says what a value must be, and is quoted when the value is not that."""
    import yaml
    from jsonschema import Draft202012Validator

    schema = yaml.safe_load(schema_file.read_bytes())
    errors = sorted(
        Draft202012Validator(schema).iter_errors(document),
        key=lambda e: e.validator != "additionalProperties",
    )
    if not errors:
        return
    error: Any = errors[0]
    place = ".".join(map(str, error.absolute_path))
    if error.validator == "additionalProperties":
        known = list(error.schema["properties"])
        key = next(key for key in error.instance if key not in known)
        close = get_close_matches(key.lower(), known, 1)
        hint = f"did you mean {close[0]}?" if close else f"the keys are {', '.join(known)}"
        cause = f"unknown key {quoted(key)}; {hint}"
    elif error.validator == "required":
        cause = f"{next(key for key in error.validator_value if key not in error.instance)} is missing"
    elif error.validator == "type":
        cause = f"must be {_TYPES[error.validator_value]}"
    elif "description" in error.schema:
        cause = f"{quoted(error.instance)} must be {error.schema['description']}"
    else:
        cause = error.message
    raise InputError(f"{place}: {cause}" if place else cause)
