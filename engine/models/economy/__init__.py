"""The household model, estimated on a survey: this project's own. Equations: docs/models/economy.md."""

from typing import Any

from engine.model import Model
from engine.models.economy import equilibrium, inputs, outputs, pins
from engine.models.economy.parameters import WEEKS, Parameters, Settings
from engine.models.economy.types import US_WEEKS
from engine.models.shared.compiled import Compiled
from engine.surveyed import Estimate, Estimator


def _estimate(*arguments: Any) -> Estimate:
    from engine.models.economy.survey import estimate  # brings in scipy's optimisers, which are slow to import

    return estimate(*arguments)


MODEL = Model(
    name="economy",
    parameters=Parameters,
    headline=("rho", "theta", "psi", "gamma", "psi_f", "sigma", "child_time", "job_norms"),
    statistics=outputs.STATISTICS,
    solve=Compiled(Settings, equilibrium.solve, outputs.economy_axes, outputs.NOTES),
    check=inputs.check,
    estimator=Estimator(_estimate, pins.FITTED, pins.PINS, ("units",), outputs.economy_axes),
    restated=outputs.restated,
    added=dict(zip(WEEKS, US_WEEKS.ravel().tolist(), strict=True)),
)
