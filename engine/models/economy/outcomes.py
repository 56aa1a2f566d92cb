"""Every statistic and array of the `economy` model. The same code describes a survey's own tables."""

from typing import Any, NamedTuple

import numpy as np

from engine.kernels.compiler import kernel
from engine.kernels.moments import correlation, shares, women_less_men
from engine.model import GENDERS, Values
from engine.models.economy import types
from engine.models.economy.equilibrium import TOLERANCE, find_equilibrium
from engine.models.economy.inputs import inputs_of
from engine.models.economy.types import FIRST_LONG_WEEK, HOURS, LEVELS, MARRIED, PARENT, SINGLE, Population
from engine.models.shared.compiled import Axes, axes
from engine.result import Array

NOTES = {"some_pay_is_negative": "The shortest weeks in some jobs pay less than zero here, which no real job does."}
_EMPTY = 1e-9  # a mass below this has no mean
# The rows of a table of sums.
_ALL, _WORKERS, _PAY, _HOURS, _LONG = range(5)


class Statistics(NamedTuple):
    earnings_ratio: float
    pay_women: float
    pay_men: float
    hours_women: float
    hours_men: float
    employment_women: float
    employment_men: float
    employment_mothers: float
    top_job_share: float
    marriage_sorting: float
    hours_ratio: float
    hours_mothers: float
    hours_correlation: float
    top_long_hours_men: float
    married_premium_men: float
    single_share: float


class Profiles(NamedTuple):
    match_shares: Array  # of the gender
    match_share_difference: Array
    couple_shares: Array
    joint_hours_shares: Array
    hours_distribution: Array  # shares of the gender's workers
    gap_by_education: Array  # 1 − women's pay over men's
    women_share_by_job: Array
    employment_by_family: Array
    employment_by_education: Array
    hours_by_family: Array
    long_hours_by_job: Array
    pay_by_education: Array  # among the employed, as are the next two
    pay_by_job: Array
    pay_by_family: Array
    income_by_education: Array  # pay per person, counting those without a job
    income_by_family: Array


class Outcome(NamedTuple):
    converged: bool
    residual: float
    iterations: int
    some_pay_is_negative: bool
    output: float
    statistics: Statistics
    profiles: Profiles
    prices: Array
    people: Array
    jobless: Array
    couples: Array
    joint_hours: Array
    workers: Array
    pay: Array


@kernel
def solve(p: Any) -> Outcome:
    found, iterations = find_equilibrium(p, inputs_of(p))
    own = found.population
    statistics, profiles = describe(own, p.pay_unit)
    workers, earned = np.zeros((2, LEVELS, LEVELS)), np.zeros((2, LEVELS, LEVELS))
    for (g, family, i, j, k), mass in np.ndenumerate(own.people):
        workers[g, j, k] += mass
        earned[g, j, k] += p.pay_unit * own.earned[g, family, i, j, k]
    return Outcome(
        found.residual < TOLERANCE, found.residual, iterations, found.lowest_pay < 0, p.pay_unit * found.output,
        statistics, profiles, found.prices, own.people, own.jobless, own.couples, own.joint_hours,
        workers, earned / workers,
    )  # fmt: skip


@kernel
def describe(population: Population, pay_unit: float) -> tuple[Statistics, Profiles]:
    by_gender, by_family = np.zeros((5, 2, 1)), np.zeros((5, 2, len(types.FAMILIES)))
    by_education, by_job = np.zeros((5, 2, LEVELS)), np.zeros((5, 2, LEVELS))
    match_shares, weeks = np.zeros((2, LEVELS, LEVELS)), np.zeros((2, LEVELS))
    for (g, family, i), mass in np.ndenumerate(population.jobless):
        by_gender[_ALL, g, 0] += mass
        by_family[_ALL, g, family] += mass
        by_education[_ALL, g, i] += mass
    for (g, family, i, j, k), mass in np.ndenumerate(population.people):
        earned = pay_unit * float(population.earned[g, family, i, j, k])
        _add_workers(by_gender[:, g, 0], mass, earned, k)
        _add_workers(by_family[:, g, family], mass, earned, k)
        _add_workers(by_education[:, g, i], mass, earned, k)
        _add_workers(by_job[:, g, j], mass, earned, k)
        match_shares[g, i, j] += 2 * mass
        weeks[g, k] += mass
    for g, k in np.ndindex(2, LEVELS):
        weeks[g, k] /= by_gender[_WORKERS, g, 0]
    paid = _means(by_education, _PAY, _WORKERS)
    profiles = Profiles(
        match_shares, women_less_men(match_shares), shares(population.couples), shares(population.joint_hours), weeks,
        np.array([1 - _ratio(paid[0, i], paid[1, i]) for i in range(LEVELS)]),
        np.array([by_job[_ALL, 0, j] / (by_job[_ALL, 0, j] + by_job[_ALL, 1, j]) for j in range(LEVELS)]),
        _means(by_family, _WORKERS, _ALL), _means(by_education, _WORKERS, _ALL), _means(by_family, _HOURS, _WORKERS),
        _means(by_job, _LONG, _WORKERS), paid, _means(by_job, _PAY, _WORKERS), _means(by_family, _PAY, _WORKERS),
        _means(by_education, _PAY, _ALL), _means(by_family, _PAY, _ALL),
    )  # fmt: skip
    return _statistics(population, profiles, by_gender, by_family), profiles


