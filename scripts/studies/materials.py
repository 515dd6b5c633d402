"""The studies' materials, and their cards as `phasemat card` writes them."""

import re
from dataclasses import dataclass
from functools import cache

from .tools import ROOT, phasemat


@dataclass(frozen=True)
class Card:
    name: str
    text: str


@dataclass(frozen=True)
class Material:
    file: str
    # ABAQUS's hybrid elements set the pressure themselves, which suits no material that dilates.
    hybrid: bool = False
    # Lines that follow the card, within the material.
    options: tuple[str, ...] = ()

    def card(self, host: str, nlgeom: bool) -> Card:
        return card_of(self.file, host, nlgeom and host == "calculix")

    def without_steps(self) -> str:
        return (ROOT / self.file).read_text(encoding="utf-8").partition("\n[[step]]")[0]


@cache
def card_of(file: str, host: str, nlgeom: bool) -> Card:
    text = phasemat("card", ROOT / file, "--host", host, *(["--nlgeom"] if nlgeom else []))
    (name,) = re.findall(r"^\*MATERIAL, *NAME=(\S+)", text, re.MULTILINE)
    return Card(name, text)


NPHASE = Material("examples/nphase/three-phase-tension.toml", hybrid=True)
TRIP = Material("examples/trip/tension.toml")
NONTRANSFORMING = Material("examples/trip/nontransforming.toml")
PROPELLANT = Material("examples/propellant/tension.toml")
DIV = Material("src/models/div/example.toml", hybrid=True)
MRP = Material("src/models/mrp/example.toml")
