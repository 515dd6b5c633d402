"""Puts an installation of phasemat inside the wheel, as `phasemat/native`.

It builds one for this machine, unless scripts/dist names a ready one in PHASEMAT_WHEEL_OF, and the
platform that it is for in PHASEMAT_WHEEL_TAG.
"""

from __future__ import annotations

import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from packaging.tags import platform_tags


def platform_tag() -> str:
    """Names this machine's C library, so that pip refuses the wheel where it would not load."""
    tags = list(platform_tags())
    return next((tag for tag in tags if tag.startswith(("manylinux", "musllinux"))), tags[0])


def need_cargo() -> None:
    if shutil.which("cargo") is None:
        raise SystemExit(
            "Building phasemat needs Rust, and cargo is not on PATH. "
            "Install Rust, or install a wheel that was built on another machine."
        )


class NativeFiles(BuildHookInterface[Any]):
    """Builds the library and the program with cargo."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.stage = tempfile.TemporaryDirectory()
        if version == "editable":
            # It uses the checkout's own build.
            need_cargo()
            subprocess.run(["cargo", "build", "--release", "--locked"], cwd=self.root, check=True)
            return
        if prefix := os.environ.get("PHASEMAT_WHEEL_OF"):
            tag = os.environ["PHASEMAT_WHEEL_TAG"]
        else:
            prefix, tag = self.stage.name, platform_tag()
            self.install(prefix)
        build_data["force_include"][prefix] = "phasemat/native"
        build_data["pure_python"] = False
        build_data["tag"] = f"py3-none-{tag}"

    def install(self, prefix: str) -> None:
        if os.name == "nt":
            raise SystemExit(
                "A wheel cannot be built on Windows, since scripts/install needs a Unix shell. "
                "Install the one that `make dist-windows` builds on Linux, "
                "or use `pip install --editable .` in a checkout."
            )
        need_cargo()
        subprocess.run(
            ["bash", str(Path(self.root, "scripts", "install")), prefix],
            env={**os.environ, "DESTDIR": ""},
            check=True,
        )

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.stage.cleanup()
