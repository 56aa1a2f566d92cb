"""Titles for slides that show an answer, a table or a chart, read from their numbers."""

import numpy as np

from dashboard.charts.geometry import floats
from dashboard.charts.scales import value_axis
from dashboard.charts.spec import Bars, Curves, Drawing, Series
from dashboard.export.brief import Table
from dashboard.views.shared import headline
from dashboard.views.shared.bills import billions
from dashboard.views.shared.words import lower
from engine.analysis.compare import compared_statistics
from engine.declarations import MISSING, show_number
from engine.scenarios.lessons import Step, model_answer
from engine.scenarios.solving import solve_scenario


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
    doubt = ", but even the direction is unsettled" * cell.unsettled
    return f"{whose}{measure} would move by {cell.change} from {row.before}{doubt}." * (cell.change != MISSING)


def largest_bar(drawing: Drawing, count: int | None = None) -> str:
    """Among the first `count`, as "for “Married”: +6,183". Empty if all are zero or unknown."""
    if not isinstance(drawing, Bars):
        return ""
    found = _largest([floats(series.y)[:count] for series in drawing.series])
    if found is None:
        return ""
    series, at = drawing.series[found[0]], found[1]
    place = _place(drawing, series, at, series.colour in ("women", "men"))
    return f"{place}: {show_number(floats(series.y)[at], '+' + drawing.value_axis.format)}"


def largest_move(drawing: Drawing) -> str:
    """From the baseline, as "for “Single” (women): from 70% to 78%". Empty if none is large enough to print."""
    if not isinstance(drawing, Bars | Curves):
        return ""
    ghosts = {series.name: floats(series.y) for series in drawing.series if series.ghost}
    shown = [s for s in drawing.series if not (s.ghost or s.survey) and np.shape(ghosts.get(s.name)) == np.shape(s.y)]
    if isinstance(drawing, Curves):  # a point can be compared only if it stands where the baseline's does
        places = {series.name: series.x for series in drawing.series if series.ghost}
        shown = [s for s in shown if np.array_equal(floats(places[s.name]), floats(drawing.x if s.x is None else s.x))]
    if (found := _largest([floats(series.y) - ghosts[series.name] for series in shown])) is None:
        return ""
    series, at = shown[found[0]], found[1]
    old, new = (show_number(y[at], value_axis(drawing).format) for y in (ghosts[series.name], floats(series.y)))
    return f"{_place(drawing, series, at, len(ghosts) > 1)}: from {old} to {new}" * (old != new)


def _largest(rows: list[np.ndarray]) -> tuple[int, int] | None:
    sizes = [(abs(size), -row, -at) for row, each in enumerate(rows) for at, size in enumerate(each) if abs(size) > 0]
    return (-max(sizes)[1], -max(sizes)[2]) if sizes else None


def _place(drawing: Bars | Curves, series: Series, at: int, names_series: bool) -> str:
    if isinstance(drawing, Bars):
        label, name = drawing.category_label, drawing.categories[at]
    else:
        axis = drawing.x_axis
        x = floats(drawing.x if series.x is None else series.x)[at]
        label, name = axis.label, axis.names[round(x) - 1] if axis.names else show_number(x, axis.format)
    name, whose = " ".join(name.split()), [lower(series.name)] * names_series
    if name[:1].isalpha() or not label:
        return f"for “{name}”" + "".join(f" ({each})" for each in whose)
    return "".join(f"for {each} " for each in whose) + f"at {name} ({lower(label).replace(' (', ', ').rstrip(')')})"
