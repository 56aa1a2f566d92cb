"""The tab that sets a model against the survey that it was estimated on."""

from dashboard.components.prose import Prose
from dashboard.tabs.moment import Moment
from dashboard.tabs.tab import Tab, Visit
from dashboard.views.shared import words
from dashboard.views.spec import load_view
from engine.analysis.against_data import OverTime, against_data, over_time
from engine.declarations import show_number
from engine.scenarios.catalogue import load_model


class AgainstDataTab(Tab):
    def __init__(self, visit: Visit, model: str) -> None:
        self._visit, self._model = visit, model
        self.layout = Prose()
        self._over_time: OverTime | None = None
        visit.jobs.start("over time", lambda _: over_time(model), self._add_test, keep=True)

    def close(self) -> None:
        self._visit.jobs.drop("over time")

    def _add_test(self, test: OverTime | None) -> None:
        self._over_time = test
        if test:
            self._visit.redraw()

    def show(self, moment: Moment) -> None:
        scenario, estimator = moment.scenario, load_model(self._model).estimator
        if moment.dragging or estimator is None:
            return
        origin, held = self._visit.workspace.settings.origin, scenario.observed.held if scenario.observed else ()
        pins = [
            {
                "label": words.parameter_label(self._model, name),
                "value": show_number(scenario.values[name], ".3g"),
                "error": show_number(error, ".2g") if (error := scenario.standard_errors.get(name)) else "",
                "text": "Held: this survey does not pin it." if name in held else text,
                "headline": name in load_model(self._model).headline,
            }
            for name, text in estimator.pins.items()
        ]
        self.layout.write(
            "against_data.html",
            survey=scenario.observed,
            figures=against_data(scenario, moment.result),
            moved=[label for label, _, _ in words.changes(scenario, origin)],
            cautions=load_view(self._model).cautions,
            pins=pins,
            name=scenario.name,
            over_time=self._over_time,
        )
