"""Solves the job in each of the named folders in code_aster. See `Job` in jobs.py."""

import json
import re
import sys
from pathlib import Path

from code_aster import CA, Commands
from code_aster.Cata.Syntax import _F
from code_aster.Commands import (
    AFFE_CHAR_MECA,
    AFFE_MATERIAU,
    AFFE_MODELE,
    CREA_CHAMP,
    CREA_RESU,
    DEFI_FONCTION,
    DEFI_LIST_REEL,
    DEFI_MATERIAU,
    STAT_NON_LINE,
)

MODELLINGS = {"solid": "3D", "plane-strain": "D_PLAN", "axisymmetric": "AXIS"}


def read_mesh(job, file):
    shape = {8: "HEXA8", 4: "QUAD4"}[len(job["cells"][0])]
    lines = [f"COOR_{len(job['nodes'][0])}D"]
    lines += [f"N{index} " + " ".join(map(repr, at)) for index, at in enumerate(job["nodes"])]
    lines += ["FINSF", shape]
    lines += [f"M{i} " + " ".join(f"N{it}" for it in own) for i, own in enumerate(job["cells"])]
    lines += ["FINSF"]
    for index in range(len(job["nodes"])):
        lines += ["GROUP_NO", f"G{index}", f"N{index}", "FINSF"]
    file.write_text("\n".join([*lines, "FIN\n"]))
    mesh = CA.Mesh()
    mesh.readAsterFile(str(file))
    return mesh


def commands_of(folder):
    """Runs the commands at the head of the card as they stand, and returns what they define."""
    head = (folder / "card").read_text().split("*/")[0]
    commands = re.search(r"^from code_aster.*?\n\n", head, re.MULTILINE | re.DOTALL)[0]
    names = dict(vars(Commands))
    exec(commands, names)
    return [names[f"{folder.name}_{it}"] for it in ("material", "behaviour", "newton")]


def own_plasticity(young, poisson, initial, slope):
    hardening = _F(SY=initial, D_SIGM_EPSI=young * slope / (young + slope))
    material = DEFI_MATERIAU(ELAS=_F(E=young, NU=poisson), ECRO_LINE=hardening)
    return material, {"RELATION": "VMIS_ISOT_LINE"}


def temperature_field(job, mesh):
    def uniform(value):
        everywhere = _F(TOUT="OUI", NOM_CMP="TEMP", VALE=value)
        return CREA_CHAMP(TYPE_CHAM="NOEU_TEMP_R", OPERATION="AFFE", MAILLAGE=mesh, AFFE=everywhere)

    ends = zip((0.0, job["duration"]), job["temperatures"])
    fields = [_F(NOM_CHAM="TEMP", INST=time, CHAM_GD=uniform(value)) for time, value in ends]
    history = CREA_RESU(OPERATION="AFFE", TYPE_RESU="EVOL_THER", AFFE=fields)
    return {"AFFE_VARC": _F(NOM_VARC="TEMP", EVOL=history, VALE_REF=job["temperatures"][0])}


def solve(job, folder):
    mesh, duration = read_mesh(job, folder / "mesh.mail"), job["duration"]
    elements = _F(TOUT="OUI", PHENOMENE="MECANIQUE", MODELISATION=MODELLINGS[job["kind"]])
    model = AFFE_MODELE(MAILLAGE=mesh, AFFE=elements)
    material, behaviour, newton = commands_of(folder)
    if job["own_plasticity"]:
        material, behaviour = own_plasticity(*job["own_plasticity"])
    heat = temperature_field(job, mesh) if job["temperatures"] else {}
    moves = [_F(GROUP_NO=f"G{node}", **{f"D{'XYZ'[axis]}": to}) for node, axis, to in job["moves"]]
    ramp = DEFI_FONCTION(NOM_PARA="INST", VALE=(0.0, 0.0, duration, 1.0), PROL_DROITE="LINEAIRE")
    times = DEFI_LIST_REEL(DEBUT=0.0, INTERVALLE=_F(JUSQU_A=duration, NOMBRE=job["steps"]))
    result = STAT_NON_LINE(
        MODELE=model,
        CHAM_MATER=AFFE_MATERIAU(MAILLAGE=mesh, AFFE=_F(TOUT="OUI", MATER=material), **heat),
        COMPORTEMENT=_F(TOUT="OUI", **behaviour),
        NEWTON=newton,
        EXCIT=_F(CHARGE=AFFE_CHAR_MECA(MODELE=model, DDL_IMPO=moves), FONC_MULT=ramp),
        INCREMENT=_F(LIST_INST=times),
        CONVERGENCE=_F(RESI_GLOB_RELA=job["residual"], ITER_GLOB_MAXI=30),
    )
    stress, state = (
        result.getField(name, result.getLastIndex()).getValues()
        for name in ("SIEF_ELGA", "VARI_ELGA")
    )
    count, points = 2 * len(job["nodes"][0]), len(job["cells"]) * len(job["cells"][0])
    return {
        "stress": [stress[at : at + count] for at in range(0, len(stress), count)],
        "state": state[: len(state) // points],
        "iterations": sum(result.getParameters()["ITER_GLOB"][1:]),
    }


folders = [Path(it) for it in sys.argv[1:]]
CA.init()
for folder in folders:
    result = solve(json.loads((folder / "job.json").read_text()), folder)
    (folder / "result.json").write_text(json.dumps(result))
CA.close()
