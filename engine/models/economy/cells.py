"""From a survey's people to its tables, in the model's cells."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.errors import InputError
from engine.models.economy.families import FAMILIES, Family, kind_of
from engine.models.economy.types import (
    HOURS,
    LEVELS,
    LONGEST_WEEK,
    US_MEAN_PAY,
    US_WEEKS,
    WEEK_STARTS,
    Coverage,
    Population,
    Tables,
)
from engine.result import Array
from engine.surveyed import People, Step, even_groups, steps_of

FEWEST_WORKERS = 150  # of each gender
_RARE = 0.01  # a group with a smaller share was left out of the survey, and its few members are strays
_PLACES = {2: (0, 4), 3: (0, 2, 4), 4: (0, 1, 3, 4), 5: (0, 1, 2, 3, 4)}  # of that many levels of education
Indices = NDArray[Any]


@dataclass(frozen=True)
class Rows:
    """The people who are used, each with their place in the tables but for the job."""

    gender: Indices
    family: Indices
    education: Indices
    week: Indices  # 0 is no job
    occupation: Indices
    hours: Array
    earnings: Array
    weight: Array
    unit: Indices  # what is resampled whole: a single person, or a couple
    wives: Indices  # rows, each beside her husband's
    husbands: Indices
    coverage: Coverage
    families: tuple[Family, ...]
    steps: tuple[Step, ...]  # of those who were dropped
    notes: tuple[str, ...]


def place(people: People, name: str, families: tuple[Family, ...] = FAMILIES, parent: Indices | None = None) -> Rows:
    """`parent` marks those with a child of any age. Raises InputError if the survey lacks what the model needs."""
    kept, steps, coverage = _usable(people, name)
    woman, hours, weight = people.woman[kept], people.hours[kept], people.weight[kept]
    couple = people.couple[kept] if coverage.couples and people.couple is not None else np.full(woman.size, -1)
    married = couple >= 0
    wives, husbands = (
        rows[np.argsort(couple[rows])] for rows in map(np.flatnonzero, (married & woman, married & ~woman))
    )
    young = np.zeros(woman.size, dtype=bool) if people.young_child is None else people.young_child[kept].astype(bool)
    young[wives] = young[husbands] = young[wives] | young[husbands]
    children = bool(np.unique(young[married]).size == 2)
    young &= children
    family = kind_of(families, married, young if parent is None else parent[kept], young)
    unit = np.arange(woman.size)
    unit[husbands] = wives
    education, notes = _five_levels(people.education[kept], weight, people.education_levels, name)
    return Rows(
        (~woman).astype(int), family, education,
        np.where(hours > 0, 1 + np.digitize(hours, WEEK_STARTS), 0), people.occupation[kept], hours,
        people.earnings[kept], weight, np.unique(unit, return_inverse=True)[1], wives, husbands,
        coverage._replace(children=children), families, steps, notes,
    )  # fmt: skip


def tabulate(rows: Rows, seed: int | None = None, pay_unit: float | None = None) -> Tables:
    """Of the survey itself, or with a seed of one bootstrap sample. By default pay is scaled to the US mean."""
    weight = (rows if seed is None else resampled(rows, seed)).weight
    job, mass = job_fifths(rows, weight), _balanced(rows, weight)
    working = rows.week > 0
    pay_unit = pay_unit or float(np.average(rows.earnings[working], weights=mass[working])) / US_MEAN_PAY
    return Tables(_summed(rows, job, mass, mass * rows.earnings / pay_unit), pay_unit, rows.coverage, rows.families)


def resampled(rows: Rows, seed: int) -> Rows:
    units = rows.unit.max() + 1
    times = np.bincount(np.random.default_rng(seed).integers(units, size=units), minlength=units)
    return replace(rows, weight=rows.weight * times[rows.unit])


def as_surveyed(rows: Rows) -> Tables:
    """With the survey's own weights and hours, and so its own figures."""
    mass = rows.weight / rows.weight.sum()
    population = _summed(rows, job_fifths(rows, rows.weight), mass, mass * rows.earnings)
    return Tables(population, 1.0, rows.coverage, rows.families, week_means(rows))


def week_means(rows: Rows) -> Array:
    """(gender, hours). A band in which nobody works keeps its usual value."""
    cell = rows.gender * HOURS.size + rows.week
    mass, hours = (
        np.bincount(cell, rows.weight * amount, 2 * HOURS.size).reshape(2, -1)[:, 1:] for amount in (1, rows.hours)
    )
    means = np.divide(hours, mass, out=US_WEEKS.copy(), where=mass > 0)
    return means.clip((0, *WEEK_STARTS), (*WEEK_STARTS, LONGEST_WEEK))  # against rounding, and impossible hours


def head_counts(rows: Rows) -> Population:
    ones = np.ones(rows.weight.size)
    return _summed(rows, job_fifths(rows, rows.weight), ones, ones)


