"""A tab of a model's own charts."""

from collections.abc import Callable, Sequence
from functools import partial

from dashboard.charts.card import Card
from dashboard.charts.compare import with_bands
from dashboard.charts.spec import Chart
from dashboard.components import widgets
from dashboard.components.chart_grid import ChartGrid
from dashboard.components.prose import Prose
from dashboard.tabs.moment import Moment
from dashboard.tabs.slow import Slow
from dashboard.tabs.tab import Tab, Visit
from dashboard.views.shared.cards import card_of
from dashboard.views.spec import ChartTab
from engine.parallel.executor import Progress, no_progress
from engine.scenarios.observed import observed_result

Adjust = Callable[[dict[str, Card], Moment], dict[str, Card]]  # the cards' last change before they are drawn


def draw_cards(charts: Sequence[Chart], moment: Moment, progress: Progress = no_progress) -> dict[str, Card]:
    cards: dict[str, Card] = {}
    survey = observed_result(moment.scenario)
    for chart in charts:
        progress(len(cards), len(charts))
        card = card_of(chart, moment.result, moment.baseline_result, survey, moment.show_change, moment.show_survey)
        cards[chart.key] = card._replace(drawing=with_bands(card.drawing, moment.bands.get(chart.key, {})))
    return cards


class ChartsTab(Tab):
    def __init__(
        self, visit: Visit, spec: ChartTab, size: str = "normal", adjust: Adjust = lambda cards, _: cards
    ) -> None:
        self._visit, self._spec, self._adjust = visit, spec, adjust
        self._grid = ChartGrid(visit.export, size)
        self._cards = Slow[dict[str, Card]](visit.jobs, self._draw_slow, "Running the experiments")
        self._note = Prose() if spec.note else None
        parts = [Prose.saying(spec.intro) if spec.intro else None, self._grid, self._note]
        self.layout = widgets.column(*filter(None, parts)) if spec.intro or spec.note else self._grid

    def show(self, moment: Moment) -> None:
        self._moment = moment
        if self._note and self._spec.note:
            self._note.say(self._spec.note(moment.scenario.values))
        if self._spec.slow:
            self._draw_slow()
        else:
            self._grid.draw(self._adjust(draw_cards(self._spec.charts, moment), moment), moment.dragging)

    def rest(self, moment: Moment) -> None:
        if self._spec.slow:
            self._cards.refresh(_key(moment), partial(draw_cards, self._spec.charts, moment))

    def _draw_slow(self) -> None:
        if self._cards.value:
            stale = self._cards.is_stale(_key(self._moment))
            cards = {key: card._replace(stale=stale) for key, card in self._cards.value.items()}
            self._grid.draw(self._adjust(cards, self._moment), stale or self._moment.dragging)


def _key(moment: Moment) -> object:
    return moment.key, moment.show_change, moment.show_survey
