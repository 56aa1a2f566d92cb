"""A tab of a model's own charts."""

from collections.abc import Sequence
from functools import partial

from dashboard.charts.card import Card
from dashboard.charts.compare import draw_against, with_bands
from dashboard.charts.spec import Chart
from dashboard.components import widgets
from dashboard.components.chart_grid import ChartGrid
from dashboard.components.prose import Prose
from dashboard.tabs.moment import Moment
from dashboard.tabs.tab import Tab, Visit
from dashboard.views.spec import ChartTab
from engine.parallel.executor import Progress, no_progress


def draw_cards(charts: Sequence[Chart], moment: Moment, progress: Progress = no_progress) -> dict[str, Card]:
    cards: dict[str, Card] = {}
    for chart in charts:
        progress(len(cards), len(charts))
        drawing = draw_against(chart, moment.result, moment.baseline_result, moment.show_change)
        drawing = with_bands(drawing, moment.bands.get(chart.key, {}))
        changed = moment.show_change and getattr(drawing, "scale", "") == "difference" and chart.compare
        guide = "Green: above the baseline. Purple: below." if changed else chart.guide
        cards[chart.key] = Card(chart.title, guide, drawing, chart.wide)
    return cards


class ChartsTab(Tab):
    def __init__(self, visit: Visit, spec: ChartTab, size: str = "normal") -> None:
        self._visit, self._spec = visit, spec
        self._grid = ChartGrid(visit.export, size)
        self._drawn: Moment | None = None  # of a slow tab
        self.layout = self._grid
        if spec.intro:
            self.layout = widgets.column(Prose.saying(spec.intro), self._grid)

    def show(self, moment: Moment) -> None:
        if not self._spec.slow:
            self._grid.draw(draw_cards(self._spec.charts, moment), moment.dragging)
        elif self._drawn and not self._is_current(moment):
            self._drawn = None
            self._grid.fade()

    def rest(self, moment: Moment) -> None:
        def done(cards: dict[str, Card]) -> None:
            self._drawn = moment
            self._grid.draw(cards, moment.dragging)

        if self._spec.slow and not self._is_current(moment):
            work = partial(draw_cards, self._spec.charts, moment)
            self._visit.jobs.start("tab", work, done, label="Running the experiments")

    def _is_current(self, moment: Moment) -> bool:
        drawn = self._drawn
        if drawn is None or not drawn.has_settings_of(moment):
            return False
        return drawn.show_change == moment.show_change and (moment.dragging or not drawn.dragging)
