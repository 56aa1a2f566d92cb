"""The form that finds the doses of laws which do most within a budget."""

from functools import partial

from dashboard.components import widgets
from dashboard.components.prose import Prose
from dashboard.tabs.moment import Moment
from dashboard.tabs.tab import Tab, Visit
from dashboard.typed_numbers import read_budget
from dashboard.views.shared import bills
from engine.analysis.best_package import Best, best_package, priced_laws
from engine.analysis.costs import state_of, without_laws
from engine.errors import InputError
from engine.scenarios.catalogue import load_model

_SLOT = "package"


class BestPackage(Tab):
    def __init__(self, visit: Visit, model: str) -> None:
        self._visit, self._asked, self._found = visit, object(), dict[str, float]()
        aims = {name: load_model(model).statistics[name].label for name in state_of(model).aims}
        self._aim, self._budget = widgets.select("Aim", aims, self._forget), widgets.text_box("$ billion a year", "100")
        self._budget.param.watch(lambda _: self._forget(), "value_input")
        self._apply = widgets.button("Switch on this package", lambda: visit.workspace.set_laws(self._found))
        self._apply.visible, self._answer = False, Prose(role="status")
        heading = Prose.saying(
            "Which doses of these laws do most for an aim, within a budget?", heading="The best package"
        )
        fields = widgets.row(self._aim, self._budget, widgets.button("Find the best", self._find, True), self._apply)
        self.layout = widgets.sheet(heading, fields, self._answer)

    def show(self, moment: Moment) -> None:
        """An answer outlasts a change of the laws' doses, on which it does not depend."""
        self._world = without_laws(moment.scenario)
        self._laws = priced_laws(self._world, self._visit.workspace.policies.values())
        if self._asked != (asked := (self._world.key, self._laws)):
            self._asked = asked
            self._forget()

    def close(self) -> None:
        self._visit.jobs.drop(_SLOT)

    def _forget(self) -> None:
        self.close()
        self._apply.visible = False
        self._answer.say()

    def _find(self) -> None:
        self._forget()
        try:
            budget = read_budget(self._budget.value_input)
        except InputError as error:
            self._answer.say(str(error))
            return
        work = partial(best_package, self._world, self._laws, self._aim.value, budget)
        self._visit.jobs.start(
            _SLOT, work, self._report, label="Seeking the best package", failed=self._answer.say, keep=True
        )

    def _report(self, best: Best) -> None:
        self._found = {law.key: dose for law, dose in zip(best.laws, best.package.doses, strict=True)}
        self._apply.visible = any(best.package.doses)
        self._answer.say(*bills.best_words(best))
