"""The charts of the `economy` model. Each draws a survey's values as readily as the model's."""

from collections.abc import Callable

import numpy as np

from dashboard.charts.spec import Axis, Bars, Chart, Curves, Heatmap, Scale, Series
from engine.result import Result

_JOB, _EDUCATION = "Fifth of jobs, by pay", "Education"
_JOBS = ("Low", "2", "3", "4", "Top")
_WEEKS = ("<25", "25–34", "35–44", "45–54", "55+")
_WEEKS_ON_TWO_LINES = ("1 to\n24", "25 to\n34", "35 to\n44", "45 to\n54", "55 or\nmore")
_FAMILIES = ("Single", "Married", "Married,\nchild < 6")
_RANKS = np.arange(1.0, 6)


def _levels(result: Result) -> list[str]:
    return [name.capitalize() for name in result.arrays["gap_by_education"].coords["education"]]


def _money(result: Result, what: str) -> Axis:
    pay = result.declared["pay_men"]
    return Axis(f"{what}, {pay.unit}", pay.format)


def _by_gender(result: Result, array: str) -> list[Series]:
    women, men = result.arrays[array].values
    return [Series("Women", women, "women"), Series("Men", men, "men")]


def _matching(g: int, scale: Scale) -> Callable[[Result], Heatmap]:
    axis = Axis("Share of the gender", ".0%")
    return lambda result: Heatmap(
        _JOB, "", axis, _JOBS, _levels(result), result.arrays["match_shares"].values[g], scale, "matching"
    )


def _difference(result: Result) -> Heatmap:
    values = result.arrays["match_share_difference"].values
    return Heatmap(_JOB, "", Axis("Women less men", ".1%"), _JOBS, _levels(result), values, "gender_difference")


def _marriages(result: Result) -> Heatmap:
    levels, shares = _levels(result), result.arrays["couple_shares"].values
    ranks = [str(rank) for rank in range(1, len(levels) + 1)]
    rows = [name if rank in name else f"{name} {rank}" for rank, name in zip(ranks, levels, strict=True)]
    return Heatmap("Wife's education", "", Axis("Share of couples", ".0%"), ranks, rows, shares.T)


def _joint_hours(result: Result) -> Heatmap:
    weeks, shares = ("0", *_WEEKS), result.arrays["joint_hours_shares"].values
    return Heatmap("Wife's hours a week", "Husband's hours", Axis("Share of couples", ".0%"), weeks, weeks, shares.T)


def _hours(result: Result) -> Bars:
    return Bars(
        "Hours a week",
        Axis("Share of workers", ".0%", (0, 0.8)),
        _WEEKS_ON_TWO_LINES,
        _by_gender(result, "hours_distribution"),
    )


def _gap(result: Result) -> Curves:
    series = [Series("Gap", result.arrays["gap_by_education"].values)]
    return Curves(Axis("", names=_levels(result)), Axis("Women's shortfall", ".0%", (0, 0.45)), _RANKS, series)


def _share_by_job(result: Result) -> Curves:
    series = [Series("Women's share", result.arrays["women_share_by_job"].values, "women")]
    return Curves(Axis(_JOB, names=_JOBS), Axis("Women's share", ".0%", (0.25, 0.65)), _RANKS, series)


def _by_family(array: str, axis: Callable[[Result], Axis]) -> Callable[[Result], Bars]:
    return lambda result: Bars("", axis(result), _FAMILIES, _by_gender(result, array))


def _by_job(array: str, axis: Callable[[Result], Axis]) -> Callable[[Result], Curves]:
    return lambda result: Curves(Axis(_JOB, names=_JOBS), axis(result), _RANKS, _by_gender(result, array))


def _by_education(array: str, axis: Callable[[Result], Axis]) -> Callable[[Result], Curves]:
    return lambda result: Curves(Axis("", names=_levels(result)), axis(result), _RANKS, _by_gender(result, array))


def _pay(result: Result) -> Axis:
    return _money(result, "Pay")


def _employed(result: Result) -> Axis:
    return Axis("Share with a job", ".0%", (0, 1))


OVERVIEW = [
    Chart("matching_women", "Where women work", "By education. Darker: more people.", _matching(0, "women")),
    Chart("matching_men", "Where men work", "By education. Darker: more people.", _matching(1, "men")),
    Chart("matching_difference", "Women less men", "Orange: more women; blue: men.", _difference),
    Chart("marriages", "Who marries whom", "Rows are the husband's education.", _marriages),
    Chart("hours", "Hours worked", "Among people with a job.", _hours),
    Chart("gap_by_education", "Pay gap by education", "Against men with the same education.", _gap),
    Chart("share_by_job", "Women's share by job", "Below 50%, men hold most.", _share_by_job),
    Chart(
        "employment_by_family",
        "Who has a job",
        "On the right, a young child's cost.",
        _by_family("employment_by_family", _employed),
    ),
]
PAY_AND_HOURS = [
    Chart(
        "pay_by_education", "Pay by education", "The space between is the gap.", _by_education("pay_by_education", _pay)
    ),
    Chart("pay_by_job", "Pay by job", "Means of those who work there.", _by_job("pay_by_job", _pay)),
    Chart("pay_by_family", "Pay by family", "Means of those with a job.", _by_family("pay_by_family", _pay)),
    Chart(
        "employment_by_education",
        "Jobs by education",
        "Where the lines meet, no gap.",
        _by_education("employment_by_education", _employed),
    ),
    Chart(
        "long_hours",
        "Who works long hours",
        "45 hours a week or more.",
        _by_job("long_hours_by_job", lambda _: Axis("Share of workers", ".0%", (0, 0.6))),
    ),
    Chart(
        "hours_by_family",
        "Hours by family",
        "Means of those with a job.",
        _by_family("hours_by_family", lambda _: Axis("Hours a week", ".1f", (0, 50))),
    ),
    Chart("joint_hours", "Couples' hours", "Above the diagonal, he works longer.", _joint_hours, wide=True),
]
