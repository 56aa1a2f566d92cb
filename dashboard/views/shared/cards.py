"""A model's chart as a card: against the baseline, and against the survey if it has one."""

from dataclasses import replace

import numpy as np

from dashboard.charts.card import Card
from dashboard.charts.compare import change_from, draw_against, with_survey
from dashboard.charts.geometry import floats
from dashboard.charts.spec import Bars, Chart, Curves, Drawing, Heatmap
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
    if survey and result.notes and is_blank(chart.draw(result)):  # a fit's notes say why
        return Card(chart.title, "These data cannot show this.", chart.draw(result), chart.wide)
    if not isinstance(drawing, Heatmap):
        return Card(chart.title, guide, with_survey(drawing, chart.draw(survey)) if survey else drawing, chart.wide)
    if survey and show_survey and isinstance(observed := chart.draw(survey), Heatmap):
        if np.isnan(observed.values).all():
            guide = "The survey lacks this, so these are the model's values."
        elif show_change:
            drawing, guide = (
                change_from(drawing, observed, "Model less survey"),
                "Green cells are above the survey, and purple ones are below it.",
            )
        else:
            return Card(f"{chart.title}: survey", guide, replace(observed, value_axis=drawing.value_axis), chart.wide)
    elif show_change and drawing.scale == "difference" and chart.compare:
        guide = "Green cells are above the baseline, and purple ones are below it."
    return Card(chart.title, guide, drawing, chart.wide)


def is_blank(drawing: Drawing) -> bool:
    parts = [series.y for series in drawing.series] if isinstance(drawing, Curves | Bars) else [drawing.values]
    return all(np.isnan(floats(part)).all() for part in parts)
