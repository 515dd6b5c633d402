"""A finite-element job, and its input deck in the dialects of ABAQUS and CalculiX."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum

from .materials import Material
from .mesh import Mesh


class Host(Enum):
    ABAQUS = "abaqus"
    CALCULIX = "calculix"


@dataclass(frozen=True)
class Step:
    """A static step. `loading` holds lines that both hosts read alike."""

    title: str
    duration: float
    increments: int
    loading: Sequence[str] = ()
    # A smaller first increment, from which the host lets them grow.
    first: float | None = None
    # Whether the fields at its end are wanted.
    fields: bool = False


@dataclass(frozen=True)
class Job:
    """A meshed part. Its element set SOLID is made of `material`."""

    name: str
    title: str
    material: Material
    mesh: Mesh
    # The type for CalculiX. ABAQUS gets the hybrid form where the material asks for it.
    element: str
    nlgeom: bool
    # Further lines of the model: supports, constraints, other materials.
    model: Sequence[str]
    steps: Sequence[Step]
    # The node sets whose displacement, and whose total reaction, each increment prints.
    moved: Sequence[str]
    held: Sequence[str]
    # The terms of a linear constraint: a set of one node, a direction and a factor.
    equation: Sequence[tuple[str, int, float]] = ()


def number(value: float) -> str:
    """Well within the 20 characters that CalculiX reads."""
    return f"{value:.10g}"


def row(*values: float | str) -> str:
    return ", ".join(value if isinstance(value, str) else number(value) for value in values)


def prescribe(nodes: str, direction: int, value: float) -> list[str]:
    return ["*BOUNDARY", row(nodes, direction, direction, value)]


def support(**directions: int) -> list[str]:
    """Holds each node set in one direction."""
    return ["*BOUNDARY", *(row(nodes, axis, axis) for nodes, axis in directions.items())]


def write(job: Job, host: Host) -> str:
    card = job.material.card(host.value, job.nlgeom)
    origin = f"** Written by `scripts/study --write-decks`; the material is {job.material.file}."
    usage = {
        Host.ABAQUS: "** For ABAQUS/Standard with fortran_shim/. This deck has not been run.",
        Host.CALCULIX: "** For CalculiX: run it with scripts/run-ccx.",
    }
    lines = [
        "*HEADING",
        job.title,
        origin,
        usage[host],
        *mesh_lines(job, host),
        card.text.rstrip(),
        *job.material.options,
        f"*SOLID SECTION, ELSET=SOLID, MATERIAL={card.name}",
        *thickness(job.element),
        *job.model,
        *constraint(job, host),
        *(abaqus_steps(job) if host is Host.ABAQUS else calculix_steps(job)),
    ]
    return "\n".join(lines) + "\n"


def constraint(job: Job, host: Host) -> list[str]:
    """ABAQUS/CAE imports an equation only if it names sets, and CalculiX reads only nodes."""
    terms = [
        row(name if host is Host.ABAQUS else job.mesh.node_sets[name][0], direction, factor)
        for name, direction, factor in job.equation
    ]
    return ["*EQUATION", str(len(terms)), ", ".join(terms)] if terms else []


def thickness(element: str) -> list[str]:
    return ["1."] if element.startswith("CPE") else []


def mesh_lines(job: Job, host: Host) -> Iterator[str]:
    mesh = job.mesh
    hybrid = "H" if host is Host.ABAQUS and job.material.hybrid else ""
    yield "*NODE"
    yield from (",".join(map(number, (node, *point))) for node, point in mesh.nodes.items())
    yield f"*ELEMENT, TYPE={job.element}{hybrid}" + ("" if mesh.element_sets else ", ELSET=SOLID")
    yield from (",".join(map(str, (element, *nodes))) for element, nodes in mesh.elements.items())
    for keyword, sets in (("NSET", mesh.node_sets), ("ELSET", mesh.element_sets)):
        for name, members in sets.items():
            yield f"*{keyword}, {keyword}={name}"
            yield from (",".join(map(str, members[k : k + 16])) for k in range(0, len(members), 16))


def static(step: Step) -> list[str]:
    largest = step.duration / step.increments
    first = step.first or largest
    return ["*STATIC", row(first, step.duration, min(1e-6 * step.duration, first), largest)]


def history(job: Job) -> Iterator[str]:
    for nodes in job.moved:
        yield from (f"*NODE PRINT, NSET={nodes}", "U")
    for nodes in job.held:
        yield from (f"*NODE PRINT, NSET={nodes}, TOTALS=ONLY", "RF")


def abaqus_steps(job: Job) -> Iterator[str]:
    nlgeom = "YES" if job.nlgeom else "NO"
    # The UNSYMM of the card only hands the whole tangent over; the step chooses the solver.
    solver = ", UNSYMM=YES" if "UNSYMM" in job.material.card("abaqus", job.nlgeom).text else ""
    for step in job.steps:
        yield from (f"** {step.title}", f"*STEP, NLGEOM={nlgeom}, INC=2000{solver}")
        yield from static(step)
        yield from step.loading
        yield from ("*OUTPUT, FIELD, FREQUENCY=10", "*NODE OUTPUT", "U")
        yield from ("*ELEMENT OUTPUT, ELSET=SOLID", "S, SDV", "*OUTPUT, HISTORY")
        for sets, variable in ((job.moved, "U"), (job.held, "RF")):
            for nodes in sets:
                yield from (f"*NODE OUTPUT, NSET={nodes}", f"{variable}1, {variable}2")
        yield "*END STEP"


def calculix_steps(job: Job) -> Iterator[str]:
    opening = "*STEP, NLGEOM, INC=2000" if job.nlgeom else "*STEP, INC=2000"
    fields_on = False
    for step in job.steps:
        yield from (f"** {step.title}", opening, *static(step), *step.loading, *history(job))
        if fields_on:
            yield from ("*NODE FILE, FREQUENCY=0", "*EL FILE, FREQUENCY=0")
            yield "*EL PRINT, ELSET=SOLID, FREQUENCY=0"
        yield "*END STEP"
        fields_on = step.fields
        if step.fields:
            yield "** All output of a step shares one frequency, so the fields get their own step."
            yield from (opening, *static(Step("", 1e-9, 1)), "*NODE FILE, OUTPUT=2D", "U")
            yield from ("*EL FILE", "S, SDV", "*EL PRINT, ELSET=SOLID", "S, SDV", "*END STEP")
