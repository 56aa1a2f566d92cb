"""Marriage, greedy jobs and joint hours: this project's synthesis. Equations: docs/models/household.md."""

from engine.model import Model
from engine.models.household import outcomes
from engine.models.household.parameters import Parameters, Settings
from engine.models.shared.compiled import Compiled
from engine.models.shared.incomes import of_labour_market
from engine.models.shared.labour_outcomes import NOTES

MODEL = Model(
    name="household",
    parameters=Parameters,
    headline=("rho", "theta", "psi", "gamma", "psi_f", "sigma"),
    statistics=outcomes.STATISTICS,
    solve=Compiled(Settings, outcomes.solve, outcomes.household_axes, NOTES),
    experiments={"incomes": of_labour_market},
)
