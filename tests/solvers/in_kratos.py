"""Solves the job in each of the named folders in Kratos. See `Job` in jobs.py."""

import json
import os
import sys
from pathlib import Path

import KratosMultiphysics as Kratos
import KratosMultiphysics.ConstitutiveLawsApplication
from KratosMultiphysics.GeoMechanicsApplication.geomechanics_analysis import GeoMechanicsAnalysis
from KratosMultiphysics.StructuralMechanicsApplication.structural_mechanics_analysis import (
    StructuralMechanicsAnalysis,
)

known = Kratos.KratosGlobals.GetVariable
# Kratos has names for so many of a UMAT's state variables.
NAMED_STATE = 50


def block(name, rows):
    lines = (" ".join(map(str, row)) for row in rows)
    return "\n".join([f"Begin {name}", *lines, f"End {name.split()[0]}\n"])


def write_mesh(job, family):
    nodes = [(number, *at, 0)[:4] for number, at in enumerate(job["nodes"], 1)]
    cells = [(number, 1, *(it + 1 for it in own)) for number, own in enumerate(job["cells"], 1)]
    element = f"{family}{len(job['nodes'][0])}D{len(job['cells'][0])}N"
    members = block("SubModelPartNodes", [it[:1] for it in nodes])
    members += block("SubModelPartElements", [it[:1] for it in cells])
    parts = [block("Properties 1", []), block("Nodes", nodes), block(f"Elements {element}", cells)]
    Path("mesh.mdpa").write_text("".join([*parts, block("SubModelPart Body", [[members]])]))


class Driven:
    """What both kinds of analysis share: the settings, the moves and the results."""

    def __init__(self, job, family, materials, own_settings):
        write_mesh(job, family)
        solver = {
            "domain_size": len(job["nodes"][0]),
            "model_part_name": "PorousDomain",
            "model_import_settings": {"input_type": "mdpa", "input_filename": "mesh"},
            "material_import_settings": {"materials_filename": materials},
            "time_stepping": {"time_step": job["duration"] / job["steps"]},
            "convergence_criterion": "residual_criterion",
            "residual_relative_tolerance": job["residual"],
            "residual_absolute_tolerance": 1e-11,
            "linear_solver_settings": {"solver_type": "LinearSolversApplication.sparse_lu"},
        }
        problem = {"start_time": 0.0, "end_time": job["duration"]}
        problem |= {"parallel_type": "OpenMP", "echo_level": 0}
        project = {"problem_data": problem, "solver_settings": solver | own_settings}
        self.job, self.iterations = job, 0
        super().__init__(Kratos.Model(), Kratos.Parameters(json.dumps(project | {"processes": {}})))
        self.part = self.model["PorousDomain"]

    def ApplyBoundaryConditions(self):
        share = self.part.ProcessInfo[Kratos.TIME] / self.job["duration"]
        for index, axis, value in self.job["moves"]:
            node, variable = self.part.GetNode(index + 1), known(f"DISPLACEMENT_{'XYZ'[axis]}")
            node.Fix(variable)
            node.SetSolutionStepValue(variable, share * value)

    def OutputSolutionStep(self):
        self.iterations += self.part.ProcessInfo[Kratos.NL_ITERATION_NUMBER]

    def at_points(self, name):
        variable, info = known(name), self.part.ProcessInfo
        each = (it.CalculateOnIntegrationPoints(variable, info) for it in self.part.Elements)
        return [value for values in each for value in values]

    def result(self):
        # Kratos has the shear 23 before 13.
        stress = [it[:4] + it[:3:-1] for it in map(list, self.at_points("CAUCHY_STRESS_VECTOR"))]
        return {"stress": stress, "state": self.state(), "iterations": self.iterations}


class WithCard(Driven, GeoMechanicsAnalysis):
    def __init__(self, job):
        settings = {
            "solver_type": "U_Pw",
            "scheme_type": "Backward_Euler",
            "problem_domain_sub_model_part_list": ["Body"],
            "body_domain_sub_model_part_list": ["Body"],
            "max_iterations": 30,
            "increase_factor": 1.0,
        }
        ring = "Axisymmetric" if job["kind"] == "axisymmetric" else ""
        super().__init__(job, f"UPwSmallStrain{ring}Element", "card", settings)

    def ApplyBoundaryConditions(self):
        Kratos.VariableUtils().ApplyFixity(Kratos.WATER_PRESSURE, True, self.part.Nodes)
        super().ApplyBoundaryConditions()

    def state(self):
        count = min(len(self.at_points("STATE_VARIABLES")[0]), NAMED_STATE)
        return [self.at_points(f"STATE_VARIABLE_{it + 1}")[0] for it in range(count)]


class WithOwnPlasticity(Driven, StructuralMechanicsAnalysis):
    """Kratos's von Mises law is made for its structural elements, and is wrong in the others."""

    def __init__(self, job):
        young, poisson, initial, slope = job["own_plasticity"]
        variables = {
            "YOUNG_MODULUS": young,
            "POISSON_RATIO": poisson,
            "YIELD_STRESS": initial,
            "ISOTROPIC_HARDENING_MODULUS": slope,
            "EXPONENTIAL_SATURATION_YIELD_STRESS": initial,
            "HARDENING_EXPONENT": 0.0,
            "DENSITY": 0.0,
        }
        law = {"constitutive_law": {"name": "SmallStrainJ2Plasticity3DLaw"}, "Variables": variables}
        entry = {"model_part_name": "PorousDomain", "properties_id": 1, "Material": law}
        Path("own.json").write_text(json.dumps({"properties": [entry]}))
        settings = {"solver_type": "Static", "analysis_type": "non_linear", "max_iteration": 30}
        settings |= {"move_mesh_flag": False}
        super().__init__(job, "SmallDisplacementElement", "own.json", settings)

    def KeepAdvancingSolutionLoop(self):
        # The sum of the steps may fall short of the end by rounding.
        return self.part.ProcessInfo[Kratos.STEP] < self.job["steps"]

    def state(self):
        return []


for folder in sys.argv[1:]:
    os.chdir(folder)
    job = json.loads(Path("job.json").read_text())
    analysis = (WithOwnPlasticity if job["own_plasticity"] else WithCard)(job)
    analysis.Run()
    Path("result.json").write_text(json.dumps(analysis.result()))
