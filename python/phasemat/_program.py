"""Runs the `phasemat` program, so that keys, checks and messages exist only once."""

from __future__ import annotations

import numbers
import os
import re
import subprocess
import tempfile
import warnings
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple, Union

from . import _toml
from ._errors import Error, InstallationError
from ._installation import program

File = Union[str, "os.PathLike[str]"]
Source = Union[File, Mapping[str, Any]]


class Answer(NamedTuple):
    """What the program wrote to standard output, and to standard error."""

    result: bytes
    messages: str

    def warned(self) -> bytes:
        """The result, after passing on any messages to the caller's caller."""
        if self.messages:
            warnings.warn(self.messages, stacklevel=3)
        return self.result


def ask(arguments: list[str], failure: type[Error], unnamed: Path | None = None) -> Answer:
    """Runs the program. Its messages lose the name and lines of the file `unnamed`."""
    command = program()
    try:
        done = subprocess.run([command, *arguments], capture_output=True, check=False)
    except OSError as error:
        raise InstallationError(f"the program does not start: {error}") from None
    messages = done.stderr.decode(errors="replace").strip()
    if unnamed is not None:
        messages = re.sub(re.escape(str(unnamed)) + r"(:\d+)?: ", "", messages)
    if done.returncode != 0:
        ending = f"{command} ended with status {done.returncode}"
        raise failure(messages.removeprefix("error: ") or ending)
    return Answer(done.stdout, messages)


def ask_about(
    command: Sequence[str], source: Source, failure: type[Error], files: Sequence[File] = ()
) -> Answer:
    """Runs a subcommand with its flags on a file, or on a dict with a file's keys."""
    others = [os.fspath(file) for file in files]
    if isinstance(source, (str, os.PathLike)):
        return ask([*command, "--", os.fspath(source), *others], failure)
    if not isinstance(source, Mapping):
        raise TypeError(f"expected a file's path or a dict, but got {type(source).__name__}")
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "dict.toml")
        file.write_text(_toml.document(source), encoding="utf-8")
        return ask([*command, "--", str(file), *others], failure, unnamed=file)


def whole_file(source: Source) -> Source:
    """Lets the keys of `[material]` stand for a file."""
    is_bare = isinstance(source, Mapping) and "material" not in source
    return {"material": source} if is_bare else source


def flags(options: Mapping[str, object]) -> list[str]:
    """`gauge_length=25` as `--gauge-length=25`. A list repeats its flag; a dict gives KEY=VALUE."""
    found = []
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        if value is True:
            found.append(flag)
        elif isinstance(value, Mapping):
            found += [f"{flag}={_word(name, key)}={_word(name, it)}" for key, it in value.items()]
        elif isinstance(value, Iterable) and not isinstance(value, str):
            found += [f"{flag}={_word(name, item)}" for item in value]
        elif value is not None and value is not False:
            found.append(f"{flag}={_word(name, value)}")
    return found


def _word(name: str, value: object) -> str:
    if isinstance(value, (str, os.PathLike)):
        return os.fsdecode(value)
    if isinstance(value, numbers.Integral):
        return str(int(value))
    if isinstance(value, numbers.Real):
        return repr(float(value))
    raise TypeError(f"{name}: must be a number, str or path, but is {type(value).__name__}")
