"""The five prices at which firms want just the work that people supply."""

from typing import Any, NamedTuple

import numpy as np

from engine.kernels import marriage_market
from engine.kernels.anderson import capped_step
from engine.kernels.compiler import kernel
from engine.kernels.linear import largest_magnitude, solve_in_place
from engine.models.economy.choices import choose, marry, populate
from engine.models.economy.inputs import Inputs
from engine.models.economy.types import LEVELS, Population
from engine.result import Array

TOLERANCE = 1e-11  # on each log price
_ACCELERATED_STEPS, _MOST_STEPS = 25, 120
_LONGEST_STEP, _NUDGE = 0.5, 1e-6  # in a log price
_ANDERSON_DEPTH = 5


class Equilibrium(NamedTuple):
    population: Population
    prices: Array  # P, by job
    output: float  # Y
    lowest_pay: float
    excess: Array  # log of the price that firms would pay for this work, over P
    steps: Array  # the change in log P that would about remove it
    residual: float


@kernel
def find_equilibrium(p: Any, inputs: Inputs) -> tuple[Equilibrium, int]:
    """With the number of steps. Accelerated ones nearly always do; Newton's take over where they crawl."""
    log_prices, marriage_value = np.zeros(LEVELS), np.full(2 * LEVELS, np.nan)
    history = np.zeros((2, _ANDERSON_DEPTH + 1, LEVELS))
    best, iterations = respond(p, inputs, log_prices, marriage_value), 1
    now = best
    while iterations < _ACCELERATED_STEPS and TOLERANCE <= now.residual < np.inf:
        capped_step(log_prices, now.steps, history, iterations - 1, _LONGEST_STEP)
        now, iterations = respond(p, inputs, log_prices, marriage_value), iterations + 1
        if now.residual < best.residual:
            best = now
    while iterations < _MOST_STEPS and TOLERANCE <= best.residual < np.inf:
        now, iterations = _newton_step(p, inputs, best, marriage_value), iterations + 1
        if not _squared_length(now.excess) < _squared_length(best.excess):
            break
        best = now
    return best, iterations


@kernel
def respond(p: Any, inputs: Inputs, log_prices: Array, marriage_value: Array) -> Equilibrium:
    prices = np.array([np.exp(own) for own in log_prices])
    choices = choose(p, inputs, prices)
    couples, singles, error = marry(p, inputs, choices, marriage_value)
    population = populate(p, inputs, choices, couples, singles)
    work, workers = work_by_job(population, inputs)
    output, excess, steps = aggregate(work, inputs.demand, p.epsilon), np.empty(LEVELS), np.empty(LEVELS)
    for j in range(LEVELS):
        excess[j] = np.log(inputs.demand[j] * output / work[j]) / p.epsilon - log_prices[j]
        # A job's supply has an elasticity of about its pay over σ, which would make a full step overshoot.
        steps[j] = excess[j] / (1 + 0.7 * prices[j] * work[j] / workers[j] / (p.sigma * p.epsilon))
    residual = largest_magnitude(excess) if error < marriage_market.TOLERANCE else np.inf
    return Equilibrium(population, prices, output, choices.pay.min(), excess, steps, residual)


@kernel
def _newton_step(p: Any, inputs: Inputs, start: Equilibrium, marriage_value: Array) -> Equilibrium:
    """With slopes by differences, and halved until the excess shrinks."""
    log_prices, slopes, step = (
        np.array([np.log(own) for own in start.prices]),
        np.empty((LEVELS, LEVELS)),
        start.excess.copy(),
    )
    for j in range(LEVELS):
        log_prices[j] += _NUDGE
        moved = respond(p, inputs, log_prices, marriage_value).excess
        log_prices[j] -= _NUDGE
        for i in range(LEVELS):
            slopes[i, j] = (start.excess[i] - moved[i]) / _NUDGE
    share = min(1.0, _LONGEST_STEP / largest_magnitude(step)) if solve_in_place(slopes, step) else 0.0
    while share > 1e-6:
        trial = respond(p, inputs, np.array([log_prices[j] + share * step[j] for j in range(LEVELS)]), marriage_value)
        if trial.residual < np.inf and _squared_length(trial.excess) < _squared_length(start.excess):
            return trial
        share /= 2
    return start


@kernel
def _squared_length(excess: Array) -> float:
    total = 0.0
    for own in excess:
        total += own * own
    return total


@kernel
def work_by_job(population: Population, inputs: Inputs) -> tuple[Array, Array]:
    """L, and the people who supply it."""
    work, workers = np.zeros(LEVELS), np.zeros(LEVELS)
    for (_, _, i, j, k), mass in np.ndenumerate(population.people):
        work[j] += mass * inputs.output[i, j, k]
        workers[j] += mass
    return work, workers


@kernel
def aggregate(work: Array, demand: Array, epsilon: float) -> float:
    """Y = (Σ a^(1/ε) L^(1−1/ε))^(ε/(ε−1)), written so that it passes smoothly through ε = 1."""
    power, total = 1 - 1 / epsilon + 1e-300, 0.0
    for j in range(LEVELS):
        total += demand[j] * np.expm1(power * np.log(work[j] / demand[j]))
    return np.exp(np.log1p(total) / power)
