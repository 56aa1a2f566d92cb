"""Drawings as HoloViews elements, styled for Matplotlib: the charts of exports, briefs and notebooks."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import holoviews as hv
import holoviews.plotting.mpl  # registers the backend
import numpy as np
from matplotlib import ticker
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from dashboard.charts import style
from dashboard.charts.geometry import bar_boxes, bar_labels, cell_edges, contour_labels, contours, floats
from dashboard.charts.moves import moves_of
from dashboard.charts.scales import Limits, x_limits
from dashboard.charts.spec import Axis, Bars, Curves, Drawing, Heatmap, Series, Surface
from engine.declarations import show_number

_MPL = {"backend": "matplotlib"}
MARKERS = {"circle": "o", "square": "s", "diamond": "D"}


class Layer(NamedTuple):
    element: Any
    look: dict[str, Any]  # in Matplotlib's terms
    series: Series | None = None


def element(drawing: Drawing, limits: Limits) -> Any:
    layers, options = layers_of(drawing, limits)
    styled = [layer.element.opts(**layer.look, **_MPL) for layer in layers]
    return hv.Overlay(styled).opts(show_legend=False, **options, **_MPL)


def layers_of(drawing: Drawing, limits: Limits) -> tuple[list[Layer], dict[str, Any]]:
    """From the bottom up, with the options for their axes, which suit every backend."""
    layers, options = {Curves: _curves, Bars: _bars, Heatmap: _heatmap, Surface: _surface}[type(drawing)](
        drawing, limits
    )  # type: ignore[operator]
    return layers or [Layer(hv.Curve([]), {})], options


def line_style(series: Series) -> dict[str, Any]:
    dash = style.DASHES[style.dash(series)]
    return {
        "color": style.COLOURS[series.colour],
        "linewidth": 2,
        "linestyle": (0, tuple(length / 2.5 for length in dash)) if dash else "solid",
        "alpha": style.GHOST_ALPHA if series.ghost else 1,
    }


def bar_style(series: Series) -> dict[str, Any]:
    if series.ghost:
        return {"facecolor": "none", "edgecolor": style.INK, "linewidth": 1}
    hatch = "////" if style.hatched(series) else ""
    return {"facecolor": style.COLOURS[series.colour], "edgecolor": "white", "linewidth": 0, "hatch": hatch}


def point_style(series: Series) -> dict[str, Any]:
    fill, outline = style.paint(series)
    return {"color": fill, "edgecolors": outline, "marker": MARKERS[style.marker(series)]}


def number_ticks(axis: Any, spec: Axis) -> None:
    scale, unit = (100, "%") if spec.is_percent else (1, "")
    marks = "," * ("," in spec.format)
    if spec.log:
        axis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5)))
    else:
        axis.set_major_locator(ticker.MaxNLocator(5, steps=[1, 2, 5, 10], integer=spec.format.endswith(".0f")))
    axis.set_major_formatter(lambda value, _: f"{round(value * scale, 9):z{marks}.6g}{unit}".replace("-", "−"))
    axis.set_minor_locator(ticker.NullLocator())


def legend_marks(drawing: Curves | Bars, baseline_name: str = "") -> list[Any]:
    marks: list[Any] = []
    for series in style.keyed_series(drawing.series):
        name = baseline_name if series.ghost and baseline_name else series.name
        if series.points:
            look = point_style(series)
            paint = {"marker": look["marker"], "mfc": look["color"], "mec": look["edgecolors"]}
            marks.append(Line2D([], [], label=name, linestyle="none", markersize=5.5, **paint))
        elif isinstance(drawing, Bars):
            marks.append(Patch(label=name, **bar_style(series)))
        else:
            marks.append(Line2D([], [], label=name, **line_style(series)))
    return marks


def _key(series: Series) -> str:
    """Layers with one label share an entry in a legend."""
    return "Baseline" if series.ghost else "Survey" if series.survey else series.name


def _told(values: Any, places: Any, before: Any = None) -> dict[str, Any]:
    """The columns that a mark tells on hover: its number, in words where it lies, and the baseline's number."""
    has_baseline = before is not None and not np.isnan(floats(before)).all()
    return {"value": floats(values), "place": places} | ({"baseline": floats(before)} if has_baseline else {})


def _points(series: Series, x: Any, y: Any, places: Any) -> Layer:
    told = _told(series.y, places)
    points = hv.Scatter((x, y, *told.values()), vdims=["y", *told], label=_key(series))
    return Layer(points, point_style(series) | {"s": 22 if series.survey else 44}, series)


def _places(axis: Axis, positions: Any) -> Any:
    named = dict(enumerate(axis.names, 1))
    return _in_words(axis.label, [named.get(x) or show_number(x, axis.format) for x in floats(positions).tolist()])


def _in_words(label: str, names: Sequence[str]) -> Any:
    return np.array([" ".join((f"{label}: {name}" if label else name).split()) for name in names], dtype=object)


