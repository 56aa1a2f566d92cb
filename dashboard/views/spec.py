"""What a model's view provides. All text here is plain, except the Markdown of `explanation`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from dashboard.charts.spec import Chart
from engine.result import Result
from engine.scenarios.catalogue import card


@dataclass(frozen=True)
class ChartTab:
    key: str  # stable: links name it
    title: str
    charts: Sequence[Chart]  # four to a row; two rows fit the first screen
    intro: str = ""
    slow: bool = False  # its charts run experiments, so they redraw when a drag pauses
    note: Callable[[Mapping[str, Any]], str] | None = None  # a line under the charts, from all current values


@dataclass(frozen=True)
class View:
    figures: Sequence[str]  # three to five headline statistics
    sentence: Callable[[Result, Result], str]  # (result, baseline) → the headline; "the baseline" in it gets its name
    tabs: Sequence[ChartTab]  # the first has the key "overview"
    key_charts: Sequence[str]  # the four charts of a policy brief
    explanation: str  # Markdown, with display equations between $$ and $$
    # Statistics shown side by side against one slider, besides one statistic against each slider.
    statics_panels: Sequence[str] = ()
    gap_note: str = ""  # a warning on how to read the split of the earnings gap
    map_axes: Sequence[str] = ()  # the two sliders that the trade-off map opens on; by default the first two
    # A few words under a slider, from all current values: a derived number, or the name of a regime.
    hints: Mapping[str, Callable[[Mapping[str, Any]], str]] = field(default_factory=dict)
    # The two mean pays whose ratio is the gap, as statistic → whose it is.
    paid: Mapping[str, str] = field(default_factory=lambda: {"pay_women": "women's", "pay_men": "men's"})
    cautions: Sequence[str] = ()  # for a model estimated on a survey: what a reader must not conclude
    # How the sentence opens, and any later verbs → the same of a supposed world.
    would: Mapping[str, str] = field(default_factory=lambda: {"Women earn": "Women would earn"})
    # Preset → words that follow "In", where its name does not say it. "a supposed …" brings in `would`.
    worlds: Mapping[str, str] = field(default_factory=dict)

    @property
    def charts(self) -> dict[str, Chart]:
        return {chart.key: chart for tab in self.tabs for chart in tab.charts}


@cache
def load_view(model: str) -> View:
    card(model)
    module = f"dashboard.views.{model}"
    # Models that users added under an earlier guide keep their views in views/models/.
    return import_module(module if find_spec(module) else f"dashboard.views.models.{model}").VIEW
