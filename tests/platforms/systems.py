"""An unpacked archive, with the means to compile and run programs for its system."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
HERE = Path(__file__).resolve().parent
TARGET = ROOT / os.environ.get("CARGO_TARGET_DIR", "target")
VERSION = re.search(r'(?m)^version = "(.*)"', (ROOT / "Cargo.toml").read_text())[1]
ZIG = [sys.executable, "-m", "ziglang"]


class Ended(NamedTuple):
    out: str
    err: str


def execute(command, folder=ROOT, given="", env=None, status=0):
    """Runs a command that must end with `status`."""
    options = {"cwd": folder, "env": {**os.environ, **(env or {})}, "errors": "replace"}
    done = subprocess.run(command, input=given, capture_output=True, timeout=600, **options)
    report = f"{command} gave {done.returncode}:\n{done.stdout[-2000:]}\n{done.stderr}"
    assert done.returncode == status, report
    return Ended(done.stdout, done.stderr)


def rows(text):
    """The numbers on each line."""
    return [[float(word) for word in line.replace(",", " ").split()] for line in text.splitlines()]


def difference(found, expected):
    """The largest between two tables, over the largest expected magnitude. NaN fails."""
    pairs = [pair for both in zip(found, expected, strict=True) for pair in zip(*both, strict=True)]
    errors = [abs(a - b) for a, b in pairs]
    assert all(error >= 0 for error in errors)
    return max(errors) / max(abs(b) for _, b in pairs)


class Linux:
    name = "linux"
    packed = "tar.gz"
    wheel_tag = "manylinux_2_17_x86_64.manylinux2014_x86_64"
    exe = ""
    library_name = "libphasemat.so"
    toolchain = ""

    def __init__(self, folder):
        """Unpacks the archive that scripts/dist has left."""
        stem = f"phasemat-{VERSION}-{self.name}-x86_64"
        shutil.unpack_archive(ROOT / f"target/dist/{stem}.{self.packed}", folder)
        self.wheel = ROOT / f"target/dist/phasemat-{VERSION}-py3-none-{self.wheel_tag}.whl"
        self.prefix = folder / stem
        self.program = self.prefix / f"bin/phasemat{self.exe}"
        self.library = self.prefix / "lib" / self.library_name
        self.share = self.prefix / "share/phasemat"

    def path(self, path):
        """As this system's programs spell it."""
        return str(path)

    def run(self, command, folder=ROOT, **options):
        return execute(command, folder, **options)

    def phasemat(self, *arguments, folder=ROOT, **options):
        words = [self.path(it) if isinstance(it, Path) else it for it in arguments]
        return self.run([self.program, *words], folder, **options)

    def compile(self, compiler, arguments, folder):
        execute([self.toolchain + compiler, "-Wall", "-Werror", *arguments], folder)

    def c_program(self, sources, folder):
        """Builds one that runs with floating-point traps."""
        libraries = ["-lm"] if self.exe else ["-lm", "-ldl"]
        program = folder / f"{self.name}-program{self.exe}"
        self.compile("gcc", [*sources, HERE / "traps.c", *libraries, "-o", program], folder)
        return program


class Windows(Linux):
    name = "windows"
    packed = "zip"
    wheel_tag = "win_amd64"
    exe = ".exe"
    library_name = "phasemat.dll"
    toolchain = "x86_64-w64-mingw32-"

    def path(self, path):
        return "Z:" + str(path).replace("/", "\\")

    def run(self, command, folder=ROOT, **options):
        return execute(["wine", *command], folder, **options)
