"""The limits of a chart's value axis or colour scale. assets/js/charts/scales.js fits the page's by the same rule."""

import math
from collections.abc import Iterable

import numpy as np

from dashboard.charts.geometry import bar_boxes, floats, round_step
from dashboard.charts.spec import Axis, Bars, Curves, Drawing, Heatmap, Surface
from dashboard.charts.style import DIVERGING

Limits = tuple[float, float]
_HEADROOM = 0.1  # room for a drag, during which limits hold still


def value_axis(drawing: Drawing) -> Axis:
    return drawing.y_axis if isinstance(drawing, Curves) else drawing.value_axis


def x_limits(curves: Curves) -> Limits:
    low, high = extent([curves.x, curves.x_axis.span or (), *(s.x for s in curves.series if s.x is not None)])
    if curves.x_axis.log:
        margin = (high / low) ** 0.03
        return low / margin, high * margin
    margin = (0.08 if curves.x_axis.names else 0.03) * (high - low) or 0.5
    return low - margin, high + margin


def extent(arrays: Iterable[object]) -> Limits:
    values = np.concatenate([floats(array).ravel() for array in arrays] or [np.empty(0)])
    values = values[np.isfinite(values)]
    return (float(values.min()), float(values.max())) if values.size else (0.0, 0.0)


def fit(*drawings: Drawing) -> Limits:
    """Limits that hold all of the drawings, by the first one's axis."""
    first, axis = drawings[0], value_axis(drawings[0])
    low, high = extent(array for drawing in drawings for array in _values(drawing))
    if axis.log and low > 0:
        low, high = extent([(low / 1.2, high * 1.2), axis.span or ()])
        return low, high
    if isinstance(first, Heatmap) and first.scale in DIVERGING:
        reach = max(abs(value) for value in (low, high, *(axis.span or ())))
        low, high = -reach, reach
    elif isinstance(first, Heatmap) and not axis.span and 0 < low < 0.5 * high:
        low = 0.0
    elif isinstance(first, Bars) and first.labelled:
        high += 0.12 * (high - low)
    return _with_headroom(low, high, axis, 0 if isinstance(first, Surface) else _HEADROOM)


def _with_headroom(low: float, high: float, axis: Axis, headroom: float) -> Limits:
    floor, ceiling = axis.span or (math.inf, -math.inf)
    if floor <= low + 1e-9 and high - 1e-9 <= ceiling:
        return floor, ceiling
    # Differences below what the axis can print are rounding noise, and must not fill the chart.
    least = 4 * 10.0 ** -(axis.decimals + 2 * axis.is_percent)
    width = max(high, ceiling) - min(low, floor)
    margin = max(headroom * width, (least - width) / 2)
    step = round_step(max(width, least) / 8)
    bottom = 0.0 if 0 <= low < margin and width >= least else math.floor((low - margin) / step) * step
    top = 0.0 if -margin < high <= 0 and width >= least else math.ceil((high + margin) / step) * step
    return floor if floor <= low else bottom, ceiling if high <= ceiling else top


def _values(drawing: Drawing) -> list[object]:
    if isinstance(drawing, Curves):
        return [array for series in drawing.series for array in (series.y, *(series.band or ()))]
    if isinstance(drawing, Bars):
        whiskers = (ends for series in drawing.series for ends in series.band or ())
        return [
            0,
            *whiskers,
            *(ends[np.isfinite(box.end)] for box in bar_boxes(drawing) for ends in (box.start, box.end)),
        ]
    return [drawing.values]
