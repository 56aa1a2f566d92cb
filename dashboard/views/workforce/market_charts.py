"""Charts of one equilibrium."""

import numpy as np

from dashboard.charts.spec import Axis, Bars, Chart, Colour, Curves, Heatmap, Series
from dashboard.views.workforce.labels import AGE, AGES, EDUCATIONS, SECTORS
from engine.result import Array, Result

_SIZE = "Employees in the firm"
_GRADUATES: Colour = "purple"
_OTHERS: Colour = "gold"


def _breakdown(result: Result, name: str) -> Array:
    return result.arrays[name].values


def _by_education(values: Array, axis: Axis) -> Bars:
    graduates, others = values
    return Bars(AGE, axis, AGES, [Series(EDUCATIONS[0], graduates, _GRADUATES), Series(EDUCATIONS[1], others, _OTHERS)])


def _sizes(result: Result) -> list[str]:
    return [str(size) for size in result.arrays["firms"].coords["size"]]


def _matching(result: Result) -> Heatmap:
    shares = _breakdown(result, "sector_shares").reshape(len(SECTORS), -1)
    types = [f"{age} {education.lower()}" for education in EDUCATIONS for age in AGES]
    axis = Axis("Share of the type's jobs", ".0%", (0, 0.55))
    return Heatmap("Sector", "Worker type", axis, SECTORS, types[::-1], shares.T[::-1])


def _premium_by_age(result: Result) -> Bars:
    premiums = np.array([result.statistics[f"premium_{age.lower()}"] for age in AGES], dtype=float)
    return Bars(AGE, Axis("Log wage ratio", ".2f", (-0.4, 1)), AGES, [Series("Premium", premiums)])


def _firm_sizes(result: Result) -> Bars:
    firms, jobs = _breakdown(result, "firms_by_size"), _breakdown(result, "jobs_by_size")
    series = [Series("Firms", firms), Series("Jobs", jobs, "sky")]
    return Bars(_SIZE, Axis("Share", ".0%", (0, 0.4)), _sizes(result), series)


def _graduates_by_sector(result: Result) -> Heatmap:
    axis = Axis("Graduates' share of jobs", ".0%", (0, 1))
    return Heatmap(AGE, "Sector", axis, AGES, SECTORS, _breakdown(result, "graduate_shares"))


def _premium_by_sector(result: Result) -> Heatmap:
    axis = Axis("Log wage ratio", ".2f", (-1, 1))
    return Heatmap(AGE, "Sector", axis, AGES, SECTORS, _breakdown(result, "sector_premium"), "difference")


def _wages_by_age(result: Result) -> Bars:
    return _by_education(_breakdown(result, "mean_wages"), Axis("Wage (model units)", ".1f", (0, 13)))


def _unemployment(result: Result) -> Bars:
    return _by_education(_breakdown(result, "unemployment_rates"), Axis("Share out of work", ".0%", (0, 0.3)))


def _team_mix(result: Result) -> Bars:
    graduates, mixed, others = _breakdown(result, "mix_by_size")
    series = [
        Series("Only graduates", graduates, _GRADUATES),
        Series("Both", mixed, "grey"),
        Series("Only non-graduates", others, _OTHERS),
    ]
    return Bars(_SIZE, Axis("Share of firms", ".0%", (0, 1)), _sizes(result), series, stacked=True)


def _wages_by_size(result: Result) -> Curves:
    wages = result.arrays["wages_by_size"]
    return Curves(
        Axis(_SIZE, ".0f", log=True),
        Axis("Wage (model units)", ".1f", (3, 7)),
        np.array(wages.coords["size"], dtype=float),
        [Series("Mean wage", wages.values)],
    )


CHARTS = (
    Chart(
        "matching",
        "Who works in which sector",
        "Darker cells hold more of a row's workers, and each row sums to 100%.",
        _matching,
        wide=True,
    ),
    Chart("premium_by_age", "Graduate premium by age", "Above zero, graduates earn more.", _premium_by_age),
    Chart("firm_sizes", "Firm sizes", "See which sizes hold the most jobs.", _firm_sizes),
    Chart("graduates_by_sector", "Graduates by sector", "Darker cells have more graduates.", _graduates_by_sector),
    Chart("premium_by_sector", "Premium by sector", "In green cells, graduates earn more.", _premium_by_sector),
    Chart("wages_by_age", "Wages by age", "The step between bars is the premium.", _wages_by_age),
    Chart("unemployment", "Unemployment by age", "Taller bars mean that more lack a job.", _unemployment),
    Chart(
        "team_mix",
        "Who works together",
        "The grey block is the share of firms in which graduates and others work together.",
        _team_mix,
        wide=True,
        compare=False,
    ),
    Chart(
        "wages_by_size", "Wages by firm size", "Where the line rises, larger firms pay more.", _wages_by_size, wide=True
    ),
)
