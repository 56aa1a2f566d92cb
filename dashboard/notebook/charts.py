"""Any chart of a result, by name."""

from typing import Any

from dashboard.charts.card import Card
from dashboard.charts.scales import fit
from dashboard.charts.spec import Chart
from dashboard.notebook.overlay import overlay_of
from dashboard.views.shared.cards import card_of
from dashboard.views.spec import load_view
from engine.errors import InputError, unknown_name
from engine.result import Result


def chart(result: Result, name: str, baseline: Result | None = None) -> Any:
    """One of the page's charts as a HoloViews Overlay, styled for Bokeh and for Matplotlib.

    `chart_names(result.model)` lists the names. With a `baseline`, curves and bars show it too, and a heatmap marks
    the cells that moved. Raises InputError for an unknown name, or a baseline of another model.
    """
    baseline_or_self = result if baseline is None else baseline
    for given in (result, baseline_or_self):
        if not isinstance(given, Result):
            raise InputError(f"A chart is drawn from what engine.solve returns, not from a {type(given).__name__}.")
    if baseline_or_self.model != result.model:
        raise InputError(f"The baseline is a result of {baseline_or_self.model}, not of {result.model}.")
    return overlay_of(scaled_card(named_chart(result.model, name), result, baseline_or_self))


def chart_names(model: str = "household") -> dict[str, str]:
    """The name of each of a model's charts, with its title."""
    return {name: found.title for name, found in load_view(model).charts.items()}


def named_chart(model: str, name: str) -> Chart:
    charts = load_view(model).charts
    if not isinstance(name, str) or name not in charts:
        raise unknown_name(f"{model} chart", name, charts)
    return charts[name]


def scaled_card(shown: Chart, result: Result, baseline: Result, survey: Result | None = None) -> Card:
    """With limits that also hold the charts that share its scale in the page, such as women's and men's heatmaps."""

    def draw(which: Chart) -> Card:
        return card_of(which, result, baseline, survey)

    card = draw(shown)
    scale = getattr(card.drawing, "shares_scale", "")
    tab = next(tab for tab in load_view(result.model).tabs if shown in tab.charts)
    others = (draw(other).drawing for other in tab.charts if scale)
    sharing = (drawing for drawing in others if getattr(drawing, "shares_scale", "") == scale)
    return card._replace(limits=fit(card.drawing, *sharing))
