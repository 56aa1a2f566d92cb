"""Policies' effects as a table, charts and sentences, for the page, the brief and the command line."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dashboard.charts.card import Card
from dashboard.charts.spec import Axis, Bars, Series, numbered
from dashboard.views.shared import words
from engine.analysis.compare import Comparison, Effect, Gains, compared_statistics
from engine.analysis.incomes import PER_PERSON
from engine.declarations import show_value
from engine.scenarios.catalogue import load_model
from engine.scenarios.policy import Dosed
from engine.scenarios.scenario import Scenario

WHISKERS = " The lines span the range over other versions of the model."
UNSUPPORTED = " (unsupported)"


class Column(NamedTuple):
    title: str
    effect: Effect
    key: str = ""  # the policy's; empty for several together


class Cell(NamedTuple):
    change: str
    range: str
    unsettled: bool


class Row(NamedTuple):
    label: str
    unit: str
    before: str
    cells: list[Cell]


def columns(comparison: Comparison, together: str = "All together") -> list[Column]:
    found = [Column(words.policy_title(dosed), effect, key) for key, (dosed, effect) in comparison.alone.items()]
    if together and len(found) > 1:
        found.append(Column(together, comparison.together))
    return [column._replace(title=column.title + UNSUPPORTED * bool(column.effect.unsupported)) for column in found]


def together_title(comparison: Comparison) -> str:
    """For a package that nobody chose, which leaves out the policies that have no figure."""
    count = len(comparison.package)
    return words.all_together(count) if count == len(comparison.alone) else f"The {count} with figures together"


def rows(shown: Sequence[Column]) -> list[Row]:
    """The gap first, with pay per person beside it."""
    shown = [column._replace(effect=column.effect.with_pay_per_person()) for column in shown]
    before, found = shown[0].effect.before, []
    gap, *others = compared_statistics(before.model)
    for name in dict.fromkeys([gap, *[PER_PERSON] * (PER_PERSON in before.declared), *others]):
        statistic = before.declared[name]
        cells = [
            Cell(
                statistic.show_change(column.effect.change(name)),
                range_text(column.effect, name),
                column.effect.is_unsettled(name),
            )
            for column in shown
        ]
        found.append(Row(statistic.label, statistic.unit, statistic.show(before.statistics[name]), cells))
    return found


def range_text(effect: Effect, name: str) -> str:
    ends = [effect.after.declared[name].show_change(end) for end in effect.change_range(name) or ()]
    return f"{ends[0].removesuffix(' pts')} to {ends[1]}" if ends else ""


def verdict(effect: Effect) -> str:
    """Whose pay moved, and whether the gap's direction is sure."""
    if effect.is_withheld:
        return "Unsupported by these data, so no effect is given."
    main = compared_statistics(effect.after.model)[0]
    unsettled = " Whether the gap narrows or widens is unsettled." if effect.is_unsettled(main) else ""
    whose = words.whose_pay(effect.after, effect.before)
    moved = f"Among workers, {words.lower(whose)}" if whose else "Workers' mean pay hardly moves."
    return "Unsupported by these data. " * bool(effect.unsupported) + moved + unsettled


def moves_in_force(effect: Effect) -> list[str]:
    """For a policy that comes with no words."""
    declared, (before, after) = load_model(effect.after.model).declared, (result.parameters for result in effect.pair)
    moved = (name for name in after if after[name] != before[name])
    return [f"“{declared[name].label}” is {show_value(declared[name], after[name])}" for name in moved] or [
        "nothing changes"
    ]


def moves(dosed: Dosed, scenario: Scenario, symbols: bool = True) -> list[str]:
    """What it does to each parameter, from the scenario's assumptions."""
    found = []
    for name, after in dosed.changes(scenario.values).items():
        declared = load_model(scenario.model).declared[name]
        label = words.parameter_label(scenario.model, name) if symbols else declared.label
        found.append(f"{label}: {show_value(declared, scenario.values[name])} → {show_value(declared, after)}")
    return found


def side_by_side(shown: Sequence[Column], name: str) -> Card:
    statistic = shown[0].effect.before.declared[name]
    ends = np.array([column.effect.change_range(name) or (np.nan, np.nan) for column in shown])
    sizes = np.array([column.effect.change(name) for column in shown], dtype=float)
    has_range = bool(np.isfinite(ends).any())
    series = [Series("Change", sizes, band=(ends[:, 0], ends[:, 1]) if has_range else None, start=np.zeros(sizes.size))]
    axis = Axis(f"Change, {statistic.unit}", statistic.format)
    bars = Bars(
        "", axis, [words.wrapped(column.title[:60]) for column in shown], series, horizontal=True, labelled=True
    )
    return Card(
        statistic.label, "Each bar is the change that a policy makes." + WHISKERS * has_range, bars, keyed=False
    )


def who_gains(effect: Effect) -> dict[str, Card]:
    """One chart for each grouping, each led by everybody."""
    gains = {by: gains for by, gains in effect.gains().items() if not np.isnan(gains.change.values).all()}
    everybody = gains.pop("gender", None)
    if everybody is None:
        return {}
    guide = "Bars show the change in pay per person, with a job or without." + WHISKERS * bool(effect.others)
    if not gains:
        return {"gains.gender": Card("Who gains, by gender", guide, _gains([everybody], ""))}
    return {
        f"gains.{by}": Card(f"Who gains, by {by}", guide, _gains([everybody, groups], by))
        for by, groups in gains.items()
    }


def _gains(parts: Sequence[Gains], by: str) -> Bars:
    groups = list(parts[-1].change.coords.values())[1] if by else ()
    named = all(isinstance(group, str) for group in groups)
    names = (
        ["All", *(re.sub(" with (an? )?", ",\n", group.capitalize()) for group in groups)]
        if named
        else ["All", *numbered(groups)]
    )
    sizes = np.hstack([part.change.values for part in parts])
    bands = np.concatenate([part.band for part in parts if part.band], -1) if parts[0].band else None
    series = [
        Series(name, sizes[g], colour, band=None if bands is None else (bands[0, g], bands[1, g]))  # type: ignore[arg-type]
        for g, (name, colour) in enumerate((("Women", "women"), ("Men", "men")))
    ]
    return Bars("" if named else f"{by.capitalize()} (1 = lowest)", Axis("Change per person", ".1%"), names, series)
