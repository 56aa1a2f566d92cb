"""The tab that ranks parameters by how much of a statistic's variance they drive."""

from dashboard.charts.card import Card
from dashboard.charts.spec import Axis, Bars, Series
from dashboard.components import widgets
from dashboard.components.chart_grid import ChartGrid
from dashboard.components.prose import Prose
from dashboard.server.jobs import ONE_THREAD
from dashboard.tabs.moment import Moment
from dashboard.tabs.slow import Slow
from dashboard.tabs.tab import Tab, Visit
from dashboard.views.shared import words
from engine.analysis.sensitivity import Sensitivity, default_parameters, sensitivity
from engine.declarations import Quantity
from engine.parallel.executor import Progress
from engine.scenarios.catalogue import load_model

_MOST_BARS = 10  # the table below has them all
_RANGES = {"sliders": "Headline sliders, end to end", "standard_errors": "Estimates, by their standard errors"}


class SensitivityTab(Tab):
    def __init__(self, visit: Visit, model: str) -> None:
        self._visit, self._model = visit, model
        self._ranked = Slow[Sensitivity](visit.jobs, self._draw, "Ranking the parameters")
        self._statistic = widgets.select("Statistic", words.statistic_options(model), self._draw)
        self._over = widgets.select("Vary", _RANGES, self._choose)
        self._grid, self._details = ChartGrid(visit.export, "large"), Prose()
        self._details.say("Ranking the parameters…")
        self.layout = widgets.column(widgets.row(self._statistic, self._over), self._grid, self._details)

    def show(self, moment: Moment) -> None:
        self._moment = moment
        self._draw()

    def rest(self, moment: Moment) -> None:
        over = self._over.value

        def work(progress: Progress) -> Sensitivity:
            return sensitivity(moment.scenario, over=over, executor=ONE_THREAD, progress=progress)

        def failed(reason: str) -> None:
            self._ranked.forget()
            self._grid.draw({})
            self._details.say(reason)

        self._ranked.refresh(self._key(), work, failed)

    def _key(self) -> object:
        """Where a slider stands does not matter to a ranking that runs it end to end."""
        scenario, over = self._moment.scenario, self._over.value
        if over != "sliders":
            return scenario.key, scenario.standard_errors
        declared = load_model(self._model).declared
        return scenario.policy_key, scenario.values | {
            name: declared[name].slider_range(scenario.values[name]) if isinstance(declared[name], Quantity) else None
            for name in default_parameters(scenario)
        }

    def _choose(self) -> None:
        self._draw()
        self.rest(self._moment)

    def _draw(self) -> None:
        if (found := self._ranked.value) is None:
            return
        stale = self._ranked.is_stale(self._key())
        ranking = found.rankings[self._statistic.value]
        labels = [words.parameter_label(self._model, index.parameter) for index in ranking.indices]
        top = ranking.indices[:_MOST_BARS]
        series = [
            Series("With its interactions (total)", [index.total for index in top]),
            Series("Alone (first-order)", [index.first_order for index in top], "gold"),
        ]
        axis = Axis("Share of the statistic's variance", ".0%")
        bars = Bars("", axis, list(map(words.wrapped, labels[:_MOST_BARS])), series, horizontal=True)
        title = f"What matters most: {words.statistic_axis(self._model, self._statistic.value).label}"
        guide = "The longer its bar, which is a Sobol index, the more this statistic depends on a parameter."
        self._grid.draw({"sensitivity": Card(title, guide, bars, stale=stale)} if labels else {})
        self._details.write("sensitivity.html", label=found.label, ranking=ranking, labels=labels)
