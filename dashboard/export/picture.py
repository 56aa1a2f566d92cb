"""A chart as PNG or SVG, drawn on the server with no browser."""

import base64
import io
import textwrap
import threading
import warnings
from collections.abc import Sequence
from typing import Any, NamedTuple

import holoviews as hv
import matplotlib as mpl
import numpy as np
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from dashboard.charts import style
from dashboard.charts.elements import element, legend_marks, number_ticks
from dashboard.charts.scales import Limits
from dashboard.charts.spec import Bars, Drawing, Heatmap, Surface
from dashboard.export.captions import Caption
from dashboard.views.shared.words import NOT_A_FORECAST

_MUTED, _DPI = "#566273", 200
_SETTINGS: Any = {
    "font.size": 9.5,
    "text.parse_math": False,  # a $ in a user's text is a dollar sign
    "svg.fonttype": "none",  # text stays editable
    "svg.hashsalt": "gaplab",
    "hatch.linewidth": 0.7,
    "hatch.color": "white",
}
_LEGEND_FONT, _LEGEND_MARK = FontProperties(size=8.5), 32  # points that a mark and the gaps around it take
_LONGEST_LABEL = 36  # letters in a line of a legend
_ONE_AT_A_TIME = threading.Lock()  # Matplotlib's settings are global


class _Words(NamedTuple):
    title: str
    guide: list[str]
    footer: list[str]


def chart_picture(drawing: Drawing, limits: Limits, caption: Caption, kind: str) -> bytes:
    """With its title above, and its settings below."""
    lines = (
        f"{caption.model_title} · {caption.scenario_name}. Baseline: {caption.baseline_name}.",
        f"Changed from the baseline: {caption.changes}.",
        caption.bands,
        f"Made with gaplab. {NOT_A_FORECAST}",
    )
    footer = [part for line in lines for part in textwrap.wrap(_printable(line), 112)]
    return _render(drawing, limits, kind, (7.2, 4.4), _Words(caption.title, textwrap.wrap(caption.guide, 105), footer))


def bare_svg(drawing: Drawing, limits: Limits, size: tuple[float, float]) -> bytes:
    """For a document that sets the words itself. `size` is in inches."""
    return bare_picture(drawing, limits, size, "svg")


def bare_picture(
    drawing: Drawing, limits: Limits, size: tuple[float, float], kind: str, dpi: float = _DPI, baseline_name: str = ""
) -> bytes:
    return _render(drawing, limits, kind, size, None, dpi, baseline_name)


def _render(
    drawing: Drawing,
    limits: Limits,
    kind: str,
    size: tuple[float, float],
    words: _Words | None,
    dpi: float = _DPI,
    baseline_name: str = "",
) -> bytes:
    with _ONE_AT_A_TIME, mpl.rc_context(_SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        top, bottom = (0.55 + 0.15 * len(words.guide), 0.2 + 0.15 * len(words.footer)) if words else (0, 0)
        height = size[1] + top + bottom
        figure = Figure((size[0], height), layout="constrained")
        # The chart has a part of its own, so that its legend keeps clear of the words.
        part = (
            figure.add_subfigure(figure.add_gridspec(3, height_ratios=(top, size[1], bottom))[1]) if words else figure
        )
        axes = part.add_subplot()
        plot = hv.Store.registry["matplotlib"][hv.Overlay]
        plot(element(drawing, limits), fig=figure, axis=axes, aspect="auto", sublabel_format="").initialize_plot()
        _dress(axes, drawing, size[0], baseline_name)
        if words:
            figure.text(0.02, 1 - 0.14 / height, words.title, size=14, weight="bold", color=style.INK, va="top")
            figure.text(0.02, 1 - 0.44 / height, "\n".join(words.guide), size=8.5, color=_MUTED, va="top")
            figure.text(0.02, 0.1 / height, "\n".join(words.footer), size=8, color=_MUTED, va="bottom", linespacing=1.3)
        file = io.BytesIO()
        figure.savefig(file, format=kind, dpi=dpi, metadata={"Date": None} if kind == "svg" else None)
        return file.getvalue()


def _dress(axes: Any, drawing: Drawing, width: float, baseline_name: str) -> None:
    axes.set_title("")
    axes.spines[:].set_visible(False)
    axes.tick_params(which="both", length=0, labelcolor=_MUTED, labelsize=8.5)
    for label in (axes.xaxis.label, axes.yaxis.label):
        label.set(color=_MUTED, size=9)
    if isinstance(drawing, Heatmap):
        _name_ticks(axes.xaxis, drawing.columns, width)
        _name_ticks(axes.yaxis, drawing.rows, width)
    elif isinstance(drawing, Bars):
        across, along = (axes.yaxis, axes.xaxis) if drawing.horizontal else (axes.xaxis, axes.yaxis)
        _name_ticks(across, drawing.categories, width)
        number_ticks(along, drawing.value_axis)
    else:
        along = axes.yaxis
        for text in axes.texts:  # a contour's value
            text.set_bbox({"facecolor": "white", "edgecolor": "none", "pad": 1})
        number_ticks(axes.xaxis, drawing.x_axis)
        number_ticks(axes.yaxis, drawing.y_axis)
        if drawing.x_axis.names:
            _name_ticks(axes.xaxis, drawing.x_axis.names, width, first=1)
    if isinstance(drawing, Heatmap | Surface):
        bar = axes.figure.colorbar(axes.collections[0], ax=axes)
        bar.outline.set_visible(False)
        bar.set_label(drawing.value_axis.label, color=_MUTED, size=9)
        bar.ax.tick_params(length=0, labelcolor=_MUTED, labelsize=8.5)
        number_ticks(bar.ax.yaxis, drawing.value_axis)
        return
    along.grid(True, color="#e4e8ee")
    along.set_zorder(-1)  # HoloViews counts its layers from 0
    if marks := legend_marks(drawing, textwrap.fill(_printable(baseline_name), _LONGEST_LABEL)):
        columns = _legend_columns([mark.get_label() for mark in marks], width)
        spacing = {"columnspacing": 1.2, "handletextpad": 0.5, "labelspacing": 0.3, "borderpad": 0.1}
        axes.figure.legend(
            handles=marks, loc="outside lower center", ncols=columns, frameon=False, fontsize=8.5, **spacing
        )


def _legend_columns(labels: Sequence[str], width: float) -> int:
    """As many as fit. Matplotlib fills them one after another."""
    measure = text_to_path.get_text_width_height_descent
    points = [
        _LEGEND_MARK + max(measure(line, _LEGEND_FONT, False)[0] for line in label.split("\n")) for label in labels
    ]
    for count in range(len(labels), 1, -1):
        if sum(column.max() for column in np.array_split(points, count)) <= 72 * width:
            return count
    return 1


def _name_ticks(axis: Any, names: Sequence[str], width: float, first: int = 0) -> None:
    every = 1 + len(names) // 21
    is_crowded = (
        axis.axis_name == "x"
        and max(len(line) for name in names for line in name.split("\n")) * len(names) / every > 10 * width
    )
    slant = {"rotation": 30, "ha": "right"} if is_crowded else {}
    axis.set_ticks(range(first, first + len(names), every), names[::every], **slant)


def _printable(text: str) -> str:
    """Control characters are illegal in SVG."""
    return "".join(character if character.isprintable() else " " for character in text)


def data_address(content: bytes, kind: str) -> str:
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"
