"""A drawing with its words."""

from typing import NamedTuple

from dashboard.charts.spec import Drawing


class Card(NamedTuple):
    title: str
    guide: str
    drawing: Drawing
    wide: bool = False
    stale: bool = False  # drawn faded until it is refreshed
    keyed: bool = True  # has a legend
    limits: tuple[float, float] | None = None  # of the values; else the page fits them
    baseline_name: str = ""  # in the legend, in place of "Baseline"
