"""The form that finds the value of one slider at which a statistic reaches a target."""

from dashboard.components import widgets
from dashboard.components.prose import Prose
from dashboard.server.jobs import ONE_THREAD
from dashboard.tabs.moment import Moment
from dashboard.tabs.tab import Tab, Visit
from dashboard.typed_numbers import read_target
from dashboard.views.shared import words
from engine.analysis.goal_seek import Goal, seek_goal
from engine.declarations import Statistic, show_number
from engine.errors import InputError


class GoalSeek(Tab):
    def __init__(self, visit: Visit, model: str) -> None:
        self._visit, self._model = visit, model
        self._found: dict[str, float] = {}
        self._asked_at: Moment | None = None
        self._statistic = widgets.select("Goal", words.statistic_options(model), self._forget)
        self._target = widgets.text_box("Target value")
        self._slider = widgets.select("By moving", words.slider_options(model), self._forget)
        self._apply = widgets.button("Move the slider there", lambda: visit.workspace.edit(self._found))
        self._apply.visible = False
        heading, self._answer = Prose.saying(heading="Reach a target"), Prose(role="status")
        fields = widgets.row(self._statistic, self._target, self._slider, widgets.button("Find", self._find, True))
        self.layout = widgets.sheet(heading, fields, self._answer, widgets.row(self._apply))

    def show(self, moment: Moment) -> None:
        self._moment = moment
        if self._asked_at and self._asked_at.key != moment.key:
            self._forget()

    def _forget(self) -> None:
        self._visit.jobs.drop("goal")
        self._asked_at, self._apply.visible = None, False
        self._answer.say()

    def _find(self) -> None:
        self._forget()
        name, slider, scenario = self._statistic.value, self._slider.value, self._moment.scenario
        statistic = self._moment.result.declared[name]
        try:
            target = read_target(self._target.value_input, statistic, self._moment.result.statistics[name])
        except InputError as error:
            self._answer.say(str(error))
            return
        self._asked_at = self._moment
        self._visit.jobs.start(
            "goal",
            lambda progress: seek_goal(scenario, slider, name, target, ONE_THREAD, progress),
            lambda goal: self._report(goal, statistic, slider, target),
            label="Seeking the target",
        )

    def _report(self, goal: Goal, statistic: Statistic, slider: str, target: float) -> None:
        label = words.parameter_label(self._model, slider)
        wanted = f"“{statistic.label}” to {statistic.show(target)}"
        if goal.value is not None:
            self._found, self._apply.visible = {slider: goal.value}, True
            now, found = (show_number(value, ".4g") for value in (self._moment.scenario.values[slider], goal.value))
            self._answer.say(f"Moving “{label}” from {now} to {found} brings {wanted}.")
            return
        low, high = (show_number(end, ".4g") for end in goal.searched)
        reach = " to ".join(map(statistic.show, goal.reachable or ()))
        self._answer.say(
            f"No value of “{label}” from {low} to {high} brings {wanted}. "
            + (f"Over that range it runs from {reach}." if reach else "It is undefined over that range.")
        )
