"""The statistics and arrays that outputs.py declares, for any kinds of family. It describes a survey's tables too."""

from typing import NamedTuple

import numpy as np

from engine.kernels.compiler import kernel
from engine.kernels.moments import correlation, shares, women_less_men
from engine.models.economy.families import HAS_YOUNG_CHILD, IS_MARRIED, Traits
from engine.models.economy.outputs import Profiles, Statistics, Workings
from engine.models.economy.prices import Market
from engine.models.economy.types import FIRST_LONG_WEEK, HOURS, LEVELS, Population
from engine.result import Array, Diagnostics

_EMPTY = 1e-9  # a mass below this has no mean
# The rows of a table of sums, (sum, gender, group).
_ALL, _WORKERS, _PAY, _HOURS, _LONG = range(5)
_EVERYONE, _SINGLES, _SPOUSES, _YOUNG_CHILDS_PARENTS = range(4)  # groups of families; the last are married


class Outcome(NamedTuple):
    diagnostics: Diagnostics
    some_pay_is_negative: bool
    output: float
    statistics: Statistics
    profiles: Profiles
    workings: Workings


@kernel
def outcome_of(
    market: Market, diagnostics: Diagnostics, output: Array, traits: Traits, pay_unit: float, week_hours: Array
) -> Outcome:
    """`output` is f, (education, job, hours). `week_hours` is what each week is reported as, (gender, hours)."""
    population = market.population
    statistics, profiles = describe(population, traits, pay_unit, week_hours)
    workers, earned = np.zeros((2, LEVELS, LEVELS)), np.zeros((2, LEVELS, LEVELS))
    for (g, family, i, j, k), mass in np.ndenumerate(population.people):
        workers[g, j, k] += mass
        earned[g, j, k] += pay_unit * population.earned[g, family, i, j, k]
    workings = Workings(
        people=population.people, jobless=population.jobless, prices=market.prices, workers=workers,
        pay=earned / workers, couples=population.couples, joint_hours=population.joint_hours,
    )  # fmt: skip
    return Outcome(diagnostics, output.min() < 0, pay_unit * market.output, statistics, profiles, workings)


@kernel
def describe(population: Population, traits: Traits, pay_unit: float, week_hours: Array) -> tuple[Statistics, Profiles]:
    by_family, by_education, by_job = np.zeros((5, 2, len(traits))), np.zeros((5, 2, LEVELS)), np.zeros((5, 2, LEVELS))
    match_shares, weeks = np.zeros((2, LEVELS, LEVELS)), np.zeros((2, LEVELS))
    for (g, family, i), mass in np.ndenumerate(population.jobless):
        by_family[_ALL, g, family] += mass
        by_education[_ALL, g, i] += mass
    for (g, family, i, j, k), mass in np.ndenumerate(population.people):
        earned, hours = pay_unit * float(population.earned[g, family, i, j, k]), float(week_hours[g, k])
        _add_workers(by_family[:, g, family], mass, earned, k, hours)
        _add_workers(by_education[:, g, i], mass, earned, k, hours)
        _add_workers(by_job[:, g, j], mass, earned, k, hours)
        match_shares[g, i, j] += 2 * mass
        weeks[g, k] += mass
    by_group = _grouped(by_family, traits)
    for g, k in np.ndindex(2, LEVELS):
        weeks[g, k] /= by_group[_WORKERS, g, _EVERYONE]
    paid = _means(by_education, _PAY, _WORKERS)
    profiles = Profiles(
        match_shares=match_shares,
        match_share_difference=women_less_men(match_shares),
        couple_shares=shares(population.couples),
        joint_hours_shares=shares(population.joint_hours),
        hours_distribution=weeks,
        gap_by_education=gaps(paid),
        women_share_by_job=np.array([by_job[_ALL, 0, j] / by_job[_ALL, :, j].sum() for j in range(LEVELS)]),
        employment_by_family=_means(by_family, _WORKERS, _ALL),
        employment_by_education=_means(by_education, _WORKERS, _ALL),
        hours_by_family=_means(by_family, _HOURS, _WORKERS),
        long_hours_by_job=_means(by_job, _LONG, _WORKERS),
        pay_by_education=paid,
        pay_by_job=_means(by_job, _PAY, _WORKERS),
        pay_by_family=_means(by_family, _PAY, _WORKERS),
        income_by_education=_means(by_education, _PAY, _ALL),
        income_by_family=_means(by_family, _PAY, _ALL),
    )
    return _statistics(population, profiles, by_group), profiles