@kernel
def _statistics(population: Population, profiles: Profiles, by_gender: Array, by_family: Array) -> Statistics:
    pay, hours = _means(by_gender, _PAY, _WORKERS), _means(by_gender, _HOURS, _WORKERS)
    employed, men = _means(by_gender, _WORKERS, _ALL), by_family[:, 1]
    husbands_pay = (men[_PAY, MARRIED] + men[_PAY, PARENT]) / (men[_WORKERS, MARRIED] + men[_WORKERS, PARENT])
    return Statistics(
        earnings_ratio=_ratio(pay[0, 0], pay[1, 0]),
        pay_women=pay[0, 0],
        pay_men=pay[1, 0],
        hours_women=hours[0, 0],
        hours_men=hours[1, 0],
        employment_women=employed[0, 0],
        employment_men=employed[1, 0],
        employment_mothers=profiles.employment_by_family[0, PARENT],
        top_job_share=profiles.women_share_by_job[-1],
        marriage_sorting=correlation(population.couples, np.arange(float(LEVELS))),
        hours_ratio=hours[1, 0] / hours[0, 0],
        hours_mothers=profiles.hours_by_family[0, PARENT],
        hours_correlation=correlation(population.joint_hours, HOURS.copy()),
        top_long_hours_men=profiles.long_hours_by_job[1, -1],
        married_premium_men=_ratio(husbands_pay, profiles.pay_by_family[1, SINGLE]) - 1,
        single_share=by_family[_ALL, 0, SINGLE] + by_family[_ALL, 1, SINGLE],
    )


@kernel
def _add_workers(sums: Array, mass: float, earned: float, week: int) -> None:
    sums[_ALL] += mass
    sums[_WORKERS] += mass
    sums[_PAY] += earned
    sums[_HOURS] += mass * HOURS[week + 1]
    sums[_LONG] += mass if week >= FIRST_LONG_WEEK else 0.0


@kernel
def _means(sums: Array, of: int, per: int) -> Array:
    means = np.empty(sums.shape[1:])
    for g, place in np.ndindex(means.shape):
        means[g, place] = sums[of, g, place] / sums[per, g, place] if sums[per, g, place] > _EMPTY else np.nan
    return means


@kernel
def _ratio(top: float, bottom: float) -> float:
    return top / bottom if top > 0 and bottom > 0 else np.nan


def economy_axes(values: Values) -> Axes:
    return _AXES[values.units]


def _axes(education: tuple[str, ...]) -> Axes:
    hours, jobs, families = HOURS.tolist(), types.JOBS, types.FAMILIES
    by_education, by_family = axes(gender=GENDERS, education=education), axes(gender=GENDERS, family=families)
    spouses = axes(wife_education=education, husband_education=education)
    return {
        "people": axes(**by_family, education=education, job=jobs, hours=hours[1:]),
        "jobless": axes(**by_family, education=education),
        "prices": axes(job=jobs),
        **dict.fromkeys(("workers", "pay"), axes(gender=GENDERS, job=jobs, hours=hours[1:])),
        **dict.fromkeys(("couples", "couple_shares"), spouses),
        **dict.fromkeys(("joint_hours", "joint_hours_shares"), axes(wife_hours=hours, husband_hours=hours)),
        "match_shares": axes(**by_education, job=jobs),
        "match_share_difference": axes(education=education, job=jobs),
        "hours_distribution": axes(gender=GENDERS, hours=hours[1:]),
        "gap_by_education": axes(education=education),
        "women_share_by_job": axes(job=jobs),
        **{f"{what}_by_education": by_education for what in ("employment", "pay", "income")},
        **{f"{what}_by_family": by_family for what in ("employment", "hours", "pay", "income")},
        **{f"{what}_by_job": axes(gender=GENDERS, job=jobs) for what in ("long_hours", "pay")},
    }


_AXES = {"us": _axes(types.US_EDUCATION), "own": _axes(types.OWN_EDUCATION)}
