"""Charts and words for the labour market that `hours` and `household` share."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from dashboard.charts.spec import Axis, Bars, Chart, Curves, Drawing, Heatmap, Scale, Series, numbered
from dashboard.views.spec import ChartTab
from engine.model import GENDERS
from engine.result import Array, Result

SKILL, JOB = "Skill (1 = lowest)", "Job (1 = lowest)"
_COLOURS: tuple[Scale, Scale] = ("women", "men")
_CURRENCIES = ("dollar", "euro")
_LEAST_CENTS, _FEW_CENTS = 0.05, 2  # a change between them is given in tenths, since whole cents would misstate it


def cents_sentence(result: Result, baseline: Result) -> str:
    ratio, before = result.statistics["earnings_ratio"], baseline.statistics["earnings_ratio"]
    if ratio is None:
        return "Mean earnings are negative here, so women's and men's cannot be compared as a ratio."
    change = 0.0 if before is None or result.parameters == baseline.parameters else 100 * (ratio - before)
    digits = ".1f" if _LEAST_CENTS <= abs(change) < _FEW_CENTS else ".0f"
    share, points = format(100 * ratio, digits), format(abs(change), digits)
    money = result.declared["pay_men"].unit
    if currency := next((name for name in _CURRENCIES if money.startswith(name)), ""):
        opening = f"Women earn {share} cents per {currency} men earn"
    else:  # a fit may be in any country's money
        opening, points = f"Women earn {share}% of what men earn", f"{points} points"
    if before is None or result.parameters == baseline.parameters:
        return opening + "."
    if abs(change) < _LEAST_CENTS:
        return f"{opening}, about the same as in the baseline."
    return f"{opening}, {points} {'more' if change > 0 else 'less'} than in the baseline."


def _cells(values: Array, axis: Axis, scale: Scale, shares_scale: str = "") -> Heatmap:
    """A (skill, job) array, with skill along the bottom."""
    skills, jobs = values.shape
    return Heatmap(SKILL, JOB, axis, numbered(range(skills)), numbered(range(jobs)), values.T, scale, shares_scale)


def _by_gender(
    key: str,
    titles: tuple[str, str, str],
    guides: tuple[str, str],
    axis: Axis,
    arrays: tuple[str, str],
) -> list[Chart]:
    """Heatmaps of women and men on one scale, then of their difference."""

    def one(g: int) -> Callable[[Result], Drawing]:
        return lambda result: _cells(result.arrays[arrays[0]].values[g], axis, _COLOURS[g], key)

    def difference(result: Result) -> Heatmap:
        values = result.arrays[arrays[1]].values
        return _cells(values, replace(axis, label="Women less men", span=None), "gender_difference")

    return [
        *(Chart(f"{key}_{gender}", titles[g], guides[0], one(g)) for g, gender in enumerate(GENDERS)),
        Chart(f"{key}_difference", titles[2], guides[1], difference),
    ]


def _ranks(count: int) -> Array:
    return np.arange(1.0, count + 1)


def _hours_distribution(result: Result) -> Bars:
    shares = result.arrays["hours_distribution"]
    women, men = shares.values
    return Bars(
        "Share of the longest week",
        Axis("Share of workers", ".0%", (0, 0.7)),
        [f"{hours:.0%}" for hours in shares.coords["hours"]],
        [Series("Women", women, "women"), Series("Men", men, "men")],
    )


def _long_hours_curves(result: Result) -> Curves:
    women, men = result.arrays["long_hours"].values
    return Curves(
        Axis(JOB, ".0f"),
        Axis("Work ¾ time or more", ".0%", (0, 1)),
        _ranks(women.shape[1]),
        [
            Series("Women, high", women[-1], "women"),
            Series("Men, high", men[-1], "men"),
            Series("Women, low", women[0], "women", dash="dotted"),
            Series("Men, low", men[0], "men", dash="dotdash"),
        ],
    )


def _gap_by_skill(result: Result) -> Curves:
    gap = result.arrays["gap_by_skill"].values
    return Curves(
        Axis(SKILL, ".0f"), Axis("Women's shortfall", ".0%", (0, 0.5)), _ranks(gap.size), [Series("Gap", gap)]
    )


def _earnings_by_skill(result: Result) -> Curves:
    women, men = result.arrays["earnings_by_skill"].values
    series = [Series("Women", women, "women"), Series("Men", men, "men")]
    return Curves(Axis(SKILL, ".0f"), Axis("Earnings (model units)", ".2f", (0, 1)), _ranks(men.size), series)


def _share_by_job(result: Result) -> Curves:
    share = result.arrays["women_share_by_job"].values
    series = [Series("Women's share", share, "women")]
    return Curves(Axis(JOB, ".0f"), Axis("Women's share", ".1%", (0.4, 0.6)), _ranks(share.size), series)


def _hours_by_job(result: Result) -> Curves:
    women, men = result.arrays["hours_by_job"].values
    series = [Series("Women", women, "women"), Series("Men", men, "men")]
    return Curves(Axis(JOB, ".0f"), Axis("Share of the longest week", ".0%", (0, 1)), _ranks(men.size), series)


MATCHING = _by_gender(
    "matching",
    ("Where women work", "Where men work", "Women less men"),
    ("Darker cells hold more people.", "Orange cells hold more women than men."),
    Axis("Share of the gender", ".2%", (0.006, 0.014)),
    ("match_shares", "match_share_difference"),
)
HOURS_DISTRIBUTION = Chart("hours", "Hours worked", "Taller bars show commoner weeks.", _hours_distribution)
LONG_HOURS = Chart(
    "long_hours",
    "Who works long hours",
    "The lines follow the most skilled (high) and the least skilled (low).",
    _long_hours_curves,
)
GAP_BY_SKILL = Chart("gap_by_skill", "Earnings gap by skill", "A higher line means a wider gap.", _gap_by_skill)
SHARE_BY_JOB = Chart("share_by_job", "Women's share by job", "Below 50%, men hold most of the jobs.", _share_by_job)
HOURS_BY_JOB = Chart("hours_by_job", "Mean hours by job", "A steeper line means greedier top jobs.", _hours_by_job)

EARNINGS_TAB = ChartTab(
    "earnings",
    "Earnings and hours",
    [
        *_by_gender(
            "earnings",
            ("Women's earnings", "Men's earnings", "Earnings, women less men"),
            ("Darker cells pay more.", "In blue cells, men earn more than women of the same skill and job."),
            Axis("Earnings (model units)", ".2f"),
            ("earnings", "earnings_difference"),
        ),
        Chart(
            "earnings_by_skill", "Mean earnings by skill", "The space between the lines is the gap.", _earnings_by_skill
        ),
        *_by_gender(
            "long_hours",
            ("Women's long hours", "Men's long hours", "Long hours, women less men"),
            (
                "Darker cells show more who work three quarters of the longest week or more.",
                "In blue cells, men are likelier than women to work long hours.",
            ),
            Axis("Chance of long hours", ".0%", (0, 1)),
            ("long_hours", "long_hours_difference"),
        ),
    ],
)
