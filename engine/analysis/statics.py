"""Comparative statics: every statistic along one slider, all else held."""

from engine.analysis.sweep import sweep_scenario
from engine.declarations import Quantity
from engine.parallel.executor import Executor, Progress, no_progress
from engine.result import Frozen, Labelled
from engine.scenarios.cache import CACHE, bytes_held
from engine.scenarios.catalogue import load_model
from engine.scenarios.scenario import Scenario

_CURVE_POINTS, _MAP_POINTS = {False: 17, True: 9}, {False: 25, True: 11}  # by whether the model is slow


def slider_names(model: str, headline_only: bool = False) -> list[str]:
    """The parameters that move continuously."""
    loaded = load_model(model)
    names = loaded.headline if headline_only else loaded.declared
    return [name for name in names if isinstance(d := loaded.declared[name], Quantity) and not d.whole]


def statics_key(scenario: Scenario, names: tuple[str, ...]) -> tuple[object, ...]:
    """Equal for scenarios that differ only along the named sliders, whose statics are therefore the same."""
    ranges = {name: load_model(scenario.model).quantity(name).slider_range(scenario.values[name]) for name in names}
    return (scenario.model, "statics", names, scenario.policy_key), *(scenario.values | ranges).values()


def statics(
    scenario: Scenario, names: tuple[str, ...], executor: Executor | None = None, progress: Progress = no_progress
) -> Frozen[Labelled]:
    """Each statistic over the whole range of one slider, or of two."""
    points = (_CURVE_POINTS if len(names) == 1 else _MAP_POINTS)[load_model(scenario.model).slow]
    grids = {name: load_model(scenario.model).quantity(name).grid(points, scenario.values[name]) for name in names}
    key = statics_key(scenario, names)
    return CACHE.get(key, lambda: sweep_scenario(scenario, grids, executor, progress).statistics, bytes_held)
