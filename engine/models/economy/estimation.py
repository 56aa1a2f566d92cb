"""Least squares on a survey's tables."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import least_squares

from engine.errors import SolverError
from engine.model import GENDERS
from engine.models.economy.equilibrium import work_by_job
from engine.models.economy.inputs import inputs_of
from engine.models.economy.misses import Elasticities, Misses, at_unit_prices, settings_of
from engine.models.economy.parameters import Parameters
from engine.models.economy.types import PARENT, Tables
from engine.result import Array

ASSUMED = Elasticities()
# The step for slopes is far above the marriage market's tolerance. The minimum is very flat along ρ.
_SEARCH = {"diff_step": 1e-6, "ftol": 1e-10, "max_nfev": 200}
_ROUNDS_FOR_WORKERS_ONLY = 4


class Minimum(NamedTuple):
    values: dict[str, float]  # the free parameters, and what the model takes as given
    size: float  # the sum of squared misses
    settled: bool


def minimise(
    tables: Tables,
    start: Mapping[str, Any],
    free: Sequence[str],
    elasticities: Elasticities = ASSUMED,
    tick: Callable[[], None] = lambda: None,
) -> Minimum:
    """Prices are 1 at the estimates, since the demand for each job is then set to what is supplied."""
    data, misses = tables.population, Misses(tables, elasticities)
    by_education = data.people.sum((1, 3, 4)) + data.jobless.sum(1)
    found = _education_shares(by_education) | {"pay_unit": tables.pay_unit}
    if tables.coverage.children:
        found["child_share"] = float(
            (data.people[0, PARENT].sum() + data.jobless[0, PARENT].sum()) / data.couples.sum()
        )
    bounds = np.array([Parameters.param[name].bounds for name in free], dtype=float).T

    def misses_at(point: Array) -> Array:
        tick()
        return misses.at({**start, **found, **dict(zip(free, point, strict=True))})

    point = np.array([start[name] for name in free], dtype=float)
    for _ in range(1 if tables.coverage.jobless else _ROUNDS_FOR_WORKERS_ONLY):
        if not tables.coverage.jobless:
            # The survey's shares of education are the workers'. Everybody's follow from the model's employment.
            model = at_unit_prices(settings_of({**start, **found, **dict(zip(free, point, strict=True))}))[0]
            found |= _education_shares(by_education * (1 + model.jobless.sum(1) / model.people.sum((1, 3, 4))))
        with np.errstate(all="ignore"):
            if not np.isfinite(misses_at(point)).all():
                raise SolverError("The economy model cannot be set against these data at the starting values.")
            try:
                best = least_squares(misses_at, point, bounds=bounds, **_SEARCH)
            except (ValueError, np.linalg.LinAlgError):  # scipy's answer to a slope that is not a number
                raise SolverError("The fit ran into settings at which the economy model has no answer.") from None
        point = best.x
    found |= dict(zip(free, point.tolist(), strict=True))
    settings = settings_of({**start, **found})
    work, _ = work_by_job(at_unit_prices(settings)[0], inputs_of(settings))
    found |= {f"a_{rank}": share for rank, share in enumerate((work / work.sum()).tolist(), 1)}
    return Minimum(found, 2 * best.cost, best.status > 0)


def _education_shares(masses: Array) -> dict[str, float]:
    return {
        f"{gender}_{rank}": share
        for gender, own in zip(GENDERS, masses, strict=True)
        for rank, share in enumerate((own / own.sum()).tolist(), 1)
    }
