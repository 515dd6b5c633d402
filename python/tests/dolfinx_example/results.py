"""Reads what the example writes, and solves the same mesh in CalculiX."""

import subprocess
import sys
import xml.etree.ElementTree as xml
from dataclasses import dataclass

import numpy as np

# VTK's quadratic tetrahedron numbers its nodes as C3D10 does.
LAGRANGE_TETRAHEDRON = 71
MIRRORED = [0, 2, 1, 3, 6, 5, 4, 7, 9, 8]


@dataclass
class Frame:
    """The last time of a ParaView series, in an order that does not depend on the ranks."""

    pieces: int
    nodes: np.ndarray
    cells: np.ndarray
    fields: dict


def last_frame(series):
    *_, last = xml.parse(series).iter("DataSet")
    index = series.parent / last.get("file")
    pieces = [read_piece(index.parent / it.get("Source")) for it in xml.parse(index).iter("Piece")]
    joined = {name: np.concatenate([it[name] for it in pieces]) for name in pieces[0]}
    assert set(joined.pop("types")[:, 0]) == {LAGRANGE_TETRAHEDRON}
    corners = joined.pop("positions")
    _, first, cells = np.unique(
        corners.reshape(-1, 3).round(8) + 0.0, axis=0, return_index=True, return_inverse=True
    )
    order = np.lexsort(corners.mean(axis=1).round(8).T)
    displacement = joined.pop("displacement").reshape(-1, 3)[first]
    fields = {name: values[order] for name, values in joined.items()}
    nodes = corners.reshape(-1, 3)[first]
    return Frame(
        len(pieces), nodes, cells.reshape(-1, 10)[order], {**fields, "displacement": displacement}
    )


def read_piece(file):
    """Each array with a row per cell."""

    def numbers(array):
        values = np.array(array.text.split(), dtype=float)
        return values.reshape(-1, int(array.get("NumberOfComponents", 1)))

    piece = xml.parse(file).find(".//Piece")
    cells = numbers(piece.find("Cells/*[@Name='connectivity']")).astype(int).reshape(-1, 10)
    fields = {it.get("Name"): numbers(it) for it in piece.find("CellData")}
    return {
        **{name: values for name, values in fields.items() if not name.startswith("vtk")},
        "types": numbers(piece.find("Cells/*[@Name='types']")),
        "positions": numbers(piece.find("Points/DataArray"))[cells],
        "displacement": numbers(piece.find("PointData/*[@Name='displacement']"))[cells],
    }


def deck(frame, card, pull, increments, duration, temperature):
    edges = frame.nodes[frame.cells[:, 1:4]] - frame.nodes[frame.cells[:, :1]]
    cells = np.where(np.linalg.det(edges)[:, None] > 0, frame.cells, frame.cells[:, MIRRORED])
    lines = ["*NODE, NSET=NODES"]
    lines += [f"{n}, {x:.12f}, {y:.12f}, {z:.12f}" for n, (x, y, z) in enumerate(frame.nodes, 1)]
    lines += ["*ELEMENT, TYPE=C3D10, ELSET=PLATE"]
    lines += [", ".join(map(str, [n, *cell + 1])) for n, cell in enumerate(cells, 1)]
    faces = {"X0": (0, 0), "Y0": (1, 0), "Z0": (2, 0), "PULLED": (0, frame.nodes[:, 0].max())}
    for name, (axis, position) in faces.items():
        on_face = np.flatnonzero(np.isclose(frame.nodes[:, axis], position))
        lines += [f"*NSET, NSET={name}", *map(str, on_face + 1)]
    material = card.splitlines()[0].partition("NAME=")[2]
    step = duration / increments
    return (
        "\n".join(lines)
        + f"""
{card}*SOLID SECTION, ELSET=PLATE, MATERIAL={material}
*INITIAL CONDITIONS, TYPE=TEMPERATURE
NODES, {temperature}
*STEP, INC=1000
*STATIC
{step}, {duration}, {step / 1000}, {step}
*BOUNDARY
X0, 1, 1
Y0, 2, 2
Z0, 3, 3
PULLED, 1, 1, {pull}
*NODE PRINT, NSET=PULLED, TOTALS=ONLY
RF
*NODE PRINT, NSET=NODES
U
*EL PRINT, ELSET=PLATE
S
*END STEP
"""
    )


def calculix(root, file):
    """The force on the pulled face against time, and the last displacement and stress."""
    where = [sys.executable, "-m", "phasemat", "where", "library"]
    library = subprocess.check_output(where, text=True).strip()
    # The example keeps a long viscous increment, so CalculiX must too.
    settings = [f"PHASEMAT_LIBRARY={library}", "PHASEMAT_INCREMENTS=fixed"]
    subprocess.run(["env", *settings, root / "scripts/run-ccx", file], check=True)
    blocks = file.with_suffix(".dat").read_text().strip().split("\n\n")
    forces, tables = [], {}
    for title, rows in zip(blocks[::2], blocks[1::2]):
        table = np.loadtxt(rows.splitlines(), ndmin=2)
        tables[title.split()[0]] = table
        if "total force" in title:
            forces.append([float(title.split()[-1]), table[0, 0]])
    stress = tables["stresses"][:, 2:].reshape(-1, 4, 6).mean(axis=1)
    return np.array(forces), tables["displacements"][:, 1:], stress
