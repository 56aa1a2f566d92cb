"""Xiao's search model of parental leave and statistical discrimination. Equations: docs/models/leave.md."""

from engine.model import Model
from engine.model import Solution as Solution
from engine.model import Values as Values
from engine.models.leave.equilibrium import find_equilibrium as find_equilibrium
from engine.models.leave.experiments import decompose
from engine.models.leave.inputs import build_inputs as build_inputs
from engine.models.leave.outcomes import STATISTICS, solve
from engine.models.leave.parameters import Parameters

MODEL = Model(
    name="leave",
    parameters=Parameters,
    headline=("father_leave", "mother_leave", "mother_separation", "leave_cost"),
    statistics=STATISTICS,
    solve=solve,
    experiments={"decomposition": decompose},
    slow=True,
)
