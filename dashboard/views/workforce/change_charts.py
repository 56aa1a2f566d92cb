"""Charts of the change from 1987 to the current settings."""

from functools import partial

import numpy as np

from dashboard.charts.spec import Axis, Bars, Chart, Colour, Heatmap, Series
from dashboard.views.workforce.labels import AGE, AGES, SECTORS
from engine.models.workforce.parameters import CHANNELS
from engine.result import Array, Labelled, Result
from engine.scenarios.solving import experiment

_UNIDENTIFIED = ("technology", "preferences")
_RANGE_GUIDE = "Each bar spans other guesses that fit 1987 and 2017 as well. Sliders do not move it."
_MOVED = "What moves"
_CHANGES = ("All four", *CHANNELS.values())
_AGE_COLOURS: tuple[Colour, ...] = ("sky", "green", "purple")
_PREMIUM = Axis("Change in log premium", ".2f", (-1.5, 0.6))
_SORTING = Axis("Change in sorting", ".2f", (-0.6, 3))


def _counterfactual(result: Result, array: str) -> Labelled:
    return experiment(result, "counterfactuals")[array]


def _by_channel(changes: Array, axis: Axis) -> Bars:
    series = [Series(*parts) for parts in zip(AGES, changes.T, _AGE_COLOURS, strict=True)]
    return Bars(_MOVED, axis, _CHANGES, series, horizontal=True)


def _sorting_alone(channel: str) -> Chart:
    def draw(result: Result) -> Heatmap:
        changes = _counterfactual(result, "sorting").sel(channel=channel).values
        return Heatmap(AGE, "Sector", Axis(_SORTING.label, ".2f", (-0.5, 0.5)), AGES, SECTORS, changes, "difference")

    return Chart(
        f"sorting_{channel}",
        f"{CHANNELS[channel]} alone",
        "Green cells gain graduates. Each of these four maps has its own scale.",
        draw,
    )


def _card_lemieux(result: Result) -> Bars:
    changes = experiment(result, "card_lemieux")
    series = [
        Series("This model", changes["matching"].values),
        Series("Card–Lemieux", changes["premium"].values, "gold"),
        Series("Card–Lemieux, no trend", changes["without_trend"].values, "grey"),
    ]
    return Bars(AGE, Axis(_PREMIUM.label, ".2f", (-0.6, 0.2)), AGES, series)


def _against_paper(result: Result) -> Bars:
    ours, paper = _counterfactual(result, "overall_sorting").values
    series = [Series("This model", ours), Series("The paper", paper, "sky")]
    return Bars(_MOVED, _SORTING, _CHANGES, series, horizontal=True)


def _ranges(array: str, axis: Axis, result: Result) -> Bars:
    """Floating bars, for the two channels that are not identified."""
    ends = experiment(result, "other_fits")[array]
    low, high = np.hstack([ends.sel(channel=channel).values for channel in _UNIDENTIFIED])
    names = [f"{CHANNELS[channel]}, {age.lower()}" for channel in _UNIDENTIFIED for age in AGES]
    return Bars(_MOVED, axis, names, [Series("Range", high - low, start=low)], horizontal=True)


def _trends(array: str, axis: Axis, result: Result) -> Bars:
    ours, paper, data = experiment(result, "trends")[array].values
    series = [Series("This model", ours), Series("The paper's model", paper, "sky"), Series("Data", data, "gold")]
    return Bars("Sector", axis, SECTORS, series)


COUNTERFACTUALS = (
    Chart(
        "premium_by_channel",
        "What moved the premium",
        "Left of zero, that change lowers the graduate premium.",
        lambda result: _by_channel(_counterfactual(result, "premium").values, _PREMIUM),
        wide=True,
    ),
    Chart(
        "sorting_by_channel",
        "What moved sorting",
        "Right of zero, that change raises the log of graduates per non-graduate, on average over sectors.",
        lambda result: _by_channel(_counterfactual(result, "sorting_by_age").values, _SORTING),
        wide=True,
    ),
    *map(_sorting_alone, CHANNELS),
    Chart(
        "premium_ranges",
        "What is left open: the premium",
        _RANGE_GUIDE,
        partial(_ranges, "premium_range", Axis(_PREMIUM.label, ".2f", (-0.2, 0.8))),
        wide=True,
        compare=False,
    ),
    Chart(
        "sorting_ranges",
        "What is left open: sorting",
        _RANGE_GUIDE,
        partial(_ranges, "sorting_by_age_range", Axis(_SORTING.label, ".2f", (-0.3, 0.4))),
        wide=True,
        compare=False,
    ),
)
COMPARISONS = (
    Chart(
        "card_lemieux",
        "The premium beside Card and Lemieux's",
        "Compare this model with theirs, in which one firm pays the same jobs what they add to output.",
        _card_lemieux,
        wide=True,
    ),
    Chart(
        "sorting_against_paper",
        "Sorting beside the paper's",
        "Compare our mean over sectors and ages with the paper's Tables 3 to 5, which no slider moves.",
        _against_paper,
        wide=True,
    ),
    Chart(
        "sorting_trends",
        "Trends in sorting",
        "Above zero, a sector gains graduates (the paper's Table 1). Ours was fitted to the total change.",
        partial(_trends, "sorting_by_sector", Axis("Change per 15 years", ".2f", (0, 1.6))),
        wide=True,
        compare=False,
    ),
    Chart(
        "premium_trends",
        "Trends in the premium",
        "Below zero, a sector's graduate premium falls, on average over ages (the paper's Table 2).",
        partial(_trends, "premium_by_sector", Axis("Change per 15 years", ".2f", (-0.5, 0.1))),
        wide=True,
        compare=False,
    ),
)
