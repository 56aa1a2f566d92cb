"""Means and shares by group. They are run on demand, since they would add much to so quick a solve."""

import numpy as np

from engine.model import GENDERS
from engine.result import Array, Labelled, Result


def breakdowns(result: Result) -> dict[str, Labelled]:
    people, couples = result.arrays["people"], result.arrays["couples"]
    by_hours, employed = people.values.sum(2), people.values.sum(1)[..., 1:]
    by_chance = np.outer(couples.values.sum(1), couples.values.sum(0)) / couples.values.sum()
    mean_hours = by_hours @ people.coords["hours"] / by_hours.sum(-1)
    return {
        "households": _households(couples, result.arrays["singles"].values),
        "couples_beyond_chance": Labelled(couples.values / by_chance - 1, **couples.coords),
        "mean_hours": Labelled(mean_hours, gender=GENDERS, status=people.coords["status"]),
        "mean_job": _mean_job(result.arrays["jobs"], employed),
        "mean_job_at_equal_hours": _mean_job(result.arrays["jobs"], employed.sum(0)),
        "wage_schedule": _wage_schedule(result.arrays["wages"]),
    }


def _households(couples: Labelled, singles: Array) -> Labelled:
    """Shares of all households, by the wife's and the husband's type. Type 0 means that there is none."""
    women, men = singles
    masses = np.block([[np.nan, men], [women[:, None], couples.values]])
    return Labelled(masses / np.nansum(masses), wife_type=range(len(masses)), husband_type=range(len(masses)))


def _mean_job(jobs: Labelled, weights: Array) -> Labelled:
    """By gender and skill, over hours. Pooled weights give both genders the same hours."""
    return Labelled((weights * jobs.values).sum(-1) / weights.sum(-1), gender=GENDERS, skill=jobs.coords["skill"])


def _wage_schedule(wages: Labelled) -> Labelled:
    effort, first = np.unique(np.outer(wages.coords["skill"], wages.coords["hours"]).round(9), return_index=True)
    return Labelled(wages.values.reshape(2, -1)[:, first], gender=GENDERS, skill_times_hours=effort)
