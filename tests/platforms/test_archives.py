"""What the archives and the wheels hold, and what their binaries ask of a system."""

import re
import zipfile

from systems import ROOT, TARGET, execute

GLIBC = {"libc.so.6", "libm.so.6", "libdl.so.2", "libpthread.so.0", "ld-linux-x86-64.so.2"}
WINDOWS_10 = {"kernel32", "ntdll", "msvcrt", "userenv", "ws2_32", "bcryptprimitives"}
WINDOWS_10 |= {"advapi32", "api-ms-win-core-synch-l1-2-0"}


def elf_exports(library):
    return set(execute(["nm", "-D", "--defined-only", "-j", library]).out.split())


def pe_headers(file):
    return execute(["x86_64-w64-mingw32-objdump", "-p", file]).out


def test_linux_needs_only_glibc_2_17(linux):
    for file in [linux.program, linux.library]:
        listing = execute(["readelf", "--wide", "--dynamic", "--dyn-syms", "-V", file]).out
        assert set(re.findall(r"\(NEEDED\).*\[(.*)\]", listing)) <= GLIBC
        needed = re.findall(r"Name: (\S+) +Flags", listing)
        versions = [tuple(map(int, name.removeprefix("GLIBC_").split("."))) for name in needed]
        assert (2, 2, 5) <= max(versions) <= (2, 17)
        # A symbol without a version is one that glibc 2.17 did not have at the link.
        wanted = re.findall(r"(?m)GLOBAL +DEFAULT +UND (\S+)", listing)
        assert wanted
        assert [name for name in wanted if "@GLIBC_" not in name] == []


def test_windows_needs_only_its_own_libraries(windows):
    for file in [windows.program, windows.library]:
        needed = re.findall(r"DLL Name: (.*)\.dll", pe_headers(file).lower(), re.IGNORECASE)
        assert needed
        assert set(needed) <= WINDOWS_10


def test_every_library_exports_the_same_names(linux, windows):
    ordinary = elf_exports(TARGET / "release/libphasemat.so")
    assert {"umat_", "UMAT", "phasemat_umat"} <= ordinary
    assert elf_exports(linux.library) == ordinary
    table = pe_headers(windows.library).split("[Ordinal/Name Pointer] Table")[1].split("\n\n")[0]
    assert {line.split()[-1] for line in table.strip().splitlines()} == ordinary
    imports = windows.library.with_suffix(".dll.lib").read_bytes()
    offered = {name.decode() for name in re.findall(rb"__imp_(\w+)", imports)}
    assert offered == {name for name in ordinary if name.startswith("phasemat_")}


def test_the_archive_holds_the_header_the_shims_and_the_examples(system):
    header = "include/phasemat.h"
    assert (system.prefix / header).read_bytes() == (ROOT / header).read_bytes()
    files = execute(["git", "ls-files", "-z", "examples", "fortran_shim", "docs"]).out
    for name in files.strip("\0").split("\0"):
        assert (system.share / name).read_bytes() == (ROOT / name).read_bytes()


def test_the_wheel_holds_the_archive_and_names_its_platform(system):
    with zipfile.ZipFile(system.wheel) as wheel:
        for file in system.prefix.rglob("*"):
            if file.is_file():
                inside = f"phasemat/native/{file.relative_to(system.prefix)}"
                assert wheel.read(inside) == file.read_bytes()
        [record] = [name for name in wheel.namelist() if name.endswith("/WHEEL")]
        tags = re.findall(r"Tag: (.*)", wheel.read(record).decode())
    assert set(tags) == {f"py3-none-{tag}" for tag in system.wheel_tag.split(".")}


def test_the_patches_come_with_their_licence(linux, windows):
    gpl = "scripts/calculix/changes/COPYING"
    assert (linux.share / gpl).read_bytes() == (ROOT / gpl).read_bytes()
    assert {patch.parent for patch in linux.prefix.rglob("*.patch")} == {(linux.share / gpl).parent}
    assert list(windows.prefix.rglob("*.patch")) == []


def test_the_archive_and_the_wheel_state_their_licences(system):
    assert (system.share / "LICENSE").read_bytes() == (ROOT / "LICENSE").read_bytes()
    with zipfile.ZipFile(system.wheel) as wheel:
        [metadata] = [name for name in wheel.namelist() if name.endswith(".dist-info/METADATA")]
        assert "License-Expression: MIT AND GPL-2.0-only" in wheel.read(metadata).decode()
        for name in ["LICENSE", "scripts/calculix/changes/COPYING"]:
            packed = wheel.read(metadata.replace("METADATA", f"licenses/{name}"))
            assert packed == (ROOT / name).read_bytes()
