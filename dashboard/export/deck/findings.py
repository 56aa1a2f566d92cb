"""Titles for slides that show an answer, a table or a chart, read from their numbers."""

import numpy as np

from dashboard.charts.card import Card
from dashboard.charts.geometry import floats
from dashboard.charts.scales import value_axis
from dashboard.charts.spec import Bars, Curves, Series
from dashboard.export.brief import Table
from dashboard.views.shared import headline
from dashboard.views.shared.bills import billions
from dashboard.views.shared.words import lower
from engine.analysis.compare import compared_statistics
from engine.declarations import MISSING, show_number
from engine.result import Array
from engine.scenarios.lessons import Step, model_answer
from engine.scenarios.solving import solve_scenario

_UNSETTLED = ", but even the direction is unsettled"


def of_answer(step: Step) -> str:
    """Of what the question asked about, in the headline's world. Empty where the page's headline says it already."""
    before, after = solve_scenario(step.before), solve_scenario(step.after)
    answer, statistic = model_answer(step.statistic, before, after), after.declared[step.statistic]
    if answer is None or step.statistic == compared_statistics(after.model)[0]:
        return ""
    old, new = (statistic.show(result.statistics[step.statistic]) for result in (before, after))
    world = headline.world_of(step.after, after)
    measure = f"{lower(statistic.label)} ({statistic.unit})"
    moved = "about the same as" if answer == "unchanged" else f"{'up' if answer == 'rises' else 'down'} from {old}"
    verb = "would be" if world.is_supposed else "comes to"
    return f"In {world.name}, {measure} {verb} {new}, {moved} {step.compared}."


def of_costs(table: Table) -> str:
    """From its last column, which has all the policies together."""
    column = table.columns[-1]
    if not column.effect.bills:
        return ""
    cost = column.effect.bills[0].after_response
    return f"{column.title} would {'raise' if cost < 0 else 'cost'} {billions(cost)} a year, after people respond."


def of_statistics(table: Table) -> str:
    """From its first statistic and its last column. Empty if that is unknown."""
    row = next(row for row in table.rows if row.before)
    measure = f"{lower(row.label)} ({row.unit})"
    if not table.columns:
        return f"In the model, {measure} comes to {row.before}." * (row.before != MISSING)
    column, cell = table.columns[-1], row.cells[-1]
    whose = f"{column.title}: " if column.key or len(table.columns) > 1 else "With these changes, "
    doubt = _UNSETTLED * cell.unsettled
    return f"{whose}{measure} would move by {cell.change} from {row.before}{doubt}." * (cell.change != MISSING)


def of_gains(chart: Card) -> str:
    """Empty if all are zero or unknown."""
    bars = chart.drawing
    if not isinstance(bars, Bars) or (found := _largest([floats(series.y) for series in bars.series])) is None:
        return ""
    series, at = bars.series[found[0]], found[1]
    size = show_number(floats(series.y)[at], "+" + bars.value_axis.format)
    size += f" {bars.value_axis.label.partition(', ')[2]}".rstrip()  # its unit, as in "Gain, dollars a year"
    is_unsettled = series.band is not None and floats(series.band[0])[at] < 0 < floats(series.band[1])[at]
    place = _place(bars, series, at, len(bars.series) > 1)
    return f"{chart.title}: the largest change would be {size}, {place}{_UNSETTLED * bool(is_unsettled)}."


def of_reasons(chart: Card) -> str:
    bars = chart.drawing
    if not isinstance(bars, Bars) or (found := _largest([floats(s.y)[:-1] for s in bars.series])) is None:
        return ""  # the last bar, left out, is the total
    return f"The largest part of the change comes from “{' '.join(bars.categories[found[1]].split())}”."


def of_move(chart: Card) -> str:
    """The largest from the baseline. Empty if none is large enough to print."""
    drawing = chart.drawing
    if not isinstance(drawing, Bars | Curves):
        return ""
    ghosts = {series.name: series for series in drawing.series if series.ghost}
    pairs = [(ghosts[s.name], s) for s in drawing.series if s.name in ghosts and not (s.ghost or s.survey)]
    if isinstance(drawing, Curves):  # a point can be compared only if it stands where the baseline's does
        pairs = [(old, new) for old, new in pairs if np.array_equal(_x(drawing, old), _x(drawing, new))]
    if (found := _largest([floats(new.y) - floats(old.y) for old, new in pairs])) is None:
        return ""
    pair, at = pairs[found[0]], found[1]
    before, after = (show_number(floats(series.y)[at], value_axis(drawing).format) for series in pair)
    place = _place(drawing, pair[1], at, len(ghosts) > 1)
    return f"“{chart.title}” would move most {place}: from {before} to {after}." * (before != after)


def _x(curves: Curves, series: Series) -> Array:
    return floats(curves.x if series.x is None else series.x)


def _largest(rows: list[Array]) -> tuple[int, int] | None:
    sizes = [(abs(size), -row, -at) for row, each in enumerate(rows) for at, size in enumerate(each) if abs(size) > 0]
    return (-max(sizes)[1], -max(sizes)[2]) if sizes else None


def _place(drawing: Bars | Curves, series: Series, at: int, names_series: bool) -> str:
    if isinstance(drawing, Bars):
        label, name = drawing.category_label, drawing.categories[at]
    else:
        axis = drawing.x_axis
        x = _x(drawing, series)[at]
        label, name = axis.label, axis.names[round(x) - 1] if axis.names else show_number(x, axis.format)
    name, whose = " ".join(name.split()), [lower(series.name)] * names_series
    if name == "All" and whose:
        return f"for {whose[0]}"
    if name[:1].isalpha() or not label:
        return f"for “{name}”" + "".join(f" ({each})" for each in whose)
    return "".join(f"for {each} " for each in whose) + f"at {name} ({lower(label).replace(' (', ', ').rstrip(')')})"
