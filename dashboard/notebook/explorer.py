"""A model's sliders, headline and charts as one Panel object."""

from collections.abc import Sequence
from html import escape
from typing import Any

import holoviews as hv
import panel as pn
import param

from dashboard.charts.card import Card
from dashboard.charts.spec import Chart
from dashboard.components.resources import render
from dashboard.notebook.charts import named_chart, scaled_card
from dashboard.notebook.overlay import frame_of, overlay_of
from dashboard.notebook.sliders import widget_for
from dashboard.views.shared import words
from dashboard.views.shared.headline import headline
from dashboard.views.spec import load_view
from engine.errors import InputError, SolverError
from engine.result import Result
from engine.scenarios.catalogue import card, load_model
from engine.scenarios.files import PresetRef, resolve_preset, resolve_scenario
from engine.scenarios.observed import observed_result
from engine.scenarios.policies import PolicyRefs
from engine.scenarios.scenario import Scenario
from engine.scenarios.solving import solve_scenario


def explore(
    model: str = "household",
    preset: PresetRef = None,
    *,
    policies: PolicyRefs = None,
    sliders: Sequence[str] | None = None,
    charts: Sequence[str] | None = None,
    **parameters: object,
) -> "Explorer":
    """Sliders that redraw charts against the preset, as a Panel object. Its `result` is the one on show.

    It starts where `engine.solve` would with the same arguments. `sliders` names parameters, by default the page's
    first ones, and `charts` names charts, by default the four of a policy brief.
    """
    baseline = resolve_preset(model, preset)
    start = resolve_scenario(model, baseline, policies, parameters)
    shown = [named_chart(model, name) for name in _listed(charts, load_view(model).key_charts)]
    return Explorer(start, baseline, _listed(sliders, [*load_model(model).headline, *parameters]), shown)


class Explorer(pn.viewable.Viewer):
    result = param.Parameter(doc="At the sliders' values; None while they have no equilibrium.")

    def __init__(self, start: Scenario, baseline: Scenario, sliders: Sequence[str], charts: Sequence[Chart]) -> None:
        super().__init__()
        self._start, self._baseline, self._before = start, baseline, solve_scenario(baseline)
        model = load_model(start.model)
        self._widgets = {name: widget_for(model.declaration(name), start.values[name]) for name in sliders}
        self._charts = [(chart, _LiveChart()) for chart in charts]
        self._text = pn.pane.HTML(sizing_mode="stretch_width")
        reset = pn.widgets.Button(label="Reset", align="end", on_click=lambda _: self._reset())
        rows = (
            pn.Row(widget, pn.widgets.TooltipIcon(value=model.declared[name].doc, margin=0))
            for name, widget in self._widgets.items()
        )
        self._grid = pn.FlexBox(*(live.layout for _, live in self._charts))
        self._layout = pn.Column(pn.FlexBox(*rows, reset), self._text, self._grid, sizing_mode="stretch_width")
        self._is_resetting = False
        self._draw(start)
        for widget in self._widgets.values():
            widget.param.watch(lambda _: self._follow_sliders(), "value")

    def __panel__(self) -> Any:
        return self._layout

    def _reset(self) -> None:
        """In one step, since the values on the way may not go together."""
        self._is_resetting = True
        for name, widget in self._widgets.items():
            widget.value = self._start.values[name]
        self._is_resetting = False
        self._follow_sliders()

    def _follow_sliders(self) -> None:
        if self._is_resetting:
            return
        try:
            self._draw(self._start.changed({name: widget.value for name, widget in self._widgets.items()}))
        except (InputError, SolverError) as error:  # a notebook would only log it, and leave the old charts standing
            self.result, self._grid.visible = None, False
            self._text.object = f'<p role="alert"><b>{escape(str(error))}</b></p>'

    def _draw(self, scenario: Scenario) -> None:
        result, survey = solve_scenario(scenario), observed_result(scenario)
        cards = [scaled_card(chart, result, self._before, survey) for chart, _ in self._charts]
        with pn.io.hold():
            for (_, live), drawn in zip(self._charts, cards, strict=True):
                live.show(drawn)
            self._text.object, self._grid.visible = self._headline(scenario, result), True
        self.result = result

    def _headline(self, scenario: Scenario, result: Result) -> str:
        said = headline(scenario, self._baseline, result, self._before)
        changes = words.changes(scenario, self._baseline)
        cautions = [*said["notes"], card(scenario.model).caveat]
        return render("notebook_headline.html", **said, changes=changes, cautions=list(dict.fromkeys(cautions)))


class _LiveChart:
    """A figure takes new numbers quickly, and is built anew only when its layers, ticks or limits change."""

    def __init__(self) -> None:
        self.layout = pn.Column(margin=0)
        self._frame: object = None
        self._pipe: Any = None

    def show(self, drawn: Card) -> None:
        overlay = overlay_of(drawn)
        if self._frame == (frame := frame_of(drawn, overlay)):
            self._pipe.send(overlay)
            return
        self._frame, self._pipe = frame, hv.streams.Pipe(data=overlay)
        live = hv.DynamicMap(lambda data: data, streams=[self._pipe])
        # The browser may still speak of the last figure, and Bokeh drops a whole message that names one that is gone,
        # with any slider's move in it. So that figure stays, hidden, and each chart has a layout of its own.
        last = self.layout.objects[:1]
        for holder in last:
            holder.visible = False
        self.layout.objects = [pn.Column(pn.pane.HoloViews(live, backend="bokeh", linked_axes=False)), *last]


def _listed(names: Sequence[str] | None, usual: Sequence[str]) -> list[str]:
    return [names] if isinstance(names, str) else list(dict.fromkeys(usual if names is None else names))
