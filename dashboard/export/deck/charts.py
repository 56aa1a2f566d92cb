"""A chart on a slide: its picture, and what it says to somebody who cannot see it."""

import math

from matplotlib.font_manager import FontProperties, findfont, get_font

from dashboard.charts.card import Card
from dashboard.charts.scales import fit
from dashboard.charts.spec import Bars, Curves, Heatmap
from dashboard.charts.table import tabulate
from dashboard.export.picture import bare_picture

_ENLARGED = 1.25  # so that its labels can be read in a hall
_DOTS_PER_INCH = 300  # on the slide, which makes a slide 4,000 dots wide
_MOST_ROWS = 8


def picture_of(card: Card, width: float, height: float, kind: str, enlarged: float = _ENLARGED) -> bytes:
    """For a box of this size, in points."""
    size = width / 72 / enlarged, height / 72 / enlarged
    limits = card.limits or fit(card.drawing)
    name = card.baseline_name if kind == "svg" or _can_draw(card.baseline_name) else ""
    return bare_picture(card.drawing, limits, size, kind, _DOTS_PER_INCH * enlarged, name)


def _can_draw(text: str) -> bool:
    """Matplotlib's font lacks many scripts, such as Chinese, and would show empty boxes."""
    font = get_font(findfont(FontProperties()))
    return all(font.get_char_index(ord(letter)) for letter in text)


def alt_text(card: Card) -> str:
    """With the numbers: all of a few, or else a curve's ends and a grid's extremes."""
    table, measure = tabulate(card.drawing)
    header, rows = table.header, table.as_text()
    if isinstance(card.drawing, Curves | Bars):
        kind = "Line chart" if isinstance(card.drawing, Curves) else "Bar chart"
        if len(rows) > _MOST_ROWS and isinstance(card.drawing, Curves):
            rows = [rows[0], rows[len(rows) // 2], rows[-1]]
        told = [
            f"{first}: " + ", ".join(f"{name} {value}" for name, value in zip(header[1:], values, strict=True) if value)
            for first, *values in rows
        ]
        numbers = f"{measure}, by {header[0]}. {'; '.join(told)}."
    else:
        kind = "Heatmap" if isinstance(card.drawing, Heatmap) else "Map"
        known = [
            (float(row[2]), text) for row, text in zip(table.rows, rows, strict=True) if not math.isnan(float(row[2]))
        ]
        extremes = {"Highest": max(known), "Lowest": min(known)} if known else {}
        told = [
            f"{end}: {value}, at {header[0]} {x} and {header[1]} {y}."
            for end, (_, (x, y, value, *_)) in extremes.items()
        ]
        numbers = " ".join([f"{measure}.", *told])
    return " ".join(f"{kind}: {card.title}. {card.guide} {numbers}".split())
