"""Dicts to TOML and back, for the program to read and check like any file."""

import numbers
import sys
from collections.abc import Mapping
from typing import Any

import numpy as np
import tomli_w

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

DEEPEST = 20


def parse(text: str) -> dict[str, Any]:
    return tomllib.loads(text)


def document(table: Mapping[str, Any]) -> str:
    return tomli_w.dumps(_plain(table, ()))


def _plain(value: object, path: tuple[str, ...]) -> Any:
    """A value in Python's own types. An error names its key, which the writer's would not."""
    if len(path) > DEEPEST:
        raise ValueError(f"{'.'.join(path[:4])}: is nested too deeply, or contains itself")
    if isinstance(value, (np.ndarray, np.generic)):
        value = value.tolist()
    if isinstance(value, (bool, str)):
        return value
    # TOML's integers have 64 bits.
    if isinstance(value, numbers.Integral) and abs(int(value)) < 2**63:
        return int(value)
    if isinstance(value, numbers.Real):
        return float(value)
    if isinstance(value, Mapping):
        for key in value:
            if not isinstance(key, str):
                raise TypeError(f"{'.'.join((*path, repr(key)))}: a key must be a str")
        return {key: _plain(item, (*path, key)) for key, item in value.items()}
    if isinstance(value, (list, tuple)):
        return [_plain(item, (*path, str(number))) for number, item in enumerate(value, 1)]
    raise TypeError(
        f"{'.'.join(path)}: must be a number, str, list or dict, but is {type(value).__name__}"
    )
