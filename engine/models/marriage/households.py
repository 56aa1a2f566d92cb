"""Who marries whom, and who works how long, at given wages."""

from typing import NamedTuple

import numpy as np

from engine.kernels import marriage_market
from engine.kernels.compiler import kernel
from engine.kernels.home_production import combined_time
from engine.kernels.marriage_market import clear_marriage_market
from engine.models.marriage.inputs import HOURS, MASSES, N_HOURS, N_SKILLS, SINGLE_CONSUMPTION, MarriageInputs
from engine.result import Array

MARRIED, SINGLE = 0, 1
_MARRIAGE_TOLERANCE = marriage_market.TOLERANCE
_EULER = 0.57722  # the mean of a taste shock, as the paper rounds it


class Choices(NamedTuple):
    """Masses, with the population set to 1."""

    couples: Array  # (S, S, H, H): wife's and husband's skill, then their hours
    people: Array  # (2, 2, S, H): gender, marital status, skill and hours


@kernel
def choose(inputs: MarriageInputs, home: Array, wages: Array, marriage_value: Array) -> tuple[Choices, bool]:
    """The choices at wages (2, S, H), and whether the marriage market (equation 4) cleared.

    `marriage_value` (2·S,) is the guess at the value of marrying, and is replaced by the solution.
    """
    couples, surplus = _couples_hours(inputs, home, wages)
    singles, single_value = _singles_hours(inputs, wages)
    masses = np.empty(2 * N_SKILLS)
    for i in range(masses.size):
        masses[i] = MASSES[i % N_SKILLS]
    marriages, error, _ = clear_marriage_market(
        surplus, masses, single_value, inputs.sigma_marriage, inputs.sigma_single, marriage_value
    )
    people = np.zeros((2, 2, N_SKILLS, N_HOURS))
    for sf, sm, hf, hm in np.ndindex(couples.shape):
        couples[sf, sm, hf, hm] *= marriages[sf, sm]
        people[0, MARRIED, sf, hf] += couples[sf, sm, hf, hm]
        people[1, MARRIED, sm, hm] += couples[sf, sm, hf, hm]
    for i in range(masses.size):
        g, s = divmod(i, N_SKILLS)
        unmarried = -masses[i] * np.expm1(-np.exp((single_value[i] - marriage_value[i]) / inputs.sigma_single))
        for h in range(N_HOURS):
            people[g, SINGLE, s, h] = unmarried * singles[g, s, h]
    return Choices(couples, people), error < _MARRIAGE_TOLERANCE


@kernel
def home_output(inputs: MarriageInputs) -> Array:
    """A couple's home good (H, H), by the wife's and the husband's hours at work."""
    home = np.empty((N_HOURS, N_HOURS))
    for hf, hm in np.ndindex(home.shape):
        home[hf, hm] = inputs.home_tfp * combined_time(1.0 - HOURS[hf], 1.0 - HOURS[hm], inputs.theta, inputs.rho)
    return home


@kernel
def _couples_hours(inputs: MarriageInputs, home: Array, wages: Array) -> tuple[Array, Array]:
    """Equation 28: each type of couple's chances of hours (S, S, H, H) and its expected value Φ (S, S).

    exp(u/σ) is a product of three factors, so it takes 108 exponentials and not 1,296. Within the
    parameters' bounds the product cannot overflow.
    """
    sigma = inputs.sigma_hours
    at_work, at_home = np.empty(wages.shape), np.empty(home.shape)
    for g, s, h in np.ndindex(wages.shape):
        at_work[g, s, h] = np.exp(wages[g, s, h] / sigma)
    for hf, hm in np.ndindex(home.shape):
        at_home[hf, hm] = np.exp(2.0 * home[hf, hm] / sigma)
    chance, value = np.empty((N_SKILLS, N_SKILLS, N_HOURS, N_HOURS)), np.empty((N_SKILLS, N_SKILLS))
    for sf, sm in np.ndindex(value.shape):
        total = 0.0
        for hf, hm in np.ndindex(home.shape):
            chance[sf, sm, hf, hm] = at_work[0, sf, hf] * at_work[1, sm, hm] * at_home[hf, hm]
            total += float(chance[sf, sm, hf, hm])
        value[sf, sm], scale = sigma * (np.log(total) + _EULER), 1.0 / total
        for hf, hm in np.ndindex(home.shape):
            chance[sf, sm, hf, hm] *= scale
    return chance, value


@kernel
def _singles_hours(inputs: MarriageInputs, wages: Array) -> tuple[Array, Array]:
    """Equations 29 and 30: singles' chances of hours (2, S, H), and their value less the taste for marriage (2·S,)."""
    chance, value = np.empty(wages.shape), np.empty(2 * N_SKILLS)
    for i in range(value.size):
        g, s = divmod(i, N_SKILLS)
        home_value, total = inputs.home_tfp * (1.0 - inputs.theta if g else inputs.theta), 0.0
        for h in range(N_HOURS):
            utility = SINGLE_CONSUMPTION * wages[g, s, h] + home_value * (1.0 - HOURS[h])
            chance[g, s, h] = np.exp(utility / inputs.sigma_hours)
            total += chance[g, s, h]
        for h in range(N_HOURS):
            chance[g, s, h] /= total
        value[i] = inputs.sigma_hours * (np.log(total) + _EULER) - inputs.marriage_taste
    return chance, value
