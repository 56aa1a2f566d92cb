"""The tab that fits a model to a visitor's own data. Their rows live in this object and nowhere else."""

from dashboard.components import widgets
from dashboard.components.prose import Prose
from dashboard.server.jobs import ONE_THREAD
from dashboard.tabs.moment import Moment
from dashboard.tabs.tab import Tab, Visit
from dashboard.tabs.your_data.reading import Reading
from dashboard.views.shared import words
from engine.analysis.fit import Calibration, default_free, default_targets
from engine.analysis.fit.calibrating import Data, fit_data
from engine.declarations import show_number
from engine.scenarios.catalogue import card, load_model
from engine.scenarios.files import shipped_preset
from engine.survey import Moments

_WHOLE_FIT = (
    "The fit starts from the default preset, and estimates every parameter that your survey can pin. "
    "With its standard errors it takes about half a minute."
)
_MOST_ESTIMATES = 16


class YourDataTab(Tab):
    def __init__(self, visit: Visit, model: str) -> None:
        self._visit, self._model = visit, model
        self._moments: Data | None = None
        self._fitted: Calibration | None = None
        self._reading = Reading(visit, model, self._use)
        self._of_people = card(model).estimated
        self._targets, self._free = widgets.check_boxes(), widgets.check_boxes()
        self._fit = widgets.button("Fit the model", self._start, primary=True)
        self._cancel = widgets.button("Cancel", self._stop)
        self._report = Prose(role="status")
        choices = [
            Prose.saying("Ticked moments are fitted; the others serve as a check.", heading="2. Choose what to fit"),
            self._targets,
            Prose.saying("Ticked parameters are free; the others keep their sliders' values."),
            self._free,
        ]
        if self._of_people:
            choices = [Prose.saying(_WHOLE_FIT, heading="2. Fit the model")]
        self._choices = widgets.sheet(*choices, widgets.row(self._fit, self._cancel))
        self._outcome = widgets.sheet(self._report)
        self._open = widgets.row(
            widgets.button("Open in the dashboard", self._open_fitted, primary=True),
            widgets.button("Download as a preset", self._download),
        )
        self._outcome.append(self._open)
        self.layout = widgets.column(self._reading.layout, self._choices, self._outcome)
        self._use(None)

    def show(self, moment: Moment) -> None:
        self._scenario = moment.scenario

    def close(self) -> None:
        self._reading.close()
        self._visit.jobs.drop("fit")

    def _use(self, moments: Data | None) -> None:
        self._stop()
        self._moments = moments
        self._choices.visible = moments is not None
        if not isinstance(moments, Moments):
            return
        statistics = load_model(self._model).statistics
        targets = default_targets(self._model, moments)
        offered = {name: statistic.label for name, statistic in statistics.items() if name in moments.values}
        widgets.offer(self._targets, offered, targets)
        widgets.offer(self._free, words.slider_options(self._model), default_free(self._model, targets))

    def _start(self) -> None:
        scenario, moments, free, targets = self._scenario, self._moments, self._free.value, self._targets.value
        if moments is None:
            return
        if self._of_people:
            scenario, free, targets = shipped_preset(self._model), None, None
        self._set_state(running=True)
        self._visit.jobs.start(
            "fit",
            lambda progress: fit_data(scenario, moments, free, targets, executor=ONE_THREAD, progress=progress),
            self._finish,
            label="Fitting the model",
            keep=True,
            failed=self._fail,
        )

    def _stop(self) -> None:
        self._visit.jobs.drop("fit")
        self._set_state(running=False)

    def _set_state(self, running: bool) -> None:
        self._fit.disabled, self._cancel.visible, self._outcome.visible = running, running, False

    def _fail(self, reason: str) -> None:
        self._set_state(running=False)
        self._report.say(reason, heading="The fit did not run")
        self._outcome.visible, self._open.visible = True, False

    def _finish(self, fitted: Calibration) -> None:
        self._set_state(running=False)
        self._fitted, scenario, statistics = fitted, fitted.scenario, load_model(self._model).statistics
        moments = [
            (statistics[name].label, *(show_number(value, ".4f") for value in compared), remark)
            for remark, group in (("fitted", fitted.moments), ("not fitted", fitted.other_moments))
            for name, compared in group.items()
        ]
        estimates = [
            (
                words.parameter_label(self._model, name),
                show_number(scenario.values[name], ".4g"),
                show_number(scenario.standard_errors.get(name), ".2g"),
            )
            for name in fitted.free[:_MOST_ESTIMATES]
        ]
        self._report.write(
            "fit.html", fitted=fitted, moments=moments, estimates=estimates, unshown=len(fitted.free) - len(estimates)
        )
        self._outcome.visible = self._open.visible = True

    def _open_fitted(self) -> None:
        if self._fitted:
            self._visit.workspace.open(self._fitted.scenario)
            self._visit.open_tab("overview")

    def _download(self) -> None:
        if self._fitted:
            self._visit.save(self._fitted.scenario, "")
