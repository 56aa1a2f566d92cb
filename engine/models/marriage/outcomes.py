"""From parameters to statistics and labelled arrays."""

import numpy as np

from engine.kernels.moments import correlation
from engine.model import GENDERS, Solution, Values
from engine.models.marriage import measures
from engine.models.marriage.equilibrium import TOLERANCE, Equilibrium, equilibrium_at, mass_by_level
from engine.models.marriage.households import MARRIED, SINGLE
from engine.models.marriage.inputs import FULL_TIME, HOURS
from engine.result import Array, Diagnostics, Labelled

_HOURS = tuple(HOURS.tolist())
_JOB_BINS = tuple((j + 0.5) / measures.JOB_BINS for j in range(measures.JOB_BINS))
_MIDDLE, _TOP = slice(2, 4), slice(4, 6)
# Masses by hours, times this: people, the employed, full-timers and hours worked.
_HEAD_COUNTS = {
    name: np.column_stack([HOURS >= 0, HOURS > 0, least <= HOURS, HOURS]) for name, least in FULL_TIME.items()
}


def solve(p: Values) -> Solution:
    return describe(p, equilibrium_at(p))


def describe(p: Values, found: Equilibrium) -> Solution:
    diagnostics = Diagnostics(found.residual < TOLERANCE, found.residual, found.iterations)
    if not diagnostics.converged:
        return Solution({}, {}, diagnostics)
    by_status = found.choices.people
    people, wages, jobs = by_status.sum(1), found.wage[found.level], found.job[found.level]
    level_mass = mass_by_level(by_status, found.level, found.wage.size)
    couples, joint_hours = found.choices.couples.sum((2, 3)), found.choices.couples.sum((0, 1))
    singles = by_status[:, SINGLE].sum(-1)
    within, between, wives_share = measures.couples_incomes(found.choices.couples, wages)
    workers, pay = measures.workers_and_pay(people, wages, found.level, level_mass)
    women_sorting, men_sorting = (
        measures.job_sorting(people[g : g + 1], found.skills, jobs[g : g + 1]) for g in range(2)
    )
    statistics = {
        **_by_gender(by_status, (people * wages).sum((1, 2)), p.full_time),
        **_women_at_work(found.choices.couples, by_status[0, SINGLE]),
        **_wage_distribution(found.wage, level_mass),
        "marriage_sorting": correlation(couples, found.skills),
        "hours_correlation": correlation(joint_hours, HOURS),
        "single_share": singles.sum(),
        "job_sorting": measures.job_sorting(people, found.skills, jobs),
        "job_sorting_gap": men_sorting - women_sorting,
        "income_variance": within + between,
        "within_variance": within,
        "between_variance": between,
        "within_share": within / (within + between),
        "female_income_share": wives_share,
        "mean_wife_share": measures.mean_wife_share(found.choices.couples, wages),
    }
    skills = tuple(found.skills.tolist())
    working = {"gender": GENDERS, "skill": skills, "hours": _HOURS[1:]}
    by_job = {"gender": GENDERS, "job": _JOB_BINS, "hours": _HOURS[1:]}
    arrays = {
        "couples": Labelled(couples, wife_skill=skills, husband_skill=skills),
        "singles": Labelled(singles, gender=GENDERS, skill=skills),
        "joint_hours": Labelled(joint_hours, wife_hours=_HOURS, husband_hours=_HOURS),
        "people": Labelled(by_status, gender=GENDERS, status=("married", "single"), skill=skills, hours=_HOURS),
        "jobs": Labelled(jobs[..., 1:], **working),
        "wages": Labelled(wages[..., 1:], **working),
        "workers": Labelled(workers, **by_job),
        "pay": Labelled(pay, **by_job),
    }
    return Solution(statistics, arrays, diagnostics)


def _by_gender(people: Array, wage_bill: Array, full_time_from: str) -> dict[str, float]:
    counts = people.sum(2) @ _HEAD_COUNTS[full_time_from]  # (gender, status, count)
    _, employed, full_time, worked = counts.sum(1).T
    rate, wage, week = counts[..., 1] / counts[..., 0], wage_bill / employed, worked / employed
    return {
        "wage_gap": 1 - wage[0] / wage[1],
        "earnings_ratio": wage[0] / wage[1],
        "pay_women": wage[0],
        "pay_men": wage[1],
        "hours_gap": 1 - worked[0] / worked[1],
        "hours_ratio": week[1] / week[0],
        "employment_women": 2 * employed[0],
        "employment_men": 2 * employed[1],
        "participation_ratio": employed[0] / employed[1],
        "full_time_ratio": full_time[0] / full_time[1],
        "married_single_ratio_women": rate[0, MARRIED] / rate[0, SINGLE],
        "married_single_ratio_men": rate[1, MARRIED] / rate[1, SINGLE],
    }


def _women_at_work(couples: Array, single_women: Array) -> dict[str, float]:
    return {
        "employment_wives_middle": _employment(couples[_MIDDLE, _MIDDLE].sum((0, 1, 3))),
        "employment_wives_top": _employment(couples[_TOP, _TOP].sum((0, 1, 3))),
        "employment_single_women_middle": _employment(single_women[_MIDDLE].sum(0)),
        "employment_single_women_top": _employment(single_women[_TOP].sum(0)),
    }


def _employment(by_hours: Array) -> float:
    """NaN for a kind of couple that nobody forms."""
    masses = by_hours.tolist()
    return sum(masses[1:]) / sum(masses) if any(masses) else np.nan


def _wage_distribution(wage: Array, mass: Array) -> dict[str, float]:
    mean = mass @ wage
    low, median, high = wage[mass.cumsum().searchsorted((0.1, 0.5, 0.9))]
    return {
        "mean_wage": mean,
        "wage_variance": mass @ (wage - mean) ** 2,
        "wage_90_10": high / low,
        "wage_90_50": high / median,
    }
