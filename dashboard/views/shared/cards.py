"""A model's chart as a card: against the baseline, and against the survey if it has one."""

from dataclasses import replace

import numpy as np

from dashboard.charts.card import Card
from dashboard.charts.compare import change_from, draw_against, with_survey
from dashboard.charts.spec import Chart, Heatmap
from engine.result import Result


def card_of(
    chart: Chart,
    result: Result,
    baseline: Result,
    survey: Result | None = None,
    show_change: bool = False,
    show_survey: bool = False,
) -> Card:
    """`show_change` and `show_survey` switch heatmaps; with both, they show the model less the survey."""
    drawing, guide = draw_against(chart, result, baseline, show_change and not (survey and show_survey)), chart.guide
    if not isinstance(drawing, Heatmap):
        return Card(chart.title, guide, with_survey(drawing, chart.draw(survey)) if survey else drawing, chart.wide)
    if survey and show_survey and isinstance(observed := chart.draw(survey), Heatmap):
        if np.isnan(observed.values).all():
            guide = "The model's: the survey lacks this."
        elif show_change:
            drawing, guide = (
                change_from(drawing, observed, "Model less survey"),
                "Green: above the survey. Purple: below.",
            )
        else:
            return Card(f"{chart.title}: survey", guide, replace(observed, value_axis=drawing.value_axis), chart.wide)
    elif show_change and drawing.scale == "difference" and chart.compare:
        guide = "Green: above the baseline. Purple: below."
    return Card(chart.title, guide, drawing, chart.wide)
