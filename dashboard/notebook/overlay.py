"""A card as one HoloViews object that carries its own words, ticks and key, in Bokeh and in Matplotlib."""

import textwrap
from collections.abc import Sequence
from functools import partial
from typing import Any

# First, because the first backend to load becomes the default of a user who has not chosen one.
import holoviews.plotting.bokeh

# isort: split
import holoviews as hv
from bokeh import models

from dashboard.charts import style
from dashboard.charts.card import Card
from dashboard.charts.elements import MARKERS, Layer, layers_of, legend_marks, number_ticks
from dashboard.charts.scales import fit, value_axis, x_limits
from dashboard.charts.spec import Axis, Bars, Curves, Drawing, Heatmap, Surface

_MUTED, _GRID = "#566273", "#e4e8ee"
_WIDTH, _HEIGHT, _ASPECT = 440, 350, 1.5
_TITLE_LETTERS, _GUIDE_LETTERS = 36, 50  # that fit that width, beside long names of bars
_BOKEH_TERMS = {
    "facecolor": "fill_color",
    "edgecolor": "line_color",
    "edgecolors": "line_color",
    "linewidth": "line_width",
} | {same: same for same in ("color", "alpha", "cmap", "clim", "clipping_colors")}


def overlay_of(card: Card) -> Any:
    drawing = card.drawing
    layers, options = layers_of(drawing, card.limits or fit(drawing))
    has_key = isinstance(drawing, Curves | Bars) and bool(style.keyed_series(drawing.series))
    # HoloViews would give charts side by side the same ranges, since all call their axes x and y.
    options |= {"title": card.title.replace("{", "{{").replace("}", "}}"), "axiswise": True, "framewise": True}
    for side, (names, first) in _named_sides(drawing).items():
        options[f"{side}ticks"] = [(at, name) for at, name in enumerate(names, first)]
        if side == "x" and max(len(line) for name in names for line in name.split("\n")) * len(names) > 45:
            options["xrotation"] = 30
    overlay = hv.Overlay([_styled(layer, value_axis(drawing), has_key) for layer in layers])
    overlay.opts(
        **options,
        width=_WIDTH if len(card.title) <= _TITLE_LETTERS else _WIDTH * 3 // 2,
        height=_HEIGHT,
        fontsize={"title": "14px", "labels": "12px", "ticks": "12px"},
        shared_axes=False,
        show_legend=has_key,
        active_tools=[],  # so that the wheel scrolls the notebook
        autohide_toolbar=True,
        toolbar="right",
        hooks=[partial(_dress_bokeh, card)],
        backend="bokeh",
    )
    return overlay.opts(
        **options,
        aspect=_ASPECT,
        fig_inches=5,
        show_legend=False,
        hooks=[partial(_dress_matplotlib, card)],
        backend="matplotlib",
    )


def frame_of(card: Card, overlay: Any) -> object:
    """Equal for two cards if one's Bokeh figure can be given the other's numbers."""
    names = [list(names) for names, _ in _named_sides(card.drawing).values()]
    layers = [(type(layer), layer.label, layer.dimensions(label="name"), len(layer) > 0) for layer in overlay]
    reach = x_limits(card.drawing) if isinstance(card.drawing, Curves) else None
    return reach, card.title, card.guide, card.limits, value_axis(card.drawing), names, layers


def _styled(layer: Layer, values: Axis, has_key: bool) -> Any:
    element, series, shared = layer.element, layer.series, {"axiswise": True, "framewise": True}
    if isinstance(element, hv.QuadMesh):
        shared["colorbar"] = True
    for_bokeh = _bokeh_look(layer) | {"shared_axes": False}
    # A baseline's bar lies over the bar itself, whose tooltip therefore tells both values.
    if "place" in element.vdims and not (series and series.ghost and isinstance(element, hv.Rectangles)):
        told = {"value": style.series_label(series) if series and has_key else values.label}
        if "baseline" in element.vdims:
            told["baseline"] = "Baseline"
        numbers = ((name, f"@{{{column}}}{{{_numeral(values, extra=1)}}}") for column, name in told.items())
        for_bokeh["hover_tooltips"] = [("Where", "@{place}"), *numbers]
    if series:
        for_bokeh["show_legend"] = has_key
    element.opts(**for_bokeh, **shared, backend="bokeh")
    return element.opts(**layer.look, **shared, backend="matplotlib")


def _bokeh_look(layer: Layer) -> dict[str, Any]:
    look, series = layer.look, layer.series
    found = {_BOKEH_TERMS[term]: value for term, value in look.items() if term in _BOKEH_TERMS}
    found |= {term: None for term, value in found.items() if value in ("none", "face")}
    if "s" in look:
        found |= {"size": look["s"] ** 0.5 * 1.6, "line_width": 1}
    if "marker" in look:
        found["marker"] = next(name for name, letter in MARKERS.items() if letter == look["marker"])
    if series and "linestyle" in look:
        found["line_dash"] = list(style.DASHES[style.dash(series)])
    return found


def _named_sides(drawing: Drawing) -> dict[str, tuple[Sequence[str], int]]:
    """Side → its ticks' names, and the position of the first."""
    if isinstance(drawing, Heatmap):
        return {"x": (drawing.columns, 0), "y": (drawing.rows, 0)}
    if isinstance(drawing, Bars):
        return {"y" if drawing.horizontal else "x": (drawing.categories, 0)}
    return {"x": (drawing.x_axis.names, 1)} if drawing.x_axis.names else {}


