"""From the parameters to the arrays that do not depend on jobs' prices."""

from typing import NamedTuple

import numpy as np

from engine.errors import InputError
from engine.kernels.compiler import kernel
from engine.kernels.couples import home_weights
from engine.kernels.moments import shares
from engine.model import GENDERS, Values
from engine.models.economy.families import HAS_YOUNG_CHILD, IS_MARRIED, TRAITS
from engine.models.economy.types import FULL_TIME, HOURS, LEVELS, WAKING_WEEK
from engine.models.shared.compiled import Params
from engine.result import Array

_NOBODY = 1e-12  # stands for an empty level of education, since the marriage market works in logarithms


class Basics(NamedTuple):
    """What does not depend on the kind of family."""

    output: Array  # f, (education, job, hours)
    appeal: Array  # n less pay, (gender, education, job, hours)
    home_time: Array  # ℓ, by hours with no job first
    masses: Array  # women by education, then men
    demand: Array  # a, by job


class Inputs(NamedTuple):
    basics: Basics
    home: Array  # couples' weights on both hours, (family, wife's hours, husband's hours)
    chances: Array  # of each kind of family, among people of its marital status


def check(values: Values) -> None:
    for gender in GENDERS:
        if not any(values[f"{gender}_{rank}"] for rank in range(1, LEVELS + 1)):
            raise InputError(f"{gender}_1 to {gender}_{LEVELS} cannot all be 0.")


@kernel
def inputs_of(params: Params) -> Inputs:
    basics, home = basics_of(params), np.zeros((len(TRAITS), HOURS.size, HOURS.size))
    for family in range(len(TRAITS)):
        if TRAITS[family, IS_MARRIED]:
            value = params.home_tfp + TRAITS[family, HAS_YOUNG_CHILD] * params.child_time
            weights = home_weights(basics.home_time, value, params.theta, params.rho, params.sigma_hours)
            for f, m in np.ndindex(weights.shape):
                home[family, f, m] = weights[f, m]
    return Inputs(basics, home, _chances(params.child_share))


@kernel
def basics_of(params: Params) -> Basics:
    output, appeal = output_and_appeal(params)
    women = shares(np.array((params.women_1, params.women_2, params.women_3, params.women_4, params.women_5)))
    men = shares(np.array((params.men_1, params.men_2, params.men_3, params.men_4, params.men_5)))
    masses = np.array([max(0.5 * by_level[i], _NOBODY) for by_level in (women, men) for i in range(LEVELS)])
    demand = shares(np.array((params.a_1, params.a_2, params.a_3, params.a_4, params.a_5)))
    return Basics(output, appeal, np.array([1 - hours / WAKING_WEEK for hours in HOURS]), masses, demand)


@kernel
def output_and_appeal(params: Params) -> tuple[Array, Array]:
    """f (education, job, hours), and n less pay (gender, education, job, hours)."""
    x, y = (0.0, params.x_2, params.x_3, params.x_4, 1.0), (0.0, params.y_2, params.y_3, params.y_4, 1.0)
    t_hours = (params.t_hours_1, params.t_hours_2, params.t_hours_3, 0.0, 0.0)
    t_job = (params.t_job_1, params.t_job_2, params.t_job_3, params.t_job_4, 0.0)
    t_education = (
        params.t_education_1, params.t_education_2, params.t_education_3, params.t_education_4, params.t_education_5,
    )  # fmt: skip
    g = (params.g_1, params.g_2, params.g_3, params.g_4, -(params.g_1 + params.g_2 + params.g_3 + params.g_4))
    output, appeal = np.empty((LEVELS, LEVELS, LEVELS)), np.empty((2, LEVELS, LEVELS, LEVELS))
    for k in range(LEVELS):
        h = HOURS[k + 1] / FULL_TIME
        strain = params.kappa * h ** (1 + params.nu) / (1 + params.nu)
        for i in range(LEVELS):
            for j in range(LEVELS):
                in_better_jobs = params.premium + params.beta * (x[i] - params.x_3) + params.gamma * (h - 1)
                output[i, j, k] = (params.base + params.alpha * x[i]) * h + y[j] * in_better_jobs
                tastes = t_hours[k] + t_job[j] + t_education[i] - params.mismatch * (i - j) ** 2
                appeal[0, i, j, k] = tastes - params.psi_f * strain + params.job_norms * g[j]
                appeal[1, i, j, k] = tastes - strain
    return output, appeal


@kernel
def week_hours_of(params: Params) -> Array:
    """(gender, hours)."""
    women = (params.week_women_1, params.week_women_2, params.week_women_3, params.week_women_4, params.week_women_5)
    men = (params.week_men_1, params.week_men_2, params.week_men_3, params.week_men_4, params.week_men_5)
    hours = np.empty((2, LEVELS))
    for k in range(LEVELS):
        hours[0, k], hours[1, k] = women[k], men[k]
    return hours


@kernel
def _chances(child_share: float) -> Array:
    """(family,). A kind with a young child has `child_share`, and the others of its marital status share the rest."""
    chances = np.full(len(TRAITS), child_share)
    for family in range(len(TRAITS)):
        young, others = 0, 0
        for traits in TRAITS:
            if traits[IS_MARRIED] == TRAITS[family, IS_MARRIED]:
                young, others = young + traits[HAS_YOUNG_CHILD], others + (not traits[HAS_YOUNG_CHILD])
        if not TRAITS[family, HAS_YOUNG_CHILD]:
            chances[family] = (1 - young * child_share) / others
    return chances
