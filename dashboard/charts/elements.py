"""Drawings as HoloViews elements, styled for Matplotlib: the charts of exports and briefs."""

from typing import Any

import holoviews as hv
import holoviews.plotting.mpl  # registers the backend
import numpy as np

from dashboard.charts import style
from dashboard.charts.geometry import bar_boxes, bar_labels, cell_edges, contour_labels, contours, floats
from dashboard.charts.scales import Limits, x_limits
from dashboard.charts.spec import Bars, Curves, Drawing, Heatmap, Series, Surface

_MPL = {"backend": "matplotlib"}
_MARKERS = {"circle": "o", "square": "s", "diamond": "D"}


def element(drawing: Drawing, limits: Limits) -> Any:
    layers, options = {Curves: _curves, Bars: _bars, Heatmap: _heatmap, Surface: _surface}[type(drawing)](
        drawing, limits
    )  # type: ignore[operator]
    return hv.Overlay(layers or [hv.Curve([])]).opts(show_legend=False, **options, **_MPL)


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
    return {"color": fill, "edgecolors": outline, "marker": _MARKERS[style.marker(series)]}


def _points(series: Series, x: Any, y: Any) -> Any:
    return hv.Scatter((x, y)).opts(**point_style(series), s=22 if series.survey else 44, **_MPL)


def _curves(curves: Curves, limits: Limits) -> tuple[list[Any], dict[str, Any]]:
    layers = []
    for series in curves.series:
        x, colour = floats(curves.x if series.x is None else series.x), style.COLOURS[series.colour]
        if series.band is not None:
            band = hv.Area((x, *map(floats, series.band)), vdims=["y", "high"])
            layers.append(band.opts(facecolor=colour, alpha=style.BAND_ALPHA, linewidth=0, **_MPL))
        if series.points:
            layers.append(_points(series, x, floats(series.y)))
        else:
            layers.append(hv.Curve((x, floats(series.y))).opts(**line_style(series), **_MPL))
    options = {"xlabel": curves.x_axis.label, "ylabel": curves.y_axis.label, "xlim": x_limits(curves), "ylim": limits}
    return layers, options | {"logx": curves.x_axis.log, "logy": curves.y_axis.log}


def _bars(bars: Bars, limits: Limits) -> tuple[list[Any], dict[str, Any]]:
    layers = []
    for series, near, far, start, end in bar_boxes(bars):
        corners = np.column_stack((start, near, end, far) if bars.horizontal else (near, start, far, end))
        if series.points:
            layers.append(_points(series, *((end, (near + far) / 2) if bars.horizontal else ((near + far) / 2, end))))
        elif (drawn := corners[np.isfinite(end)]).size:
            layers.append(hv.Rectangles(drawn).opts(**bar_style(series), **_MPL))
        if series.band is not None:
            middle, (low, high) = (near + far) / 2, map(floats, series.band)
            ends = np.column_stack((low, middle, high, middle) if bars.horizontal else (middle, low, middle, high))
            layers.append(hv.Segments(ends).opts(color=style.INK, linewidth=1.2, **_MPL))
    for across, along, text in bar_labels(bars):
        x, y, sides = (along, across, ("left", "center")) if bars.horizontal else (across, along, ("center", "bottom"))
        layers.append(hv.Text(x, y, f"\N{NO-BREAK SPACE}{text}", fontsize=8.5, halign=sides[0], valign=sides[1]))
    across_axis, along_axis = "yx" if bars.horizontal else "xy"
    return layers, {
        f"{across_axis}label": bars.category_label,
        f"{across_axis}lim": (-0.5, len(bars.categories) - 0.5),
        f"{along_axis}label": bars.value_axis.label,
        f"{along_axis}lim": limits,
        "invert_yaxis": bars.horizontal,
    }


def _heatmap(heatmap: Heatmap, limits: Limits) -> tuple[list[Any], dict[str, Any]]:
    x, y = np.arange(len(heatmap.columns) + 1) - 0.5, np.arange(len(heatmap.rows) + 1) - 0.5
    return [_mesh(heatmap, x, y, limits)], {"xlabel": heatmap.x_label, "ylabel": heatmap.y_label}


def _surface(surface: Surface, limits: Limits) -> tuple[list[Any], dict[str, Any]]:
    x, y = cell_edges(surface.x, surface.x_axis.log), cell_edges(surface.y, surface.y_axis.log)
    layers, gold, lines = [_mesh(surface, x, y, limits)], style.COLOURS["gold"], contours(surface, limits)
    for line in lines:
        pen = {"color": line.colour, "linewidth": 2.5 if line.is_current else 0.6}
        layers.append(hv.Curve((line.x, line.y)).opts(**pen, **_MPL))
    for label in contour_labels(surface, lines):
        layers.append(hv.Text(*label, fontsize=8))
    layers.append(hv.Scatter([surface.marker]).opts(color=gold, edgecolors="white", s=90, **_MPL))
    options = {
        "xlabel": surface.x_axis.label,
        "ylabel": surface.y_axis.label,
        "xlim": (x[0], x[-1]),
        "ylim": (y[0], y[-1]),
    }
    return layers, options | {"logx": surface.x_axis.log, "logy": surface.y_axis.log}


def _mesh(drawing: Heatmap | Surface, x_edges: Any, y_edges: Any, limits: Limits) -> Any:
    return hv.QuadMesh((x_edges, y_edges, floats(drawing.values))).opts(
        cmap=list(style.palette(drawing.scale)),
        clim=limits,
        clipping_colors={"NaN": style.MISSING_COLOUR},
        edgecolors="face",
        linewidths=0.3,
        **_MPL,
    )