def _curves(curves: Curves, limits: Limits) -> tuple[list[Layer], dict[str, Any]]:
    layers = []
    for series in curves.series:
        x, y, colour = floats(curves.x if series.x is None else series.x), floats(series.y), series.colour
        places = _places(curves.x_axis, x)
        if series.band is not None:
            band = hv.Area((x, *map(floats, series.band)), vdims=["y", "high"])
            layers.append(Layer(band, {"facecolor": style.COLOURS[colour], "alpha": style.BAND_ALPHA, "linewidth": 0}))
        if series.points:
            layers.append(_points(series, x, y, places))
        else:
            told = _told(y, places)
            line = hv.Curve((x, y, *told.values()), vdims=["y", *told], label=_key(series))
            layers.append(Layer(line, line_style(series), series))
    options = {"xlabel": curves.x_axis.label, "ylabel": curves.y_axis.label, "xlim": x_limits(curves), "ylim": limits}
    return layers, options | {"logx": curves.x_axis.log, "logy": curves.y_axis.log}


def _bars(bars: Bars, limits: Limits) -> tuple[list[Layer], dict[str, Any]]:
    layers, places = [], _in_words("", bars.categories)
    ghosts = {series.name: series.y for series in bars.series if series.ghost}
    for series, near, far, start, end in bar_boxes(bars):
        middle, drawn = (near + far) / 2, np.isfinite(end)
        if series.points:
            x, y = (end, middle) if bars.horizontal else (middle, end)
            layers.append(_points(series, x, y, places))
        elif drawn.any():
            corners = (start, near, end, far) if bars.horizontal else (near, start, far, end)
            told = _told(series.y, places, ghosts.get(series.name))
            columns = tuple(column[drawn] for column in (*corners, *told.values()))
            boxes = hv.Rectangles(columns, vdims=list(told), label=_key(series))
            layers.append(Layer(boxes, bar_style(series), series))
        if series.band is not None:
            low, high = map(floats, series.band)
            ends = np.column_stack((low, middle, high, middle) if bars.horizontal else (middle, low, middle, high))
            layers.append(Layer(hv.Segments(ends), {"color": style.INK, "linewidth": 1.2}))
    for across, along, text in bar_labels(bars):
        at, sides = (
            ((along, across), ("left", "center")) if bars.horizontal else ((across, along), ("center", "bottom"))
        )
        label = hv.Text(*at, f"\N{NO-BREAK SPACE}{text}", fontsize=8.5, halign=sides[0], valign=sides[1])
        layers.append(Layer(label, {}))
    across_axis, along_axis = "yx" if bars.horizontal else "xy"
    return layers, {
        f"{across_axis}label": bars.category_label,
        f"{across_axis}lim": (-0.5, len(bars.categories) - 0.5),
        f"{along_axis}label": bars.value_axis.label,
        f"{along_axis}lim": limits,
        "invert_yaxis": bars.horizontal,
    }


def _heatmap(heatmap: Heatmap, limits: Limits) -> tuple[list[Layer], dict[str, Any]]:
    x, y = np.arange(len(heatmap.columns) + 1) - 0.5, np.arange(len(heatmap.rows) + 1) - 0.5
    sides = _in_words(heatmap.x_label, heatmap.columns), _in_words(heatmap.y_label, heatmap.rows)
    layers, below = [_mesh(heatmap, x, y, sides, limits)], heatmap.x_label
    if heatmap.before is not None:
        rose, fell, key = moves_of(heatmap, limits)
        for triangles, fill, outline in ((rose, style.INK, "white"), (fell, "white", style.INK)):
            # With `color` too, or HoloViews takes one from the defaults of whichever backend is current.
            look = {"color": fill, "facecolor": fill, "edgecolor": outline, "linewidth": 0.5}
            layers.append(Layer(hv.Polygons(triangles), look))
        below += f"\n{key}"
    return layers, {"xlabel": below, "ylabel": heatmap.y_label, "xlim": (x[0], x[-1]), "ylim": (y[0], y[-1])}


def _surface(surface: Surface, limits: Limits) -> tuple[list[Layer], dict[str, Any]]:
    x, y = cell_edges(surface.x, surface.x_axis.log), cell_edges(surface.y, surface.y_axis.log)
    sides = _places(surface.x_axis, surface.x), _places(surface.y_axis, surface.y)
    layers, gold, lines = [_mesh(surface, x, y, sides, limits)], style.COLOURS["gold"], contours(surface, limits)
    for line in lines:
        pen = {"color": line.colour, "linewidth": 2.5 if line.is_current else 0.6}
        layers.append(Layer(hv.Curve((line.x, line.y)), pen))
    for label in contour_labels(surface, lines):
        layers.append(Layer(hv.Text(*label, fontsize=8), {}))
    layers.append(Layer(hv.Scatter([surface.marker]), {"color": gold, "edgecolors": "white", "s": 90}))
    options = {
        "xlabel": surface.x_axis.label,
        "ylabel": surface.y_axis.label,
        "xlim": (x[0], x[-1]),
        "ylim": (y[0], y[-1]),
    }
    return layers, options | {"logx": surface.x_axis.log, "logy": surface.y_axis.log}


def _mesh(drawing: Heatmap | Surface, x_edges: Any, y_edges: Any, sides: tuple[Any, Any], limits: Limits) -> Layer:
    columns, rows = sides
    told = _told(drawing.values, rows[:, None] + " · " + columns, getattr(drawing, "before", None))
    mesh = hv.QuadMesh((x_edges, y_edges, *told.values()), vdims=list(told))
    look = {
        "cmap": list(style.palette(drawing.scale)),
        "clim": limits,
        "clipping_colors": {"NaN": style.MISSING_COLOUR},
        "edgecolors": "face",
        "linewidths": 0.3,
    }
    return Layer(mesh, look)
