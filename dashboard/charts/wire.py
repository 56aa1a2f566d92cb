"""A card as JSON, from which assets/js/charts/ builds and feeds a Bokeh figure in the browser."""

import math
from functools import lru_cache
from typing import Any

import numpy as np

from dashboard.charts import style
from dashboard.charts.card import Card
from dashboard.charts.geometry import cell_edges, contour_labels, contours
from dashboard.charts.scales import fit
from dashboard.charts.spec import Axis, Bars, Curves, Drawing, Heatmap, Series, Surface

Json = dict[str, Any]


def card_json(card: Card) -> Json:
    drawing = drawing_json(card.drawing)
    for mark in drawing.get("key", ()):
        if card.baseline_name and mark["role"] == "ghost":
            mark["name"] = card.baseline_name
    return card._asdict() | {"drawing": drawing, "limits": card.limits or drawing.get("limits")}


def drawing_json(drawing: Drawing) -> Json:
    if isinstance(drawing, Heatmap):
        names = {"columns": list(drawing.columns), "rows": list(drawing.rows), "shares_scale": drawing.shares_scale}
        cells = _cells(drawing) | ({} if drawing.before is None else {"before": numbers(drawing.before)})
        return {"kind": "heatmap", "x_label": drawing.x_label, "y_label": drawing.y_label, **names, **cells}
    if isinstance(drawing, Surface):
        return _surface(drawing)
    series = {"series": list(map(_series, drawing.series)), "key": _key(drawing)}
    if isinstance(drawing, Curves):
        axes = {"x_axis": _axis(drawing.x_axis), "y_axis": _axis(drawing.y_axis)}
        return {"kind": "curves", **axes, "x": numbers(drawing.x), "shares_scale": drawing.shares_scale, **series}
    shape = {"stacked": drawing.stacked, "horizontal": drawing.horizontal, "labelled": drawing.labelled}
    names = {"category_label": drawing.category_label, "categories": list(drawing.categories)}
    return {"kind": "bars", "value_axis": _axis(drawing.value_axis), **names, **shape, **series}


def numbers(values: Any) -> Any:
    """Nested lists, with None for what is not finite."""
    array = np.asarray(values, dtype=float)
    return (
        array.tolist() if math.isfinite(array.sum()) else np.where(np.isfinite(array), array, np.array(None)).tolist()
    )


def _cells(drawing: Heatmap | Surface) -> Json:
    colours = {"colours": style.STOPS[drawing.scale], "diverging": drawing.scale in style.DIVERGING}
    return {"value_axis": _axis(drawing.value_axis), "values": numbers(drawing.values), **colours}


def _surface(surface: Surface) -> Json:
    limits = fit(surface)
    lines = contours(surface, limits)
    return {
        "kind": "surface",
        "x_axis": _axis(surface.x_axis),
        "y_axis": _axis(surface.y_axis),
        "x": numbers(surface.x),
        "y": numbers(surface.y),
        "x_edges": numbers(cell_edges(surface.x, surface.x_axis.log)),
        "y_edges": numbers(cell_edges(surface.y, surface.y_axis.log)),
        "contours": [
            {
                "xs": numbers(line.x),
                "ys": numbers(line.y),
                "colour": line.colour,
                "width": 3.5 if line.is_current else 1,
            }
            for line in lines
        ],
        "labels": contour_labels(surface, lines),
        "marker": surface.marker,
        "marker_colour": style.COLOURS["gold"],
        "limits": limits,
        **_cells(surface),
    }


def _axis(axis: Axis) -> Json:
    return vars(axis)


def _series(series: Series) -> Json:
    found = {
        "y": numbers(series.y),
        **_look(series.name, series.colour, series.dash, series.points, series.ghost, series.survey),
    }
    for name in ("x", "band", "start"):
        if (values := getattr(series, name)) is not None:
            found[name] = numbers(values)
    return found


@lru_cache(maxsize=1024)
def _look(name: str, colour: Any, dash: Any, points: bool, ghost: bool, survey: bool) -> Json:
    series = Series(name, (), colour, dash, points, ghost=ghost, survey=survey)
    fill, outline = style.paint(series)
    return {
        "name": name,
        "label": style.series_label(series),
        "role": "ghost" if ghost else "survey" if survey else "own",
        "colour": fill,
        "outline": outline,
        "dash": style.DASHES[style.dash(series)],
        "alpha": style.GHOST_ALPHA if ghost else 1,
        "marker": style.marker(series),
        "hatched": style.hatched(series),
    }


def _key(drawing: Curves | Bars) -> list[Json]:
    keyed = style.keyed_series(drawing.series)
    marks = []
    # Beyond four entries the baseline's would add a line, and push the charts below down in mid-drag.
    for series in (listed for listed in keyed if not listed.ghost or len(keyed) <= 4):
        look = _look(series.name, series.colour, series.dash, series.points, series.ghost, series.survey)
        kind = "line" if isinstance(drawing, Curves) else "hatched" if look["hatched"] else "bar"
        shown = {trait: look[trait] for trait in ("name", "role", "colour", "outline", "dash")}
        marks.append(shown | {"kind": look["marker"] or "ghost-" * series.ghost + kind})
    return marks
