"""The tab that says why a result changed."""

from contextlib import suppress
from functools import partial
from typing import NamedTuple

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
from engine.errors import InputError, SolverError
from engine.parallel.executor import Progress
from engine.scenarios.catalogue import preset_names
from engine.scenarios.files import shipped_preset
from engine.scenarios.policies import shipped_policies
from engine.scenarios.scenario import Scenario

_INVITATION = (
    "Nothing differs from the baseline yet. Move a slider or switch on a policy, and a chart here splits the change "
    "among its causes."
)
_MOST_IN_AN_EXAMPLE = 3


class _Explained(NamedTuple):
    explanation: Explanation
    example: str = ""  # what was changed, if the visitor has changed nothing


class WhyTab(Tab):
    def __init__(self, visit: Visit, model: str) -> None:
        self._visit, self._model = visit, model
        self._explained = Slow[_Explained](visit.jobs, self._draw, "Splitting the change")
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
        self._explained.refresh(moment.key, partial(_explain, moment))

    def _draw(self) -> None:
        if self._explained.value is None:
            return
        moment, (explanation, example) = self._moment, self._explained.value
        stale = self._explained.is_stale(moment.key)
        cards = {}
        if explanation.causes:
            card = waterfall(self._model, explanation, self._statistic.value)
            title = f"An example, not your settings: {example}" if example else card.title
            cards["why.waterfall"] = card._replace(title=title, stale=stale)
        if can_split(moment.result):
            cards["why.gap"] = gap_parts(moment.result, moment.baseline_result)
        self._grid.draw(cards, moment.dragging and stale)
        self._choice.visible = bool(explanation.causes)
        self._invitation.visible = bool(example) or not explanation.causes
        self._notes.say(*explanation.notes)


def _explain(moment: Moment, progress: Progress) -> _Explained:
    """With no change and no gap to split, a worked example keeps the tab from being empty."""
    if moment.scenario.key == moment.baseline.key and not can_split(moment.result):
        with suppress(InputError, SolverError):  # these settings may not take the example
            scenario, example = _example(moment.baseline)
            return _Explained(explain_change(scenario, moment.baseline, ONE_THREAD, progress), example)
    return _Explained(explain_change(moment.scenario, moment.baseline, ONE_THREAD, progress))


def _example(baseline: Scenario) -> tuple[Scenario, str]:
    if policies := list(shipped_policies(baseline.model).values())[:_MOST_IN_AN_EXAMPLE]:
        return baseline.with_policies(policy.at(1) for policy in policies), "these policies switched on"
    others = (shipped_preset(baseline.model, name) for name in preset_names(baseline.model) if name != baseline.preset)
    other = next(others, baseline)
    return other, f"a move to “{other.name}”"
