"""Comparative statics under the overview: a statistic against each slider, or several against one."""

from functools import partial

from dashboard.charts.card import Card
from dashboard.charts.spec import Curves, Series
from dashboard.components import widgets
from dashboard.components.chart_grid import ChartGrid
from dashboard.components.prose import Prose
from dashboard.server.jobs import ONE_THREAD
from dashboard.tabs.charts import ChartsTab
from dashboard.tabs.moment import Moment
from dashboard.tabs.slow import Slow
from dashboard.tabs.tab import Tab, Visit
from dashboard.views.shared import words
from dashboard.views.spec import ChartTab, load_view
from engine.analysis.statics import slider_names, statics, statics_key
from engine.result import Frozen, Labelled
from engine.scenarios.catalogue import load_model

_ALL = "*"


class OverviewTab(Tab):
    def __init__(self, visit: Visit, model: str, spec: ChartTab) -> None:
        self._charts = ChartsTab(visit, spec)
        self._statics: Statics | None = None
        self._visit, self._model = visit, model
        self._below = widgets.column()
        self.layout = widgets.column(self._charts.layout, self._below)

    def show(self, moment: Moment) -> None:
        self._charts.show(moment)
        if self._statics:
            self._statics.show(moment)

    def rest(self, moment: Moment) -> None:
        if self._statics is None:  # built late, so that the first charts do not wait for it
            self._statics = Statics(self._visit, self._model)
            self._below.objects = self._statics.layout.objects
        self._statics.rest(moment)


class Statics(Tab):
    def __init__(self, visit: Visit, model: str) -> None:
        self._visit, self._model = visit, model
        # By slider, since a curve stays true while its own slider moves.
        self._curves = {
            name: Slow[Frozen[Labelled]](visit.jobs, self._draw, slot=f"statics.{name}") for name in slider_names(model)
        }
        view, statistics = load_view(model), words.statistic_options(model)
        self._panels = list(view.statics_panels or list(statistics)[:6])
        first_slider = slider_names(model)[0]
        self._statistic = widgets.select(
            "Show",
            statistics | {_ALL: "Several statistics"},
            self._choose_statistic,
            _ALL if view.statics_panels else None,
        )
        self._slider = widgets.select(
            "Against", {_ALL: "Each headline slider"} | words.slider_options(model), self._choose_slider,
            first_slider if view.statics_panels else _ALL,
        )  # fmt: skip
        heading = Prose.saying(
            "Each line moves one slider and holds the rest. The dot is where you are.", heading="Comparative statics"
        )
        self._grid = ChartGrid(visit.export, "small", on_sight=visit.on_loop(self._on_sight))
        # They lie below the first screen, and cost a hundred solves. Unseen, they are drawn once and then left faded.
        self._is_seen = self._is_faded = False
        self._cards: dict[str, Card] = {}
        self.layout = widgets.column(heading, widgets.row(self._statistic, self._slider), self._grid)

    def show(self, moment: Moment) -> None:
        self._moment = moment
        if self._is_seen:
            self._draw()
        elif self._cards and not self._is_faded:
            self._is_faded = True
            self._grid.draw({key: card._replace(stale=True) for key, card in self._cards.items()}, hold_scales=True)

    def rest(self, moment: Moment) -> None:
        self._moment = moment
        if self._is_seen or not self._cards:
            self._refresh()

    def _on_sight(self, seen: bool) -> None:
        self._is_seen = bool(seen)
        if seen:
            self._redraw()

    def _refresh(self) -> None:
        for slider in self._sliders():
            work = partial(statics, self._moment.scenario, (slider,), ONE_THREAD)
            self._curves[slider].refresh(self._key(slider), work)

    def _draw(self) -> None:
        curves = {slider: self._curves[slider].value for slider in self._sliders()}
        if not all(curves.values()):
            return
        statistics = self._panels if self._statistic.value == _ALL else [self._statistic.value]
        self._is_faded, self._cards = (
            False,
            {
                f"statics.{statistic}.{slider}": self._card(statistic, slider, curve[statistic])
                for statistic in statistics
                for slider, curve in curves.items()
                if curve
            },
        )
        self._grid.draw(self._cards, self._moment.dragging)

    def _sliders(self) -> list[str]:
        return slider_names(self._model, True) if self._slider.value == _ALL else [self._slider.value]

    def _key(self, slider: str) -> object:
        return statics_key(self._moment.scenario, (slider,))

    def _card(self, statistic: str, slider: str, curve: Labelled) -> Card:
        now = self._moment.result
        y_axis = words.statistic_axis(self._model, statistic)
        series = [
            Series(y_axis.label, curve.values),
            Series("Now", [now.statistics[statistic]], "gold", points=True, x=[self._moment.scenario.values[slider]]),  # type: ignore[arg-type]
        ]
        x_axis = words.parameter_axis(self._model, slider, short=True)
        drawing = Curves(x_axis, y_axis, curve.coords[slider], series, shares_scale=statistic)
        label = load_model(self._model).declared[slider].label
        unit = now.declared[statistic].unit
        title = y_axis.label if self._statistic.value == _ALL else label
        guide = f"{y_axis.label}: {unit}." if title == label else f"{unit[:1].upper()}{unit[1:]}."
        return Card(title, guide, drawing, stale=self._curves[slider].is_stale(self._key(slider)), keyed=False)

    def _choose_statistic(self) -> None:
        if self._statistic.value == self._slider.value == _ALL:
            self._slider.value = slider_names(self._model)[0]
        self._redraw()

    def _choose_slider(self) -> None:
        if self._statistic.value == self._slider.value == _ALL:
            self._statistic.value = next(iter(load_model(self._model).statistics))
        self._redraw()

    def _redraw(self) -> None:
        self._draw()
        self._refresh()