@kernel
def gaps(pay: Array) -> Array:
    """1 less women's over men's: (gender, group) → (group,)."""
    return np.array([1 - ratio(pay[0, group], pay[1, group]) for group in range(pay.shape[1])])


@kernel
def ratio(top: float, bottom: float) -> float:
    return top / bottom if top > 0 and bottom > 0 else np.nan


@kernel
def _statistics(population: Population, profiles: Profiles, by_group: Array) -> Statistics:
    pay, hours = _means(by_group, _PAY, _WORKERS), _means(by_group, _HOURS, _WORKERS)
    employed, income = _means(by_group, _WORKERS, _ALL), _means(by_group, _PAY, _ALL)
    return Statistics(
        earnings_ratio=ratio(pay[0, _EVERYONE], pay[1, _EVERYONE]),
        pay_women=pay[0, _EVERYONE],
        pay_men=pay[1, _EVERYONE],
        hours_women=hours[0, _EVERYONE],
        hours_men=hours[1, _EVERYONE],
        employment_women=employed[0, _EVERYONE],
        employment_men=employed[1, _EVERYONE],
        employment_mothers=employed[0, _YOUNG_CHILDS_PARENTS],
        top_job_share=profiles.women_share_by_job[-1],
        marriage_sorting=correlation(population.couples, np.arange(float(LEVELS))),
        hours_ratio=hours[1, _EVERYONE] / hours[0, _EVERYONE],
        hours_mothers=hours[0, _YOUNG_CHILDS_PARENTS],
        hours_correlation=correlation(population.joint_hours, HOURS.copy()),
        top_long_hours_men=profiles.long_hours_by_job[1, -1],
        married_premium_men=ratio(pay[1, _SPOUSES], pay[1, _SINGLES]) - 1,
        single_share=by_group[_ALL, 0, _SINGLES] + by_group[_ALL, 1, _SINGLES],
        per_person_ratio=ratio(income[0, _EVERYONE], income[1, _EVERYONE]),
    )


@kernel
def _grouped(by_family: Array, traits: Traits) -> Array:
    """(sum, gender, family) → (sum, gender, group of families)."""
    by_group = np.zeros((5, 2, 4))
    for (row, g, family), amount in np.ndenumerate(by_family):
        by_group[row, g, _EVERYONE] += amount
        by_group[row, g, _SPOUSES if traits[family, IS_MARRIED] else _SINGLES] += amount
        if traits[family, IS_MARRIED] and traits[family, HAS_YOUNG_CHILD]:
            by_group[row, g, _YOUNG_CHILDS_PARENTS] += amount
    return by_group


@kernel
def _add_workers(sums: Array, mass: float, earned: float, week: int, hours: float) -> None:
    sums[_ALL] += mass
    sums[_WORKERS] += mass
    sums[_PAY] += earned
    sums[_HOURS] += mass * hours
    sums[_LONG] += mass if week >= FIRST_LONG_WEEK else 0.0


@kernel
def _means(sums: Array, of: int, per: int) -> Array:
    """One row of `sums` over another, (gender, group)."""
    means = np.empty(sums.shape[1:])
    for g, place in np.ndindex(means.shape):
        means[g, place] = sums[of, g, place] / sums[per, g, place] if sums[per, g, place] > _EMPTY else np.nan
    return means
