"""Uncertainty around the curves and the headline changes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from dashboard.charts.compare import SeriesBands
from dashboard.charts.geometry import floats
from dashboard.charts.spec import Chart, Curves, Drawing
from dashboard.server.jobs import ONE_THREAD
from dashboard.views.shared.effects import range_text
from dashboard.views.spec import load_view
from engine.analysis import uncertainty
from engine.analysis.compare import effect_of
from engine.parallel.executor import Progress
from engine.scenarios.catalogue import load_model
from engine.scenarios.fits import as_supported
from engine.scenarios.scenario import Scenario
from engine.scenarios.solving import solve_scenario, solve_uncached

_SAMPLING_ONLY = "A band counts only the luck of the sample; assumptions matter more."


@dataclass(frozen=True)
class Bands:
    curves: Mapping[str, SeriesBands]  # by chart
    intervals: Mapping[str, str]  # by statistic, for its change from the baseline
    label: str


def compute_bands(scenario: Scenario, baseline: Scenario, progress: Progress) -> Bands:
    result = solve_scenario(scenario)
    quick = (chart for tab in load_view(scenario.model).tabs if not tab.slow for chart in tab.charts)
    charts = [chart for chart in quick if isinstance(chart.draw(result), Curves)]
    outcomes = ONE_THREAD.map(partial(_draw_at, scenario, charts), uncertainty.draws(scenario), progress)
    curves = {
        chart.key: _series_bands(chart.draw(result), [outcome.value and outcome.value[i] for outcome in outcomes])
        for i, chart in enumerate(charts if outcomes else [])
    }
    label = f"Bands on curves: {uncertainty.label(scenario)}" if outcomes else uncertainty.label(scenario)
    if scenario.key == baseline.key:
        return Bands(curves, {}, f"{label} {_SAMPLING_ONLY}")
    changes = uncertainty.change_intervals(scenario, baseline, executor=ONE_THREAD, progress=progress)
    effect, intervals = effect_of(scenario, baseline, progress), {}
    for name, statistic in result.declared.items():
        assumed, sampled = range_text(effect, name), changes.intervals[name]
        lines = [f"Range: {assumed}" + " (sign unsettled)" * effect.is_unsettled(name)] if assumed else []
        if sampled:
            lines.append("{:.0%} band: {} to {}".format(uncertainty.LEVEL, *map(statistic.show_change, sampled)))
        intervals[name] = "\n".join(lines)
    if changes.label != uncertainty.label(scenario):
        label += f" On changes: {changes.label}"
    return Bands(curves, intervals, f"{label} {_SAMPLING_ONLY} {effect.doubt}")


def _draw_at(scenario: Scenario, charts: Sequence[Chart], changes: Mapping[str, float]) -> list[Drawing]:
    result = solve_uncached(load_model(scenario.model), scenario.in_force_with(changes))
    supported = as_supported(scenario, result)
    return [chart.draw(supported) for chart in charts]


def _series_bands(drawing: Drawing, draws: Sequence[Drawing | list[Drawing] | None]) -> SeriesBands:
    """A draw that failed, or whose curve has other points, counts as missing."""
    bands = {}
    for series in drawing.series if isinstance(drawing, Curves) else ():
        samples = np.full((len(draws), np.size(series.y)), np.nan)
        for row, draw in zip(samples, draws, strict=True):
            for other in draw.series if isinstance(draw, Curves) else ():
                if other.name == series.name and np.size(other.y) == row.size:
                    row[:] = floats(other.y)
        if not series.points:
            bands[series.name] = uncertainty.band(samples)
    return bands
