"""The tab that says why a result changed."""

from functools import partial

from dashboard.components import widgets
from dashboard.components.chart_grid import ChartGrid
from dashboard.components.prose import Prose
from dashboard.server.jobs import ONE_THREAD
from dashboard.tabs.moment import Moment
from dashboard.tabs.slow import Slow
from dashboard.tabs.tab import Tab, Visit
from dashboard.views.shared import words
from dashboard.views.shared.why_charts import gap_parts, waterfall
from engine.analysis.decompose import Explanation, explain_change
from engine.analysis.gap_split import can_split

_INVITATION = (
    "Nothing differs from the baseline yet. Move a slider or switch on a policy, and a chart here splits the change "
    "among its causes."
)


class WhyTab(Tab):
    def __init__(self, visit: Visit, model: str) -> None:
        self._visit, self._model = visit, model
        self._explained = Slow[Explanation](visit.jobs, self._draw, "Splitting the change")
        self._statistic = widgets.select("Explain", words.statistic_options(model), self._draw)
        self._grid, self._notes = ChartGrid(visit.export, "large"), Prose()
        self._invitation, self._choice = (
            Prose.saying(_INVITATION, heading="Why did it change?"),
            widgets.row(self._statistic),
        )
        self.layout = widgets.column(self._invitation, self._choice, self._grid, self._notes)

    def show(self, moment: Moment) -> None:
        self._moment = moment
        self._draw()

    def rest(self, moment: Moment) -> None:
        self._explained.refresh(moment.key, partial(explain_change, moment.scenario, moment.baseline, ONE_THREAD))

    def _draw(self) -> None:
        moment, explanation = self._moment, self._explained.value
        if explanation is None:
            return
        stale = self._explained.is_stale(moment.key)
        cards = {}
        if explanation.causes:
            cards["why.waterfall"] = waterfall(self._model, explanation, self._statistic.value)._replace(stale=stale)
        if can_split(moment.result):
            cards["why.gap"] = gap_parts(moment.result, moment.baseline_result)
        self._grid.draw(cards, moment.dragging and stale)
        self._choice.visible, self._invitation.visible = bool(explanation.causes), not explanation.causes
        self._notes.say(*explanation.notes)
