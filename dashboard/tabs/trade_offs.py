"""The tab for trade-offs: a map over two sliders, and the value of one that reaches a target."""

from functools import partial

from dashboard.charts.card import Card
from dashboard.charts.spec import Surface
from dashboard.components import widgets
from dashboard.components.chart_grid import ChartGrid
from dashboard.components.prose import Prose
from dashboard.server.jobs import ONE_THREAD
from dashboard.tabs.goal_seek import GoalSeek
from dashboard.tabs.moment import Moment
from dashboard.tabs.slow import Slow
from dashboard.tabs.tab import Tab, Visit
from dashboard.views.shared import words
from dashboard.views.spec import load_view
from engine.analysis.statics import slider_names, statics, statics_key
from engine.result import Frozen, Labelled


class TradeOffsTab(Tab):
    def __init__(self, visit: Visit, model: str) -> None:
        self._visit, self._model = visit, model
        self._mapped = Slow[Frozen[Labelled]](visit.jobs, lambda: self.show(self._moment), "Mapping")
        sliders, (first, second, *_) = words.slider_options(model), load_view(model).map_axes or slider_names(model)
        self._statistic = widgets.select("Map", words.statistic_options(model), self._choose)
        self._across = widgets.select("Across", sliders, self._choose, first)
        self._up = widgets.select("Up", sliders, self._choose, second)
        self._grid = ChartGrid(visit.export, "large", visit.on_loop(self._move_to))
        self._goal = GoalSeek(visit, model)
        self.layout = widgets.column(
            widgets.row(self._statistic, self._across, self._up),
            Prose.saying("Click the map to move both sliders there."),
            self._grid,
            self._goal.layout,
        )

    def show(self, moment: Moment) -> None:
        self._moment = moment
        self._goal.show(moment)
        if self._mapped.value is None:
            return
        name = self._statistic.value
        grid = self._mapped.value[name]
        up, across = grid.dims
        surface = Surface(
            words.parameter_axis(self._model, across),
            words.parameter_axis(self._model, up),
            words.statistic_axis(self._model, name),
            grid.coords[across],
            grid.coords[up],
            grid.values,
            (moment.scenario.values[across], moment.scenario.values[up]),
            moment.result.statistics[name],
        )
        guide = "Along a line the two changes offset each other. The gold line keeps the value at the dot."
        card = Card(surface.value_axis.label, guide, surface, stale=self._mapped.is_stale(self._key()))
        self._grid.draw({f"map.{across}.{up}": card}, moment.dragging)

    def rest(self, moment: Moment) -> None:
        self._mapped.refresh(self._key(), partial(statics, moment.scenario, self._names(), ONE_THREAD))

    def _names(self) -> tuple[str, str]:
        return self._up.value, self._across.value

    def _key(self) -> object:
        return statics_key(self._moment.scenario, self._names())

    def _choose(self) -> None:
        if self._across.value == self._up.value:  # setting the other list calls this again
            self._up.value = next(name for name in slider_names(self._model) if name != self._across.value)
            return
        self.show(self._moment)
        self.rest(self._moment)

    def _move_to(self, x: float, y: float) -> None:
        if self._mapped.value is None:
            return
        axes = self._mapped.value[self._statistic.value].coords
        clicked = dict(zip(axes, (float(f"{y:.4g}"), float(f"{x:.4g}")), strict=True))
        if all(axes[name][0] <= value <= axes[name][-1] for name, value in clicked.items()):  # not on an axis
            self._visit.workspace.edit(clicked)
