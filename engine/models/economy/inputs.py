"""From the parameters to the arrays that do not depend on jobs' prices."""

from typing import Any, NamedTuple

import numpy as np

from engine.errors import InputError
from engine.kernels.compiler import kernel
from engine.kernels.couples import home_weights
from engine.kernels.moments import shares
from engine.model import GENDERS, Values
from engine.models.economy.types import FULL_TIME, HOURS, LEVELS, WAKING_WEEK
from engine.result import Array

_NOBODY = 1e-12  # stands for an empty level of education, since the marriage market works in logarithms


class Inputs(NamedTuple):
    output: Array  # f, (education, job, hours)
    appeal: Array  # n less pay, (gender, education, job, hours)
    home_time: Array  # ℓ, by hours with no job first
    home: Array  # couples' weights on both hours, without and with a young child
    masses: Array  # women by education, then men
    demand: Array  # a, by job


def check(values: Values) -> None:
    for gender in GENDERS:
        if not any(values[f"{gender}_{rank}"] for rank in range(1, LEVELS + 1)):
            raise InputError(f"{gender}_1 to {gender}_{LEVELS} cannot all be 0.")


@kernel
def inputs_of(p: Any) -> Inputs:
    output, appeal = output_and_appeal(p)
    home_time = np.array([1 - hours / WAKING_WEEK for hours in HOURS])
    home = np.empty((2, HOURS.size, HOURS.size))
    for child in range(2):
        weights = home_weights(home_time, p.home_tfp + child * p.child_time, p.theta, p.rho, p.sigma_hours)
        for f, m in np.ndindex(weights.shape):
            home[child, f, m] = weights[f, m]
    women = shares(np.array((p.women_1, p.women_2, p.women_3, p.women_4, p.women_5)))
    men = shares(np.array((p.men_1, p.men_2, p.men_3, p.men_4, p.men_5)))
    masses = np.array([max(0.5 * own[i], _NOBODY) for own in (women, men) for i in range(LEVELS)])
    return Inputs(output, appeal, home_time, home, masses, shares(np.array((p.a_1, p.a_2, p.a_3, p.a_4, p.a_5))))


@kernel
def output_and_appeal(p: Any) -> tuple[Array, Array]:
    x, y = (0.0, p.x_2, p.x_3, p.x_4, 1.0), (0.0, p.y_2, p.y_3, p.y_4, 1.0)
    t_hours, t_job = (
        (p.t_hours_1, p.t_hours_2, p.t_hours_3, 0.0, 0.0),
        (p.t_job_1, p.t_job_2, p.t_job_3, p.t_job_4, 0.0),
    )
    t_education = (p.t_education_1, p.t_education_2, p.t_education_3, p.t_education_4, p.t_education_5)
    g = (p.g_1, p.g_2, p.g_3, p.g_4, -(p.g_1 + p.g_2 + p.g_3 + p.g_4))
    output, appeal = np.empty((LEVELS, LEVELS, LEVELS)), np.empty((2, LEVELS, LEVELS, LEVELS))
    for k in range(LEVELS):
        h = HOURS[k + 1] / FULL_TIME
        strain = p.kappa * h ** (1 + p.nu) / (1 + p.nu)
        for i in range(LEVELS):
            for j in range(LEVELS):
                in_better_jobs = p.premium + p.beta * (x[i] - p.x_3) + p.gamma * (h - 1)
                output[i, j, k] = (p.base + p.alpha * x[i]) * h + y[j] * in_better_jobs
                tastes = t_hours[k] + t_job[j] + t_education[i] - p.mismatch * (i - j) ** 2
                appeal[0, i, j, k] = tastes - p.psi_f * strain + p.job_norms * g[j]
                appeal[1, i, j, k] = tastes - strain
    return output, appeal
