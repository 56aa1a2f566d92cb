"""Cards of live charts, each with its title, reading guide, key and menu. The browser builds their Bokeh figures."""

import math
from collections.abc import Callable, Mapping, Sequence

from dashboard.charts.card import Card
from dashboard.charts.scales import Limits, fit
from dashboard.charts.wire import card_json
from dashboard.components.base import Component, drawn_by, stylesheets

Export = Callable[[str, Card, Limits, str], None]  # (key, card, limits, "table" | "csv" | "png" | "svg")


class ChartGrid(Component):
    _esm = drawn_by("chartGrid")

    def __init__(
        self,
        export: Export,
        size: str = "normal",
        on_tap: Callable[[float, float], None] | None = None,
        on_sight: Callable[[bool], None] | None = None,
    ) -> None:
        """`size` names a layout in assets/css/charts.css. `on_sight` hears when it scrolls into view or out of it."""
        actions: dict[str, Callable[..., None] | None] = {"export": self._export, "tap": on_tap, "sight": on_sight}
        super().__init__(
            {name: action for name, action in actions.items() if action}, stylesheets=stylesheets("charts")
        )
        self._on_export = export
        self._cards: Mapping[str, Card] = {}
        self.show(size=size, cards={}, taps=on_tap is not None, watched=on_sight is not None)

    def draw(self, cards: Mapping[str, Card], hold_scales: bool = False) -> None:
        self._cards = cards
        self.show(cards={key: card_json(card) for key, card in cards.items()}, hold=hold_scales)

    def _export(self, key: str, kind: str, limits: Sequence[float]) -> None:
        """The picture has the scale that the visitor sees."""
        if card := self._cards.get(key):
            low, high = map(float, limits)
            self._on_export(key, card, (low, high) if -math.inf < low < high < math.inf else fit(card.drawing), kind)
