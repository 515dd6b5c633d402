"""One binary serves processors with and without AVX2, and gives the same bits on both."""

from pathlib import Path

import pytest
from systems import ROOT

# QEMU's processor without any AVX. It ends a program that tries such an instruction.
OLD = ["qemu-x86_64", "-cpu", "Nehalem"]
# The system's exp, log and pow then take the same way on this processor as on that one.
PLAIN_LIBM = {"GLIBC_TUNABLES": "glibc.cpu.hwcaps=-AVX,-AVX2,-FMA,-FMA4"}
CASES = ["trip-tension", "mrp-variational-clustered", "div-metal-tension", "propellant-tension"]


@pytest.mark.parametrize("case", CASES)
def test_a_processor_without_avx2_gives_the_same_bits(linux, case):
    assert "avx2" in Path("/proc/cpuinfo").read_text().split(), "this processor is no newer"
    command = [linux.program, "run", ROOT / f"tests/reference/{case}.toml"]
    own = linux.run(command, env=PLAIN_LIBM).out
    assert own.count("\n") > 100
    assert linux.run([*OLD, *command]).out == own


@pytest.mark.parametrize("case", CASES)
def test_valgrind_knows_every_instruction(linux, case):
    command = [linux.program, "run", ROOT / f"tests/reference/{case}.toml"]
    assert linux.run(["valgrind", "--tool=none", *command]).out == linux.run(command).out
