"""Job assignment with a choice of hours (Mantovani and Qiu). Equations: docs/models/hours.md."""

import numpy as np

from engine.kernels.assignment import assign
from engine.model import Model, Solution, Values
from engine.models.shared import labour_market
from engine.result import Array, Diagnostics


def solve(p: Values) -> Solution:
    # Utility is linear, so the choice of hours separates from matching.
    tech = labour_market.technology(p)
    surplus, hours_choice = choose_hours(tech.net_output, p.sigma_hours)
    workers, jobs = np.full(2 * p.n_skills, 0.5 / p.n_skills), np.full(p.n_jobs, p.job_mass / p.n_jobs)
    market = assign(surplus.reshape(workers.size, jobs.size), workers, jobs, p.sigma)
    # σ·log(μ/μ_0y), written so that it survives a μ that underflows.
    worker_side = market.log_unmatched_x.reshape(2, p.n_skills, 1)
    firm_payoff = 0.5 * (surplus + p.sigma * (worker_side - market.log_unmatched_y))
    matches = np.ascontiguousarray(market.matches).reshape(surplus.shape)
    statistics, arrays, notes = labour_market.describe(tech, matches, hours_choice, firm_payoff)
    return Solution(statistics, arrays, Diagnostics(market.converged, market.residual, market.iterations), notes)


def choose_hours(net_output: Array, sigma_hours: float) -> tuple[Array, Array]:
    """A match's expected surplus (2, X, Y) and its logit choice of hours (2, X, Y, H)."""
    best = net_output.max(-1, keepdims=True)
    weights = np.exp((net_output - best) / sigma_hours)
    total = weights.sum(-1, keepdims=True)
    return (best + sigma_hours * np.log(total))[..., 0], weights / total


MODEL = Model(
    name="hours",
    parameters=labour_market.LabourParameters,
    headline=("gamma", "psi_f", "sigma", "beta", "alpha", "nu"),
    statistics=labour_market.STATISTICS,
    solve=solve,
)
