"""The kinds of people, jobs and weeks, in the model and in a survey alike."""

from typing import NamedTuple

import numpy as np

from engine.models.economy.families import Family
from engine.result import Array

LEVELS = 5  # of education, of jobs, and of working weeks
US_EDUCATION = ("no diploma", "high school", "some college", "bachelor's", "graduate")
EU_EDUCATION = ("primary", "lower secondary", "upper secondary", "post-secondary", "tertiary")
OWN_EDUCATION = tuple(f"level {rank}" for rank in range(1, LEVELS + 1))
JOBS = ("lowest", "second", "middle", "fourth", "top")  # fifths of workers, by their occupation's hourly pay
HOURS = np.array([0.0, 16.0, 29.0, 40.0, 48.0, 63.0])  # what each kind of week counts as; the first is no job
US_WEEKS = np.array([HOURS[1:], HOURS[1:]])  # what each gender's weeks count as in reported hours, unless a survey says
WEEK_STARTS = (25, 35, 45, 55)  # of all but the shortest
FIRST_FULL_WEEK, FIRST_LONG_WEEK = 2, 3  # 35 and 45 hours or more, among those who work
FULL_TIME, WAKING_WEEK, LONGEST_WEEK = 40.0, 80.0, 168.0
US_MEAN_PAY = 1.5505  # thousands of dollars a week; any survey's pay is scaled to this mean


class Population(NamedTuple):
    """Masses, with women first. Each gender has ½."""

    people: Array  # N among workers, (gender, family, education, job, hours)
    jobless: Array  # the rest of N, (gender, family, education)
    earned: Array  # their total pay, in the shape of `people`
    couples: Array  # M, by the wife's and the husband's education
    joint_hours: Array  # J, by the wife's and the husband's hours, with no job first


class Coverage(NamedTuple):
    """Which groups a survey can tell apart."""

    jobless: bool = True
    couples: bool = True
    singles: bool = True
    children: bool = True


class Tables(NamedTuple):
    population: Population  # without `couples`, everybody counts as single
    pay_unit: float  # what pay was divided by
    coverage: Coverage
    families: tuple[Family, ...]
    weeks: Array = US_WEEKS  # mean hours, (gender, hours)
