"""The value of one slider at which a statistic reaches a target."""

import math
from dataclasses import dataclass

import numpy as np

from engine.analysis.statics import statics
from engine.analysis.sweep import statistics_at
from engine.errors import InputError, SolverError
from engine.parallel.executor import Executor, Progress, no_progress
from engine.scenarios.catalogue import load_model
from engine.scenarios.scenario import Scenario
from engine.scenarios.solving import solve_scenario

_MISS = 1e-4  # of the statistic's range; a larger miss means that it jumps over the target


@dataclass(frozen=True)
class Goal:
    value: float | None  # None if no value in the slider's range reaches the target
    searched: tuple[float, float]
    reachable: tuple[float, float] | None  # the statistic's range there; None if it is nowhere defined


def seek_goal(
    scenario: Scenario,
    parameter: str,
    statistic: str,
    target: float,
    executor: Executor | None = None,
    progress: Progress = no_progress,
) -> Goal:
    """Scan the slider's range, then refine the crossing nearest to the current value."""
    from scipy.optimize import brentq  # slow to import

    load_model(scenario.model).statistic(statistic)
    if load_model(scenario.model).quantity(parameter).whole:
        raise InputError(f"{parameter} takes whole numbers only, so it cannot be tuned to a target.")
    if not math.isfinite(target):
        raise InputError("The target must be a number.")
    curve, current = statics(scenario, (parameter,), executor, progress)[statistic], scenario.values[parameter]
    scanned = dict(zip(curve.coords[parameter], curve.values.tolist(), strict=True))
    now = solve_scenario(scenario).statistics[statistic]
    xs, ys = np.array(sorted((scanned | {current: math.nan if now is None else now}).items())).T
    searched = (float(xs[0]), float(xs[-1]))
    if np.isnan(ys).all():
        return Goal(None, searched, None)
    reachable = (float(np.nanmin(ys)), float(np.nanmax(ys)))
    tolerance = _MISS * (reachable[1] - reachable[0]) + 1e-9

    def miss(value: float) -> float:
        progress(1, 1)
        reached = statistics_at(scenario, {parameter: value})[statistic]
        return math.nan if reached is None else reached - target

    roots = xs[np.abs(ys - target) < 1e-9].tolist()
    for i in np.flatnonzero((ys[:-1] - target) * (ys[1:] - target) < 0):
        try:
            root = brentq(miss, xs[i], xs[i + 1], xtol=1e-9 * (searched[1] - searched[0]))
            roots += [root] if abs(miss(root)) <= tolerance else []
        except (SolverError, ValueError):  # no result, or an undefined one, inside this interval
            continue
    return Goal(min(roots, key=lambda root: abs(root - current), default=None), searched, reachable)
