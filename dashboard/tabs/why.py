"""The tab that says why a result changed."""

from dashboard.components import widgets
from dashboard.components.chart_grid import ChartGrid
from dashboard.components.prose import Prose
from dashboard.server.jobs import ONE_THREAD
from dashboard.tabs.moment import Moment
from dashboard.tabs.tab import Tab, Visit
from dashboard.views.shared import words
from dashboard.views.shared.why_charts import gap_parts, waterfall
from engine.analysis.decompose import Explanation, explain
from engine.analysis.gap_split import can_split


class WhyTab(Tab):
    def __init__(self, visit: Visit, model: str) -> None:
        self._visit, self._model = visit, model
        self._explained: tuple[Moment, Explanation] | None = None
        self._statistic = widgets.select("Explain", words.statistic_options(model), self._draw)
        self._grid, self._notes = ChartGrid(visit.export, "large"), Prose()
        self.layout = widgets.column(widgets.row(self._statistic), self._grid, self._notes)

    def show(self, moment: Moment) -> None:
        self._moment = moment
        self._draw()

    def rest(self, moment: Moment) -> None:
        def done(explanation: Explanation) -> None:
            self._explained = (moment, explanation)
            self._draw()

        if self._is_stale():
            self._visit.jobs.start(
                "tab",
                lambda progress: explain(moment.scenario, moment.baseline, ONE_THREAD, progress),
                done,
                label="Splitting the change",
            )

    def _is_stale(self) -> bool:
        return self._explained is None or not self._explained[0].has_settings_of(self._moment)

    def _draw(self) -> None:
        if self._explained is None:
            return
        moment, explanation = self._moment, self._explained[1]
        cards = {
            "why.waterfall": waterfall(self._model, explanation, self._statistic.value)._replace(stale=self._is_stale())
        }
        if can_split(moment.result):
            cards["why.gap"] = gap_parts(moment.result, moment.baseline_result)
        self._grid.draw(cards, moment.dragging and self._is_stale())
        invitation = "" if explanation.causes else "Move a slider or two, and the waterfall shows what each one did."
        self._notes.say(invitation, *explanation.notes)