def job_fifths(rows: Rows, weight: Array) -> Indices:
    """Each row's fifth. Occupations are ranked by total pay over total hours, and placed by their midpoint."""
    working = rows.week > 0
    occupation, weight = rows.occupation[working], weight[working]
    mass, pay, hours = (
        np.bincount(occupation, weight * amount) for amount in (1, rows.earnings[working], rows.hours[working])
    )
    present = np.flatnonzero(mass)
    if present.size < LEVELS:
        raise InputError(
            f"The model needs at least {LEVELS} occupations to form its fifths of jobs, not {present.size}."
        )
    order = present[np.argsort(pay[present] / hours[present], kind="stable")]
    midpoints = (mass[order].cumsum() - mass[order] / 2) / mass.sum()
    starts = np.searchsorted(midpoints, np.arange(LEVELS) / LEVELS)
    for j in range(1, LEVELS):  # where occupations are few and large, a fifth would be skipped
        starts[j] = np.clip(starts[j], starts[j - 1] + 1, order.size - LEVELS + j)
    fifths = np.zeros(mass.size, dtype=int)
    fifths[order] = np.digitize(np.arange(order.size), starts[1:])
    return np.where(working, fifths[np.where(working, rows.occupation, 0)], 0)


def _usable(people: People, name: str) -> tuple[NDArray[np.bool_], tuple[Step, ...], Coverage]:
    working, reasons = people.hours > 0, [""]
    for role, known in (("education", people.education), ("occupation", people.occupation[working])):
        if not (known >= 0).any():
            raise InputError(f"The economy model needs each person's {role}, and no column of {name} gives it.")
    kept, left_at = np.ones(working.size, dtype=bool), np.zeros(working.size, dtype=int)

    def drop(reason: str, rows: NDArray[np.bool_]) -> None:
        if (kept & rows).any():
            left_at[kept & rows] = len(reasons)
            reasons.append(reason)
            kept[rows] = False

    def is_common(group: NDArray[np.bool_]) -> bool:
        return bool(people.weight[kept & group].sum() > _RARE * people.weight[kept].sum())

    drop("education unknown", people.education < 0)
    drop("in work, with no occupation", working & (people.occupation < 0))
    jobless = is_common(~working)
    if not jobless:
        drop("without a job, in a survey of workers", ~working)
    # A survey of workers misses the spouse of every sole earner, who would pass for single.
    couples = jobless and people.couple is not None and is_common(people.couple >= 0)
    singles = True
    if couples and people.couple is not None:
        drop("their spouse was dropped", (people.couple >= 0) & np.isin(people.couple, people.couple[~kept]))
        if not (singles := is_common(people.couple < 0)):
            drop("single, in a survey of couples", people.couple < 0)
    women, men = (int((kept & working & gender).sum()) for gender in (people.woman, ~people.woman))
    if min(women, men) < FEWEST_WORKERS:
        raise InputError(
            f"{name} is too small for the economy model, which needs {FEWEST_WORKERS} working women and as many men, "
            f"with their education and occupation. It has {women:,} and {men:,}. The household model needs fewer."
        )
    steps = steps_of(reasons, left_at, people.woman, working.astype(float), people.weight)[1:]
    return kept, steps, Coverage(jobless, couples, singles)


def _five_levels(level: Indices, weight: Array, names: Sequence[str], survey: str) -> tuple[Indices, tuple[str, ...]]:
    present, rank = np.unique(level, return_inverse=True)
    if present.size < 2:
        raise InputError(f"Everybody in {survey} has the same education, so the economy model cannot be fitted.")
    if present.size <= LEVELS:
        places = np.array(_PLACES[present.size])
    else:
        places = even_groups(np.bincount(rank, weight), LEVELS)
    groups = []
    for level_place, members in itertools.groupby(zip(places, present, strict=True), lambda pair: pair[0]):
        first, *others = (names[index] for _, index in members)
        groups.append(f"level {level_place + 1} is {first}" + (f" to {others[-1]}" if others else ""))
    how = ""
    if present.size != LEVELS:
        how = "grouped into five as even as can be" if present.size > LEVELS else "spread over five, leaving some empty"
        how = f" has {present.size:,} values, {how}"
    return places[rank], (f"Education{how}: {'; '.join(groups)}.",)


def _balanced(rows: Rows, weight: Array) -> Array:
    """Each gender gets mass ½ and the same married share, and spouses get their mean weight."""
    mass = weight / weight.sum()
    if not rows.coverage.jobless:  # among workers the genders need not be even
        return mass
    mass[rows.wives] = mass[rows.husbands] = (mass[rows.wives] + mass[rows.husbands]) / 2
    unmarried = np.array([not family.married for family in rows.families])[rows.family]
    for g in range(2):
        singles = (rows.gender == g) & unmarried
        if total := mass[singles].sum():
            mass[singles] *= (0.5 - mass[rows.wives].sum()) / total
    return mass


def _summed(rows: Rows, job: Indices, mass: Array, earned: Array) -> Population:
    def table(shape: tuple[int, ...], cells: tuple[Indices, ...], amounts: Array) -> Array:
        flat = np.bincount(np.ravel_multi_index(cells, shape), amounts, int(np.prod(shape)))
        return flat.astype(float).reshape(shape)

    working, wives, husbands = rows.week > 0, rows.wives, rows.husbands
    shape = (2, len(rows.families), LEVELS, LEVELS, LEVELS)
    cells = (rows.gender, rows.family, rows.education, job, np.maximum(rows.week - 1, 0))
    return Population(
        table(shape, cells, mass * working),
        table(shape[:3], cells[:3], mass * ~working),
        table(shape, cells, earned * working),
        table((LEVELS, LEVELS), (rows.education[wives], rows.education[husbands]), mass[wives]),
        table((HOURS.size, HOURS.size), (rows.week[wives], rows.week[husbands]), mass[wives]),
    )
