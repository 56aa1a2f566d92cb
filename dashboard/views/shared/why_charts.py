"""The charts that explain a change, shared by the page and the brief."""

import numpy as np

from dashboard.charts.card import Card
from dashboard.charts.spec import Axis, Bars, Series
from dashboard.views.shared import words
from dashboard.views.spec import load_view
from engine.analysis.decompose import Explanation
from engine.analysis.gap_split import split_gap
from engine.result import Result
from engine.scenarios.catalogue import load_model

_PART_LABELS = {"hours": "Shorter hours", "jobs": "Different jobs", "pay": "Pay for the same\njob and hours"}


def cause_label(model: str, cause: str, explanation: Explanation, symbols: bool) -> str:
    names = explanation.causes[cause]
    if cause in explanation.policies:
        return f"{'Law' if cause in explanation.laws else 'What-if'}: {explanation.policies[cause]}"
    if names == (cause,) and not symbols:
        return load_model(model).declared[cause].label
    return words.parameter_label(model, cause) if names == (cause,) else f"{cause} ({len(names)} settings)"


def waterfall(model: str, explanation: Explanation, name: str, symbols: bool = True) -> Card:
    """Each cause's bar starts where the one before ended, so that the last ends at the total."""
    statistic = load_model(model).statistics[name]
    parts = list(explanation.contributions[name].items())
    parts.sort(key=lambda part: (part[0] not in explanation.laws, -abs(part[1] or 0)))  # laws are ranked apart
    axis, scale = Axis(f"Change in: {statistic.label}", statistic.format), 1
    if axis.is_percent:  # "+5%" would be read as a twentieth more
        axis, scale = Axis(f"Change in points: {statistic.label}", f".{axis.decimals}f"), 100
    sizes = scale * np.array([size for _, size in parts], dtype=float)
    starts, total = np.append(np.cumsum(sizes) - sizes, 0.0), sizes.sum()
    labels = [words.wrapped(cause_label(model, cause, explanation, symbols)) for cause, _ in parts]
    series = [
        Series("Raises it", np.append(np.where(sizes >= 0, sizes, np.nan), np.nan), "main", start=starts),
        Series("Lowers it", np.append(np.where(sizes < 0, sizes, np.nan), np.nan), "purple", start=starts),
        Series("Total change", np.append(np.full(sizes.size, np.nan), total), "grey", start=starts),
    ]
    bars = Bars("", axis, [*labels, "Total change"], series, horizontal=True, labelled=True)
    ends = f"It goes from {statistic.show(explanation.baseline[name])} to {statistic.show(explanation.scenario[name])}."
    guide = f"{ends} Each bar is one change's effect, averaged over every order of making them."
    return Card(f"What moved it: {statistic.label}", guide if parts else f"{ends} Nothing differs yet.", bars)


def gap_parts(result: Result, baseline: Result) -> Card:
    def sizes(of: Result) -> list[float]:
        parts = list(split_gap(of).values())
        return [*parts, sum(parts)]

    series = [Series("These settings", sizes(result))]
    if result.parameters != baseline.parameters:
        series.append(Series("These settings", sizes(baseline), ghost=True))
    axis = Axis("Share of men's mean earnings", ".1%", (0, 0.4))
    bars = Bars("", axis, [*_PART_LABELS.values(), "Whole gap"], series, horizontal=True, labelled=True)
    guide = "Each bar is what women would gain with men's hours, jobs or pay. The three sum to the gap."
    return Card("What the earnings gap is made of", f"{guide} {load_view(result.model).gap_note}".strip(), bars)