def _numbered_sides(drawing: Drawing) -> dict[str, Axis]:
    if isinstance(drawing, Heatmap):
        return {}
    if isinstance(drawing, Bars):
        return {"x" if drawing.horizontal else "y": drawing.value_axis}
    return {"y": drawing.y_axis} | ({} if drawing.x_axis.names else {"x": drawing.x_axis})


def _numeral(axis: Axis, extra: int = 0) -> str:
    """Bokeh's format. A tick drops the zeros that a hovered value, with its extra digit, keeps."""
    decimals = "0" * (axis.decimals + extra) if extra else "[0000]"
    return f"{'0,0' if ',' in axis.format else '0'}.{decimals}{'%' * axis.is_percent}"


def _dress_bokeh(card: Card, plot: Any, _: Any) -> None:
    if "guide" not in plot.handles:
        _furnish_bokeh(card, plot)
    # HoloViews undoes these whenever it gives a figure new numbers.
    for side, spec in _numbered_sides(card.drawing).items():
        if spec is value_axis(card.drawing):
            getattr(plot.state, f"{side}grid").grid_line_color = _GRID
    for legend in plot.state.legend:
        legend.update(location="center", label_text_font_size="12px")


def _furnish_bokeh(card: Card, plot: Any) -> None:
    """Bokeh's models are made here, for each figure, since one cannot be in two of a notebook's outputs."""
    figure, drawing = plot.state, card.drawing
    muted = {"text_font_style": "normal", "text_color": _MUTED}
    guide = textwrap.fill(card.guide, _GUIDE_LETTERS * (figure.width or _WIDTH) // _WIDTH)
    plot.handles["guide"] = models.Title(text=guide, standoff=8, text_font_size="12px", **muted)
    figure.add_layout(plot.handles["guide"], "above")
    figure.title.update(text_color=style.INK, standoff=0)
    figure.update(outline_line_color=None, output_backend="canvas")  # so few marks gain nothing from WebGL
    labels = {f"{part}_{key}": value for part in ("axis_label", "major_label") for key, value in muted.items()}
    for axis in figure.axis:
        axis.update(axis_line_color=None, major_tick_line_color=None, minor_tick_line_color=None, **labels)
    for side, spec in _numbered_sides(drawing).items():
        (axis,) = getattr(figure, f"{side}axis")
        axis.formatter = models.NumeralTickFormatter(format=_numeral(spec))
        axis.ticker.update(desired_num_ticks=5, min_interval=1 if spec.format.endswith(".0f") and not spec.log else 0)
    hatched = {series.name for series in drawing.series if style.hatched(series)} if isinstance(drawing, Bars) else ()
    for layer in plot.subplots.values():
        if layer.current_frame.label in hatched:  # HoloViews has no option for this on rectangles
            layer.handles["glyph"].update(hatch_pattern="/", hatch_color="white", hatch_scale=6, hatch_weight=0.8)
    for legend in figure.legend:
        columns = _legend_columns([item.label.value for item in legend.items])
        legend.update(orientation="horizontal", ncols=columns, padding=0, margin=2, spacing=8)
        legend.update(border_line_color=None, label_text_color=_MUTED)
        figure.center.remove(legend)
        figure.add_layout(legend, "below")
    for bar in figure.select(type=models.ColorBar):
        spec, title = value_axis(drawing), {f"title_{key}": value for key, value in muted.items()}
        bar.update(title=spec.label, title_standoff=6, title_text_font_size="12px", **title)
        bar.update(formatter=models.NumeralTickFormatter(format=_numeral(spec)), major_label_text_color=_MUTED)
        bar.update(width=10, bar_line_color=None, major_tick_line_color=None)


def _dress_matplotlib(card: Card, plot: Any, _: Any) -> None:
    axes, drawing = plot.handles["axis"], card.drawing
    guide = textwrap.wrap(card.guide, 60)
    axes.set_title(axes.get_title(), pad=10 + 11 * len(guide), size=12, weight="bold", parse_math=False)
    where = {"xycoords": "axes fraction", "xytext": (0, 5), "textcoords": "offset points", "ha": "center"}
    axes.annotate("\n".join(guide), (0.5, 1), **where, va="bottom", size=9, color=_MUTED, parse_math=False)
    axes.set(aspect="auto", box_aspect=1 / _ASPECT)  # HoloViews miscalculates it for a log axis
    axes.spines[:].set_visible(False)
    axes.tick_params(which="both", length=0, labelcolor=_MUTED, labelsize=9)
    for label in (axes.xaxis.label, axes.yaxis.label):
        label.set(color=_MUTED, size=9.5)
    for side, spec in _numbered_sides(drawing).items():
        axis = getattr(axes, f"{side}axis")
        number_ticks(axis, spec)
        if spec is value_axis(drawing):
            axis.grid(True, color=_GRID)
            axis.set_zorder(-1)  # HoloViews counts its layers from 0
    if isinstance(drawing, Heatmap | Surface):
        bar = axes.collections[0].colorbar
        bar.outline.set_visible(False)
        bar.set_label(drawing.value_axis.label, color=_MUTED, size=9.5)
        bar.ax.tick_params(length=0, labelcolor=_MUTED, labelsize=9)
        number_ticks(bar.ax.yaxis, drawing.value_axis)
    elif marks := legend_marks(drawing):
        columns = _legend_columns([mark.get_label() for mark in marks])
        below = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "borderaxespad": 4.5}
        axes.legend(handles=marks, ncols=columns, frameon=False, fontsize=9, **below)


def _legend_columns(names: Sequence[str]) -> int:
    return max(1, min(len(names), 56 // (6 + max(map(len, names), default=0))))
