"""The paper's experiments. The two over time run from the 1990–96 preset to the result's own settings."""

import math
from collections.abc import Mapping

import numpy as np
from scipy.optimize import brentq

from engine.kernels.moments import correlation
from engine.model import GENDERS, Values
from engine.models.marriage.equilibrium import equilibrium_at
from engine.models.marriage.inputs import HOURS, N_SKILLS
from engine.models.marriage.measures import job_sorting
from engine.models.marriage.outcomes import statistics_of
from engine.models.marriage.parameters import Parameters
from engine.models.marriage.statistics import STATISTICS
from engine.models.shared.shipped import preset_values, tables
from engine.result import Array, Frozen, Labelled, Result

PAST = "1990-96"
OUTCOMES = ("wage_gap", "income_variance", "within_variance", "between_variance")
MECHANISMS = ("marriage_sorting", "job_sorting", "hours_gap", "job_sorting_gap")
GROUPS = {
    "production": ("market_tfp", "gamma_1", "gamma_2", "minimum_wage"),
    "home": ("theta", "rho", "home_tfp"),
    "psi": ("psi",),
    "tastes": ("sigma_hours", "sigma_marriage", "sigma_single", "marriage_taste"),
    "skills": ("skills",),
}
# The wife's type less the husband's. Further apart, too few types are left for a correlation.
DIFFERENCES = tuple(range(-3, 4))
_MARKETS = ("marriage", "jobs")
_NO_CHANGE = 1e-8  # a relative change in sorting below this is the solver's rounding

Statistics = Mapping[str, float | None]


def since_1990s(result: Result) -> dict[str, Labelled]:
    """Relative changes when all parameters leave their past values, or only some (Figures 8, 9 and 13)."""
    past = preset_values(result.model, PAST)
    before = _statistics(past)

    def moving(names: tuple[str, ...]) -> Array:
        return _change(before, _statistics(past, **{name: result.parameters[name] for name in names}), OUTCOMES)

    everything = OUTCOMES + MECHANISMS
    home = GROUPS["home"]
    return {
        "total": Labelled(_change(before, result.statistics, everything), statistic=everything),
        "by_group": Labelled([moving(names) for names in GROUPS.values()], group=GROUPS, statistic=OUTCOMES),
        "by_home_parameter": Labelled([moving((name,)) for name in home], parameter=home, statistic=OUTCOMES),
    }


def past_sorting(result: Result) -> dict[str, Labelled]:
    """Relative changes from an economy with one market's past sorting to this one, and their ratios (Table 4).

    A market's row is NaN if its sorting cannot be brought back to the past level.
    """
    past = preset_values(result.model, PAST)
    with_past_jobs = equilibrium_at(result.parameters, matching_of=equilibrium_at(past))
    held = {
        "marriage_sorting": _with_marriage_sorting(result.parameters, _statistics(past)["marriage_sorting"]),
        "job_sorting": statistics_of(result.parameters, with_past_jobs).statistics,
    }
    changes = np.array([_change(then, result.statistics, (name, *OUTCOMES)) for name, then in held.items()])
    sorting, inequality = changes[:, :1], changes[:, 1:]
    elasticity = inequality / np.where(abs(sorting) > _NO_CHANGE, sorting, np.nan)
    return {
        "sorting": Labelled(sorting[:, 0], market=_MARKETS),
        "inequality": Labelled(inequality, market=_MARKETS, statistic=OUTCOMES),
        "elasticity": Labelled(elasticity, market=_MARKETS, statistic=OUTCOMES),
    }


def by_skill_difference(result: Result) -> dict[str, Labelled]:
    """How couples differ with the distance between the spouses' skills (Figure 6)."""
    found = equilibrium_at(result.parameters)
    jobs, hours, sorting = found.job[found.level], [], []
    for difference in DIFFERENCES:
        couples = found.choices.couples * np.eye(N_SKILLS, k=-difference)[:, :, None, None]
        spouses = np.array([couples.sum((1, 3)), couples.sum((0, 2))])
        hours.append(correlation(couples.sum((0, 1)), HOURS))
        sorting.append([job_sorting(spouses[g : g + 1], found.skills, jobs[g : g + 1]) for g in range(2)])
    return {
        "hours_correlation": Labelled(hours, difference=DIFFERENCES),
        "job_sorting": Labelled(np.transpose(sorting), gender=GENDERS, difference=DIFFERENCES),
    }


def other_skills(result: Result) -> dict[str, Labelled]:
    """`since_1990s` again under other skills and tastes for marriage, which refit.py fits with sorting left free."""
    past, everything = preset_values(result.model, PAST), OUTCOMES + MECHANISMS
    totals, differences, skills_alone = [], [], []
    for fit in tables("marriage_skills")["fits"]:
        then, now = fit[PAST], fit[result.parameters.skills]
        before = statistics_with(past, **then)
        after = statistics_with(result.parameters, **now)
        totals.append(_change(before, after, everything))
        differences.append([_number(after[name]) - _number(before[name]) for name in everything])
        skills_alone.append(_change(before, statistics_with(past, now["skills"], then["marriage_taste"]), OUTCOMES))
    fits = range(1, len(totals) + 1)
    return {
        "total": Labelled(totals, fit=fits, statistic=everything),
        "difference": Labelled(differences, fit=fits, statistic=everything),
        "skills_alone": Labelled(skills_alone, fit=fits, statistic=OUTCOMES),
    }


def statistics_with(values: Values, skills: Array | list[float], marriage_taste: float) -> Statistics:
    changed: Values = Frozen(values | {"marriage_taste": marriage_taste})
    solution = statistics_of(changed, equilibrium_at(changed, skills=np.array(skills)))
    return solution.as_result("marriage", changed, STATISTICS).statistics


def _with_marriage_sorting(values: Values, target: float | None) -> Statistics:
    """The statistics once σ_M is moved until sorting meets the target; empty if no σ_M does."""

    def excess(log_noise: float) -> float:
        return _number(_statistics(values, sigma_marriage=math.exp(log_noise))["marriage_sorting"]) - _number(target)

    low, high = map(math.log, Parameters.param["sigma_marriage"].bounds)
    if not excess(low) * excess(high) < 0:
        return {}
    return _statistics(values, sigma_marriage=math.exp(brentq(excess, low, high, xtol=1e-10)))


def _statistics(values: Values, **changes: float) -> Statistics:
    changed: Values = Frozen(values | changes)
    return statistics_of(changed, equilibrium_at(changed)).as_result("marriage", changed, STATISTICS).statistics


def _change(before: Statistics, after: Statistics, names: tuple[str, ...]) -> Array:
    """Over the size of the earlier value, so that a rise is positive even where men trail women."""
    old, new = (np.array([_number(side.get(name)) for name in names]) for side in (before, after))
    return (new - old) / np.where(abs(old) > _NO_CHANGE, abs(old), np.nan)


def _number(value: float | None) -> float:
    return math.nan if value is None else value
