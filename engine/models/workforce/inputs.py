"""From slider values to the model's arrays."""

import numpy as np

from engine.model import Values
from engine.models.shared.shipped import tables
from engine.models.workforce.teams import SECTORS, Technology
from engine.result import Array

TABLES = tables("workforce")
_LAMBDA_L = np.array(TABLES["technology"]["lambda_l"])
_FIRM_WEIGHTS = tuple(f"firms_{sector}" for sector in SECTORS)


def workers(p: Values) -> Array:
    """n, (X,), with the mass of firms set to 1."""
    ratios = (p["graduates_young"], p["graduates_middle"], p["graduates_senior"])
    shares = _by_age(p["young_share"], p["senior_share"])
    others = [p["workers_per_firm"] * share / (1 + ratio) for share, ratio in zip(shares, ratios, strict=True)]
    return np.array([mass * ratio for mass, ratio in zip(others, ratios, strict=True)] + others)


def firms(p: Values) -> Array:
    """m, (Y,), summing to 1."""
    weights = [p[name] for name in _FIRM_WEIGHTS]
    return np.array(weights) / sum(weights)


def technology(p: Values) -> Technology:
    edges = np.array([p["edge_primary"], 1.0, 1.0, p["edge_transport"], p["edge_services"]])
    lambda_h = np.array(_by_age(p["lambda_young"], p["lambda_senior"]))
    theta_h = p["theta_l"] * p["theta_ratio"] * edges
    return Technology(theta_h, p["theta_l"], lambda_h, _LAMBDA_L, p["tau_h"], p["tau_l"], p["sigma"])


def _by_age(young: float, senior: float) -> tuple[float, float, float]:
    return young, 1 - young - senior, senior
