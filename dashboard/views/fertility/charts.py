"""The charts of the `fertility` model."""

from collections.abc import Callable

import numpy as np

from dashboard.charts.spec import Axis, Chart, Colour, Curves, Heatmap, Series
from engine.result import Result
from engine.scenarios.solving import experiment

WEEK = 112  # waking hours, which the paper sets to 1
_GENDERS: tuple[Colour, Colour] = ("women", "men")
_YEAR, _AGE = Axis("Year", ".0f"), Axis("Age", ".0f")
_MID_AGES = np.arange(25.0, 80, 10)
_HEATMAP_DATES = 5


def _data(result: Result, key: str, name: str, colour: Colour, scale: float = 1) -> Series:
    data = experiment(result, "us_data")[key]
    return Series(name, scale * data.values, colour, points=True, x=list(data.coords["year"]))


def _over_time(result: Result, axis: Axis, *series: Series) -> Curves:
    return Curves(_YEAR, axis, result.arrays["fertility"].coords["year"], series)


def _one_line(array: str, name: str, axis: Axis) -> Callable[[Result], Curves]:
    def draw(result: Result) -> Curves:
        data = [_data(result, array, "US data", "gold")] if array in experiment(result, "us_data") else []
        return _over_time(result, axis, Series(name, result.arrays[array].values), *data)

    return draw


def _hours(array: str) -> Callable[[Result], Curves]:
    def draw(result: Result) -> Curves:
        lines = [Series(g.title(), WEEK * result.arrays[array].sel(gender=g).values, g) for g in _GENDERS]
        data = [_data(result, f"{array}_{g}", f"{g.title()}, US data", g, WEEK) for g in _GENDERS]
        return _over_time(result, Axis("Hours a week", ".1f", (0, 55)), *lines, *data)

    return draw


def _men_home_share(result: Result) -> Curves:
    share = Series("Men", result.arrays["husband_home_share"].values, "men")
    return _over_time(result, Axis("Share of home hours", ".0%", (0, 0.6)), share)


def _wives_by_age(result: Result) -> Heatmap:
    wives = result.arrays["market_hours_by_age"].sel(gender="women")
    hours = WEEK * wives.values[:_HEATMAP_DATES].T
    years = [str(year) for year in wives.coords["year"][:_HEATMAP_DATES]]
    axis = Axis("Hours a week", ".1f", (0, 35))
    return Heatmap("Year", "Age", axis, years, wives.coords["age"], np.where(hours > 0, hours, np.nan), "women")


def _life_hours(array: str, state: str) -> Callable[[Result], Curves]:
    def draw(result: Result) -> Curves:
        lines = [Series(g.title(), WEEK * result.arrays[array].sel(state=state, gender=g).values, g) for g in _GENDERS]
        return Curves(_AGE, Axis("Hours a week", ".1f", (0, 65)), _MID_AGES, lines)

    return draw


def _life_money(array: str, ages: np.ndarray, span: tuple[float, float]) -> Callable[[Result], Curves]:
    def draw(result: Result) -> Curves:
        then, later = result.arrays[array].values
        lines = [Series("1965", then, "purple", dash="dashed"), Series("Long run", later)]
        return Curves(_AGE, Axis("Per couple (model units)", ".3f", span), ages, lines)

    return draw


OVERVIEW = [
    Chart(
        "fertility",
        "Children per woman",
        "Compare the model's line with US births, which the points take from the paper.",
        _one_line("fertility", "Model", Axis("Total fertility rate", ".2f", (1.4, 3.7))),
        wide=True,
    ),
    Chart(
        "wage_ratio",
        "Women's wage over men's",
        "This assumed path drives the model.",
        _one_line("wage_ratio", "Assumed", Axis("Hourly wage ratio", ".2f", (0.5, 1.05))),
    ),
    Chart("wives_by_age", "Wives' paid hours by age", "In grey cells, wives do no paid work.", _wives_by_age),
    Chart(
        "market_hours",
        "Paid work",
        "Compare the model's lines with the US points, for people aged 20 to 59.",
        _hours("market_hours"),
        wide=True,
    ),
    Chart(
        "home_hours",
        "Work at home",
        "Where the lines draw together, people aged 20 to 79 share home work more evenly.",
        _hours("home_hours"),
        wide=True,
    ),
]

LIFE_CYCLE = [
    Chart(
        "life_market_1965",
        "Paid work, 1965",
        "The lines show each spouse's paid hours, until both retire at 60.",
        _life_hours("life_market_hours", "1965"),
    ),
    Chart(
        "life_market_long_run",
        "Paid work, long run",
        "Where the lines meet, wives work as long for pay as husbands.",
        _life_hours("life_market_hours", "long run"),
    ),
    Chart(
        "life_home_1965",
        "Home work, 1965",
        "See how hours change at 40, when the children leave home.",
        _life_hours("life_home_hours", "1965"),
    ),
    Chart(
        "life_home_long_run",
        "Home work, long run",
        "Where the lines meet, spouses share the work at home equally.",
        _life_hours("life_home_hours", "long run"),
    ),
    Chart(
        "life_assets",
        "Savings",
        "Couples begin and end with nothing. Where a line is below zero, they are in debt.",
        _life_money("life_assets", np.arange(20.0, 81, 10), (-0.02, 0.2)),
        wide=True,
    ),
    Chart(
        "life_consumption",
        "Consumption",
        "A couple's spending rises with age if interest outweighs impatience.",
        _life_money("life_consumption", _MID_AGES, (0, 0.35)),
        wide=True,
    ),
]

MECHANISMS = [
    Chart(
        "men_home_share",
        "Men's share of home work",
        "The nearer the line is to 50%, the more evenly spouses share the work at home.",
        _men_home_share,
        wide=True,
    ),
    Chart(
        "market_inputs",
        "Bought help at home",
        "The line shows spending on appliances and care, which stand in for parents' time.",
        _one_line("market_inputs", "Spending", Axis("Per couple (model units)", ".3f", (0, 0.02))),
        wide=True,
    ),
    Chart(
        "husband_weight",
        "Husband's say in new couples",
        "At 0.5, spouses have an equal say. The line is flat unless they bargain.",
        _one_line("husband_weight", "θ", Axis("Husband's weight", ".2f", (0.4, 0.7))),
        wide=True,
    ),
    Chart(
        "retired_share",
        "The share who are retired",
        "The higher the line, the fewer workers there are to pay for each pension.",
        _one_line("retired_share", "Retired", Axis("Share of adults over 60", ".0%", (0.1, 0.45))),
        wide=True,
    ),
]
