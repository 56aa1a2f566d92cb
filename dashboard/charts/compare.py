"""A drawing set against the baseline's and the survey's, or given bands of uncertainty."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from dashboard.charts.geometry import floats
from dashboard.charts.scales import value_axis
from dashboard.charts.spec import Axis, Bars, Chart, Curves, Drawing, Heatmap
from engine.result import Array, Result

SeriesBands = Mapping[str, tuple[Array, Array]]  # by series name


def draw_against(chart: Chart, result: Result, baseline: Result, show_change: bool = False) -> Drawing:
    """The drawing gains the baseline's values; with `show_change`, a heatmap becomes the change from them."""
    drawing = chart.draw(result)
    if not chart.compare:
        return drawing
    if isinstance(drawing, Heatmap) and show_change:
        return change_from(drawing, chart.draw(baseline))
    return drawing if result.parameters == baseline.parameters else _with_ghosts(drawing, chart.draw(baseline))


def with_survey(drawing: Drawing, observed: Drawing) -> Drawing:
    """Curves and bars gain the survey's values as marks."""
    if not isinstance(drawing, Curves | Bars) or not isinstance(observed, Curves | Bars):
        return drawing
    marks = [replace(s, points=True, survey=True) for s in observed.series if not np.isnan(floats(s.y)).all()]
    return replace(drawing, series=[*drawing.series, *marks])


def with_bands(drawing: Drawing, bands: SeriesBands) -> Drawing:
    if not isinstance(drawing, Curves) or not bands:
        return drawing
    return replace(
        drawing, series=[s if s.ghost or s.survey else replace(s, band=bands.get(s.name)) for s in drawing.series]
    )


def _with_ghosts(drawing: Drawing, before: Drawing) -> Drawing:
    if value_axis(drawing).label != value_axis(before).label:  # such as pay in two surveys' money
        return drawing
    if isinstance(drawing, Curves) and isinstance(before, Curves):
        lines = (series for series in before.series if not series.points)
        ghosts = [replace(s, ghost=True, band=None, x=before.x if s.x is None else s.x) for s in lines]
        return replace(drawing, series=[*ghosts, *drawing.series])
    if isinstance(drawing, Bars) and isinstance(before, Bars) and len(before.categories) == len(drawing.categories):
        return replace(drawing, series=[*drawing.series, *(replace(s, ghost=True) for s in before.series)])
    if isinstance(drawing, Heatmap) and isinstance(before, Heatmap) and _have_same_cells(drawing, before):
        return replace(drawing, before=before.values)
    return drawing


def _have_same_cells(one: Heatmap, other: Heatmap) -> bool:
    return (list(one.rows), list(one.columns)) == (list(other.rows), list(other.columns))


def change_from(heatmap: Heatmap, before: Drawing, label: str = "Change from the baseline") -> Heatmap:
    if not isinstance(before, Heatmap) or np.shape(before.values) != np.shape(heatmap.values):
        return replace(heatmap, value_axis=replace(heatmap.value_axis, label="Level (the baseline's grid differs)"))
    return replace(
        heatmap,
        values=floats(heatmap.values) - floats(before.values),
        value_axis=Axis(label, heatmap.value_axis.format),
        scale="difference",
        before=None,
    )
