"""Cards of live charts, each with its title, reading guide, key and menu."""

from collections.abc import Callable, Mapping
from typing import Any

import panel as pn
import param
from bokeh.core.property.validation import validate
from panel.custom import Children

from dashboard.charts.card import Card
from dashboard.charts.legend import legend
from dashboard.charts.live import LiveFigure, build_figure
from dashboard.charts.scales import Limits, fit_all, value_axis
from dashboard.components.base import Component, drawn_by, stylesheets

Export = Callable[[str, Card, Limits, str], None]  # (key, card, limits, "table" | "csv" | "png" | "svg")


class ChartGrid(Component):
    _esm = drawn_by("chartGrid")

    figures = Children()
    keys = param.List(doc="The chart that each figure belongs to.")

    def __init__(
        self, export: Export, size: str = "normal", on_tap: Callable[[float, float], None] | None = None
    ) -> None:
        """`size` names a layout in assets/css/charts.css."""
        super().__init__({"export": self._export}, stylesheets=stylesheets("charts"))
        self._on_export, self._on_tap = export, on_tap
        self._live: dict[str, LiveFigure[Any]] = {}
        self._cards: Mapping[str, Card] = {}
        self._limits: dict[str, Limits] = {}
        self.show(size=size, cards={})

    def draw(self, cards: Mapping[str, Card], hold_scales: bool = False) -> None:
        """Figures are built when the keys change, and otherwise only fed new data."""
        drawings = {key: card.drawing for key, card in cards.items()}
        kept = {
            key: self._limits[key]
            for key, card in self._cards.items()
            if key in cards and value_axis(card.drawing).label == value_axis(drawings[key]).label
        }
        self._limits = kept if hold_scales and len(kept) == len(cards) else fit_all(drawings, kept)
        is_new = list(cards) != list(self._live)
        with validate(False):  # checking every number costs more than the solve
            if is_new:
                self._live = {key: self._build(key, card) for key, card in cards.items()}
            for key, figure in self._live.items():
                figure.update(drawings[key], self._limits[key])
        self._cards = cards
        self.show(cards={key: self._caption(card, self._limits[key]) for key, card in cards.items()})
        if is_new:
            panes = [pn.pane.Bokeh(f.plot, sizing_mode="stretch_both", margin=0) for f in self._live.values()]
            self.param.update(keys=list(cards), figures=panes)

    def _build(self, key: str, card: Card) -> LiveFigure[Any]:
        figure = build_figure(key, card.drawing)
        figure.columns_wide = 2 if card.wide or self._shown["size"] == "large" else 1
        if on_tap := self._on_tap:
            figure.plot.on_event("tap", lambda event: on_tap(event.x, event.y))
        return figure

    def _export(self, key: str, kind: str) -> None:
        if key in self._cards:
            self._on_export(key, self._cards[key], self._limits[key], kind)

    @staticmethod
    def _caption(card: Card, limits: Limits) -> dict[str, Any]:
        key = legend(card.drawing, limits) if card.keyed else None
        return {"title": card.title, "guide": card.guide, "wide": card.wide, "stale": card.stale, "legend": key}
