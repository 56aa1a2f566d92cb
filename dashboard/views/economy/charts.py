"""The charts of `economy`, for any kinds of family. Each draws a survey's values as readily as the model's."""

from collections.abc import Callable, Sequence

import numpy as np

from dashboard.charts.spec import Axis, Bars, Chart, Curves, Heatmap, Scale, Series
from engine.models.economy.families import FAMILIES, Family
from engine.result import Result

_JOB = "Fifth of jobs, by pay"
_JOBS = ("Low", "2", "3", "4", "Top")
_WEEKS = ("<25", "25–34", "35–44", "45–54", "55+")
_WEEKS_ON_TWO_LINES = ("1 to\n24", "25 to\n34", "35 to\n44", "45 to\n54", "55 or\nmore")
_RANKS = np.arange(1.0, 6)
_FAMILIES_SIDE_BY_SIDE = 3  # the most whose names fit under a narrow chart
SHORTFALL = Axis("Women's shortfall", ".0%", (0, 0.45))


def family_bars(families: Sequence[Family], axis: Axis, series: Sequence[Series], stacked: bool = False) -> Bars:
    """Bars for each kind of family, which lie on their side if the kinds are many."""
    horizontal = len(families) > _FAMILIES_SIDE_BY_SIDE
    names = [family.short.replace("\n", " ") if horizontal else family.short for family in families]
    return Bars("", axis, names, series, stacked, horizontal)


def by_family(families: Sequence[Family], array: str, axis: Callable[[Result], Axis]) -> Callable[[Result], Bars]:
    return lambda result: family_bars(families, axis(result), _by_gender(result, array))


def pay_axis(result: Result) -> Axis:
    pay = result.declared["pay_men"]
    return Axis(f"Pay, {pay.unit}", pay.format)


def employment_by_family(families: Sequence[Family]) -> Chart:
    draw = by_family(families, "employment_by_family", _employed)
    return Chart("employment_by_family", "Who has a job", "Compare mothers with other women.", draw)


def pay_by_family(families: Sequence[Family]) -> Chart:
    draw = by_family(families, "pay_by_family", pay_axis)
    return Chart("pay_by_family", "Pay by family", "Each pair of bars shows the pay gap among those with a job.", draw)


def hours_by_family(families: Sequence[Family]) -> Chart:
    draw = by_family(families, "hours_by_family", lambda _: Axis("Hours a week", ".1f", (0, 50)))
    return Chart(
        "hours_by_family", "Hours by family", "See how the week of those with a job differs with children.", draw
    )


def _levels(result: Result) -> list[str]:
    return [name.capitalize() for name in result.arrays["gap_by_education"].coords["education"]]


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
    return Heatmap("Wife's education", "Husband's education", Axis("Share of couples", ".0%"), ranks, rows, shares.T)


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
    return Curves(Axis("", names=_levels(result)), SHORTFALL, _RANKS, series)


def _share_by_job(result: Result) -> Curves:
    series = [Series("Women's share", result.arrays["women_share_by_job"].values, "women")]
    return Curves(Axis(_JOB, names=_JOBS), Axis("Women's share", ".0%", (0.25, 0.65)), _RANKS, series)


def _by_job(array: str, axis: Callable[[Result], Axis]) -> Callable[[Result], Curves]:
    return lambda result: Curves(Axis(_JOB, names=_JOBS), axis(result), _RANKS, _by_gender(result, array))


def _by_education(array: str, axis: Callable[[Result], Axis]) -> Callable[[Result], Curves]:
    return lambda result: Curves(Axis("", names=_levels(result)), axis(result), _RANKS, _by_gender(result, array))


def _employed(result: Result) -> Axis:
    return Axis("Share with a job", ".0%", (0, 1))


MATCHING = [
    Chart("matching_women", "Where women work", "Darker cells hold more women.", _matching(0, "women")),
    Chart("matching_men", "Where men work", "Darker cells hold more men.", _matching(1, "men")),
    Chart("matching_difference", "Women less men", "Women are likelier in the orange cells.", _difference),
    Chart("marriages", "Who marries whom", "Darker cells hold more couples.", _marriages),
]
HOURS = Chart("hours", "Hours worked", "Taller bars are more common weeks.", _hours)
GAP_BY_EDUCATION = Chart("gap_by_education", "Pay gap by education", "Above zero, women earn less than men.", _gap)
SHARE_BY_JOB = Chart("share_by_job", "Women's share by job", "Below 50%, men hold most of the jobs.", _share_by_job)
PAY_BY_EDUCATION = Chart(
    "pay_by_education",
    "Pay by education",
    "The space between the lines is the pay gap at each level of education.",
    _by_education("pay_by_education", pay_axis),
)
PAY_BY_JOB = Chart(
    "pay_by_job",
    "Pay by job",
    "The space between the lines is the pay gap within a fifth of jobs.",
    _by_job("pay_by_job", pay_axis),
)
EMPLOYMENT_BY_EDUCATION = Chart(
    "employment_by_education",
    "Jobs by education",
    "Where the lines meet, women are as likely as men to have a job.",
    _by_education("employment_by_education", _employed),
)
LONG_HOURS = Chart(
    "long_hours",
    "Who works long hours",
    "Each line shows the share who work 45 hours a week or more.",
    _by_job("long_hours_by_job", lambda _: Axis("Share of workers", ".0%", (0, 0.6))),
)
JOINT_HOURS = Chart(
    "joint_hours",
    "Couples' hours",
    "Darker cells hold more couples. Above the rising diagonal, the husband works longer.",
    _joint_hours,
    wide=True,
)

OVERVIEW = [*MATCHING, HOURS, GAP_BY_EDUCATION, SHARE_BY_JOB, employment_by_family(FAMILIES)]
PAY_AND_HOURS = [
    PAY_BY_EDUCATION,
    PAY_BY_JOB,
    pay_by_family(FAMILIES),
    EMPLOYMENT_BY_EDUCATION,
    LONG_HOURS,
    hours_by_family(FAMILIES),
    JOINT_HOURS,
]
