"""Small jobs that either solver can run from the card that `phasemat card` prints for it."""

import csv
import json
import os
import re
import subprocess
import sys
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np

HERE = Path(__file__).resolve().parent
PROGRAM = Path(os.environ["PHASEMAT_PROGRAM"])
COMPONENTS = ("11", "22", "33", "12", "13", "23")
SQUARE = ((0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0))


def phasemat(*arguments):
    return subprocess.check_output([PROGRAM, *arguments], text=True)


@dataclass
class Job:
    """Linear bricks or quadrilaterals, whose prescribed displacements grow in equal steps."""

    # The `[material]` of a case file.
    material: str
    nodes: list
    cells: list
    # The node, the axis and the last value of each prescribed displacement.
    moves: list
    kind: str = "solid"
    steps: int = 10
    duration: float = 1.0
    # The temperatures at the start and at the end, for code_aster.
    temperatures: tuple = ()
    # Young's modulus, Poisson's ratio, the yield stress and the slope, in place of the card.
    own_plasticity: tuple = ()
    # The relative residual at which Newton's iterations end.
    residual: float = 1e-11
    # Further flags for `card`.
    flags: tuple = ()


def strained(material, gradient, **settings):
    """One element whose displacements are all prescribed, with a uniform gradient."""
    nodes = [(*at, z) for z in (0.0, 1.0) for at in SQUARE] if len(gradient) == 3 else SQUARE
    moves = [
        (node, axis, value)
        for node, at in enumerate(nodes)
        for axis, value in enumerate((gradient @ at).tolist())
    ]
    return Job(material, nodes, [list(range(len(nodes)))], moves, **settings)


def pulled(material, strain, **settings):
    """One brick in tension along x, whose other faces are free."""
    job = strained(material, np.diag([strain, 0.0, 0.0]), **settings)
    job.moves = [it for it in job.moves if it[1] == 0 or job.nodes[it[0]][it[1]] == 0]
    return job


def plate(material, pull, rings=4, sectors=6, **settings):
    """An eighth of a plate of 20 x 20 x 2 with a hole of radius 3, which is pulled along x."""
    angles = np.linspace(0, np.pi / 2, sectors + 1)
    rays = np.column_stack([np.cos(angles), np.sin(angles)])
    hole, edge = 3 * rays, 10 * rays / rays.max(axis=1, keepdims=True)
    face = np.linspace(hole, edge, rings + 1).reshape(-1, 2).round(12).tolist()
    nodes = [(*at, z) for z in (0.0, 1.0) for at in face]
    row = sectors + 1
    firsts = [ring * row + sector for ring in range(rings) for sector in range(sectors)]
    corners = [layer + it for layer in (0, len(face)) for it in (0, row, row + 1, 1)]
    moves = [
        (node, axis, 0.0) for node, at in enumerate(nodes) for axis in range(3) if not at[axis]
    ]
    moves += [(node, 0, pull) for node, at in enumerate(nodes) if at[0] == 10]
    return Job(material, nodes, [[at + it for it in corners] for at in firsts], moves, **settings)


def replay(folder, job, temperature=23.0, **step):
    """The last row of `phasemat run` for the job's material and steps, by column."""
    step |= {"increments": job.steps, "duration": job.duration}
    keys = "".join(f"{key} = {value!r}\n" for key, value in step.items())
    case = folder / "case.toml"
    case.write_text(f"temperature = {temperature}\n{job.material}\n[[step]]\n{keys}")
    *_, last = csv.DictReader(phasemat("run", case, "--fixed-increments").splitlines())
    return {name: float(value) for name, value in last.items()}


class Solver:
    """Runs jobs in one process of a solver, since it takes longer to start than to solve them."""

    def __init__(self, host, folder):
        self.host, self.folder, self.count = host, folder, 0

    def prepare(self, job):
        """Makes the job's folder, with the card. In code_aster it is named after the behaviour."""
        self.count += 1
        folder = self.folder / f"Job{self.count}"
        folder.mkdir()
        (folder / "job.json").write_text(json.dumps(asdict(job)))
        (folder / "material.toml").write_text(job.material)
        flags = ["--element", job.kind] if self.host == "kratos" else ["--name", folder.name]
        card = phasemat("card", folder / "material.toml", "--host", self.host, *flags, *job.flags)
        (folder / "card").write_text(card)
        return folder

    def build(self, folder):
        """Builds a behaviour with the commands at the head of its card, and warnings denied."""
        card = (folder / "card").read_text()
        (self.folder / f"{folder.name}.c").write_text(card)
        commands = re.search(r"^lib=.*\ncc .*", card, re.MULTILINE)[0]
        strict = f"{commands} -std=c99 -Wall -Wextra -pedantic -Werror"
        path = {"PATH": f"{PROGRAM.parent}:{os.environ['PATH']}"}
        subprocess.run(["sh", "-ec", strict], cwd=self.folder, env=os.environ | path, check=True)

    def run(self, folders):
        """The finished process, with its output and its errors together in `stdout`."""
        command = [sys.executable, HERE / "in_kratos.py"]
        if self.host == "code-aster":
            for folder in folders:
                self.build(folder)
            start = '. "$CODE_ASTER/share/aster/profile.sh" && exec python "$@"'
            command = ["bash", "-c", start, "bash", HERE / "in_code_aster.py"]
        done = subprocess.run(
            [*command, *folders],
            cwd=self.folder,
            env=os.environ | {"OMP_NUM_THREADS": "1"},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
        )
        (self.folder / "log").write_text(done.stdout, encoding="utf-8")
        return done

    def solve(self, jobs):
        """For each job: the stresses of all points, the state of one, and the iterations."""
        folders = [self.prepare(job) for job in jobs]
        done = self.run(folders)
        assert done.returncode == 0, f"see {self.folder / 'log'}"
        # Neither solver repeats a long viscous step, so `replay` keeps its increments too.
        messages = re.findall("phasemat: .*", done.stdout)
        assert len(messages) <= any("viscous flow" in it for it in messages), messages
        assert "did not converge" not in done.stdout
        return [json.loads((folder / "result.json").read_text()) for folder in folders]
