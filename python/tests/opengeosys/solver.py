"""Builds the behaviours of `card --host mgis`, and runs a unit cube or square in OpenGeoSys."""

import re
import subprocess
import sys
from pathlib import Path

import meshio
import numpy as np

TOOLS = Path(sys.executable).parent
FACES = ("left", "right", "bottom", "top", "front", "back")
CC = ["cc", "-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", "-shared", "-fPIC"]


def phasemat(*arguments):
    return subprocess.check_output([sys.executable, "-m", "phasemat", *arguments], text=True)


def build(folder, material, name="Steel", *flags):
    """The library of the material in a TOML file, built as the manual says."""
    source, library = folder / f"{name}.c", folder / f"lib{name}.so"
    phasemat("card", material, "--host", "mgis", "--name", name, "-o", source)
    home = Path(phasemat("where", "library").strip()).parent
    links = [f"-L{home}", "-lphasemat", f"-Wl,-rpath,{home}"]
    subprocess.run([*CC, source, *flags, *links, "-o", library], check=True)
    return library


def tag(kind, body="", /, **children):
    inner = "".join(tag(*child) for child in children.items())
    return f"<{kind}>{body}{inner}</{kind}>"


def function(name, expression):
    return tag("parameter", name=name, type="Function", expression=expression)


class Job:
    """One second in equal steps. `moves` gives, by face and axis, a displacement in x, y, z, t."""

    def __init__(
        self, library, moves, steps=10, dimension=3, cells=1, temperature="23", initial=()
    ):
        self.folder, self.steps, self.initial = library.parent, steps, dict(initial)
        sizes = [
            f"--{it}" for axis in "xyz"[:dimension] for it in (f"l{axis} 1", f"n{axis} {cells}")
        ]
        shape = "hex" if dimension == 3 else "quad"
        mesher = [TOOLS / "generateStructuredMesh", "-e", shape, *" ".join(sizes).split()]
        subprocess.run([*mesher, "-o", "m.vtu"], cwd=self.folder, check=True, capture_output=True)
        (self.folder / "job.prj").write_text(self.project(library, moves, dimension, temperature))
        done = subprocess.run(
            [TOOLS / "ogs", "job.prj"],
            cwd=self.folder,
            text=True,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
        self.succeeded, self.log = done.returncode == 0, done.stdout

    def project(self, library, moves, dimension, temperature):
        zeros = " ".join("0" * dimension)
        law = tag("type", "MFront") + tag("behaviour", library.stem.removeprefix("lib"))
        law += f'<library path_is_relative_to_prj_file="true">{library.name}</library>'
        if self.initial:
            values = (f'<state_variable name="{it}" parameter="{it}"/>' for it in self.initial)
            law += tag("initial_values", "".join(values))
        process = tag(
            "process",
            tag("reference_temperature", "T") if temperature else "",
            name="solid",
            type="SMALL_DEFORMATION",
            integration_order=2,
            specific_body_force=zeros,
            process_variables=tag("process_variable", "u"),
            constitutive_relation=law,
            secondary_variables='<secondary_variable name="sigma"/>',
        )
        density = tag("property", name="density", type="Constant", value=1)
        stepping = (
            tag("nonlinear_solver", "newton")
            + tag("convergence_criterion", type="DeltaX", norm_type="NORM2", abstol=1e-11)
            + tag("time_discretization", type="BackwardEuler")
            + tag(
                "time_stepping",
                type="FixedTimeStepping",
                t_initial=0,
                t_end=1,
                timesteps=tag("pair", repeat=self.steps, delta_t=1 / self.steps),
            )
        )
        output = tag(
            "output",
            type="VTK",
            prefix="out",
            data_mode="Ascii",
            compress_output="false",
            variables="",
        )
        held = [
            tag(
                "boundary_condition",
                mesh=f"m_{f}",
                type="Dirichlet",
                component=a,
                parameter=f"{f}{a}",
            )
            for f, a in moves
        ]
        parameters = [function(f"{face}{axis}", move) for (face, axis), move in moves.items()]
        parameters += [function(*item) for item in self.initial.items()]
        parameters += [function("T", temperature or "0")]
        parameters += [tag("parameter", name="rest", type="Constant", values=zeros)]
        meshes = ["m", *sorted({f"m_{face}" for face, _ in moves})]
        return tag(
            "OpenGeoSysProject",
            meshes="".join(tag("mesh", f"{mesh}.vtu") for mesh in meshes),
            processes=process,
            media=tag("medium", phases=tag("phase", type="Solid", properties=density)),
            time_loop=tag("processes", f'<process ref="solid">{stepping}</process>') + output,
            parameters="".join(parameters),
            process_variables=tag(
                "process_variable",
                name="u",
                components=dimension,
                order=1,
                initial_condition="rest",
                boundary_conditions="".join(held),
            ),
            nonlinear_solvers=tag(
                "nonlinear_solver", name="newton", type="Newton", max_iter=50, linear_solver="lu"
            ),
            linear_solvers=tag("linear_solver", name="lu", eigen=tag("solver_type", "SparseLU")),
        )

    @property
    def iterations(self):
        """The number of Newton's iterations in all steps."""
        return len(re.findall(r"Iteration #\d+ took", self.log))

    def end(self):
        """The stress, in phasemat's order, and the named state of each point at the end."""
        assert self.succeeded, self.log
        [file] = self.folder.glob(f"out_ts_{self.steps}_*.vtu")
        data = meshio.read(file).field_data
        stress = data["sigma_ip"]
        # OpenGeoSys prints 23 before 13.
        stress = stress[:, [0, 1, 2, 3, 5, 4]] if stress.shape[1] == 6 else stress
        names = (re.fullmatch(r"material_state_variable_(\w+)_ip", name) for name in data)
        return stress, {name[1]: np.ravel(data[name[0]]) for name in names if name}
