"""Who marries whom, takes which job and works how long, at given prices of the five kinds of job.

A position is a level of education with a job, flattened to education · SLOTS + job. Slot 0 is no job.
"""

from typing import Any, NamedTuple

import numpy as np

from engine.kernels.compiler import kernel
from engine.kernels.couples import pair_weights, spouses_hours
from engine.kernels.logit import to_probabilities
from engine.kernels.marriage_market import clear_marriage_market
from engine.models.economy.inputs import Inputs
from engine.models.economy.types import FAMILIES, HOURS, LEVELS, MARRIED, SINGLE, Population
from engine.result import Array

SLOTS = LEVELS + 1
_POSITIONS, _FAMILIES = LEVELS * SLOTS, len(FAMILIES)


class Choices(NamedTuple):
    pay: Array  # w, (gender, education, job, hours)
    own_hours: Array  # (gender, position, hours): a spouse's own weights, which sum to 1
    per_z: Array  # (child, position, position): the chance of that pair of jobs, over its Z
    single: Array  # (gender, position, hours): a single's chance of that job and those hours
    surplus: Array  # φ, by the wife's and the husband's education


@kernel
def choose(p: Any, inputs: Inputs, prices: Array) -> Choices:
    pay, power = np.empty(inputs.appeal.shape), p.sigma_hours / p.sigma
    own_hours, single = np.zeros((2, _POSITIONS, HOURS.size)), np.zeros((2, _POSITIONS, HOURS.size))
    own_jobs, gain = np.zeros((2, _POSITIONS)), np.empty((2, LEVELS))
    for g in range(2):
        for i in range(LEVELS):
            idle, single_jobs = i * SLOTS, np.zeros(SLOTS)
            own_hours[g, idle, 0] = single[g, idle, 0] = 1.0
            for j in range(LEVELS):
                as_spouse, alone = own_hours[g, idle + 1 + j, 1:], single[g, idle + 1 + j, 1:]
                for k in range(LEVELS):
                    pay[g, i, j, k] = (1.0 if g else p.psi) * prices[j] * inputs.output[i, j, k]
                    as_spouse[k] = (pay[g, i, j, k] + inputs.appeal[g, i, j, k]) / p.sigma_hours
                    alone[k] = as_spouse[k] + p.single_tfp * (inputs.home_time[k + 1] - 1) / p.sigma_hours
                own_jobs[g, idle + 1 + j] = power * to_probabilities(as_spouse)
                single_jobs[1 + j] = power * to_probabilities(alone)
            # A spouse's own part of log ΣC, less log ΣS.
            gain[g, i] = to_probabilities(own_jobs[g, idle : idle + SLOTS]) - to_probabilities(single_jobs)
            for slot, k in np.ndindex(SLOTS, HOURS.size):
                single[g, idle + slot, k] *= single_jobs[slot]
    per_z, surplus = np.empty((2, _POSITIONS, _POSITIONS)), np.empty((LEVELS, LEVELS))
    childless = _couples_jobs(own_hours, own_jobs, inputs.home[0], power, per_z[0])
    parents = _couples_jobs(own_hours, own_jobs, inputs.home[1], power, per_z[1])
    for f, m in np.ndindex(LEVELS, LEVELS):
        shared = (1 - p.child_share) * childless[f, m] + p.child_share * parents[f, m]
        tastes = p.taste + p.slope * (f + m - 4) - p.like * abs(f - m)
        surplus[f, m] = p.sigma * (shared + gain[0, f] + gain[1, m]) + tastes
    return Choices(pay, own_hours, per_z, single, surplus)


@kernel
def marry(p: Any, inputs: Inputs, choices: Choices, value: Array) -> tuple[Array, Array, float]:
    """Couples (5, 5), singles (10,) and the market's error. `value` (10,) carries the solution between calls."""
    couples, error, _ = clear_marriage_market(
        choices.surplus, inputs.masses, np.zeros(value.size), p.sigma_marriage, p.sigma_single, value
    )
    singles = np.array([-inputs.masses[i] * np.expm1(-np.exp(-value[i] / p.sigma_single)) for i in range(value.size)])
    return couples, singles, error


@kernel
def populate(p: Any, inputs: Inputs, choices: Choices, couples: Array, singles: Array) -> Population:
    shape = (2, _FAMILIES, LEVELS, LEVELS, LEVELS)
    joint_hours = np.zeros((HOURS.size, HOURS.size))
    population = Population(np.empty(shape), np.empty((2, _FAMILIES, LEVELS)), np.empty(shape), couples, joint_hours)
    alone = np.empty(choices.single.shape)
    for g, position, k in np.ndindex(2, _POSITIONS, HOURS.size):
        alone[g, position, k] = singles[g * LEVELS + position // SLOTS] * choices.single[g, position, k]
    _fill_family(population, SINGLE, alone, choices.pay)
    per_z = np.empty((_POSITIONS, _POSITIONS))
    for child in range(2):
        share = p.child_share if child else 1 - p.child_share
        for wife in range(_POSITIONS):
            for m in range(LEVELS):
                for husband in range(m * SLOTS, (m + 1) * SLOTS):
                    per_z[wife, husband] = share * couples[wife // SLOTS, m] * choices.per_z[child, wife, husband]
        spouses, joint = spouses_hours(per_z, choices.own_hours, inputs.home[child])
        _fill_family(population, MARRIED + child, spouses, choices.pay)
        for f, m in np.ndindex(HOURS.size, HOURS.size):
            joint_hours[f, m] += joint[f, m]
    return population


@kernel
def _couples_jobs(own_hours: Array, own_jobs: Array, home: Array, power: float, per_z: Array) -> Array:
    """Fill `per_z`, and return the part of log ΣC that the two spouses make together, (5, 5)."""
    pair_sum, pair_weight = pair_weights(own_hours, home, power)
    log_total = np.empty((LEVELS, LEVELS))
    for f, m in np.ndindex(LEVELS, LEVELS):
        total = 0.0
        for wife in range(f * SLOTS, (f + 1) * SLOTS):
            for husband in range(m * SLOTS, (m + 1) * SLOTS):
                per_z[wife, husband] = own_jobs[0, wife] * own_jobs[1, husband] * pair_weight[wife, husband]
                total += per_z[wife, husband]
        for wife in range(f * SLOTS, (f + 1) * SLOTS):
            for husband in range(m * SLOTS, (m + 1) * SLOTS):
                per_z[wife, husband] /= total * pair_sum[wife, husband]
        log_total[f, m] = np.log(total)
    return log_total


@kernel
def _fill_family(population: Population, family: int, by_position: Array, pay: Array) -> None:
    for g, i in np.ndindex(2, LEVELS):
        population.jobless[g, family, i] = by_position[g, i * SLOTS, 0]
        for j, k in np.ndindex(LEVELS, LEVELS):
            mass = by_position[g, i * SLOTS + 1 + j, 1 + k]
            population.people[g, family, i, j, k] = mass
            population.earned[g, family, i, j, k] = mass * pay[g, i, j, k]
