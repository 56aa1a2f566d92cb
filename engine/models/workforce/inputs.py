"""From slider values to the model's arrays."""

from typing import Any

import numpy as np

from engine.kernels.compiler import kernel
from engine.kernels.moments import shares
from engine.model import Values
from engine.models.shared.compiled import as_settings
from engine.models.shared.shipped import tables
from engine.models.workforce.parameters import Settings
from engine.models.workforce.teams import AGES, TYPES, Technology
from engine.result import Array

TABLES = tables("workforce")
_LAMBDA_L = tuple(map(float, TABLES["technology"]["lambda_l"]))


def workers(p: Values) -> Array:
    return workers_of(as_settings(Settings, p))


def firms(p: Values) -> Array:
    return firms_of(as_settings(Settings, p))


def technology(p: Values) -> Technology:
    return technology_of(as_settings(Settings, p))


@kernel
def workers_of(p: Any) -> Array:
    """n, (X,), with the mass of firms set to 1."""
    ratios, by_age = (p.graduates_young, p.graduates_middle, p.graduates_senior), _by_age(p.young_share, p.senior_share)
    masses = np.empty(TYPES)
    for age in range(len(AGES)):
        others = p.workers_per_firm * by_age[age] / (1 + ratios[age])
        masses[age], masses[len(AGES) + age] = others * ratios[age], others
    return masses


@kernel
def firms_of(p: Any) -> Array:
    """m, (Y,), summing to 1."""
    return shares(
        np.array((p.firms_primary, p.firms_manufacturing, p.firms_retail, p.firms_transport, p.firms_services))
    )


@kernel
def technology_of(p: Any) -> Technology:
    level = p.theta_l * p.theta_ratio
    theta_h = np.array((level * p.edge_primary, level, level, level * p.edge_transport, level * p.edge_services))
    lambda_h = np.array(_by_age(p.lambda_young, p.lambda_senior))
    return Technology(theta_h, p.theta_l, lambda_h, np.array(_LAMBDA_L), p.tau_h, p.tau_l, p.sigma)


@kernel
def _by_age(young: float, senior: float) -> tuple[float, float, float]:
    return young, 1 - young - senior, senior
