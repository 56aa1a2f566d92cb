"""A scenario's survey: in a file (docs/formats.md), and as a result that a view can draw."""

import math
from typing import Any

import numpy as np

from engine.errors import InputError, unknown_name
from engine.model import Model, Values
from engine.result import Diagnostics, Frozen, Labelled, Result
from engine.scenarios.cache import CACHE, bytes_held
from engine.scenarios.catalogue import load_model
from engine.scenarios.scenario import Scenario
from engine.scenarios.text_files import typed
from engine.surveyed import Observed

_KEYS = ("name", "notes", "held", "statistics", "arrays")


def observed_result(scenario: Scenario) -> Result | None:
    """What the survey lacks or withholds is missing in it."""
    model, observed = load_model(scenario.model), scenario.observed
    if observed is None or model.estimator is None:
        return None
    axes = model.estimator.axes(scenario.values)

    def labelled() -> Frozen[Labelled]:
        blank = {name: np.full([*map(len, own.values())], np.nan) for name, own in axes.items()}
        return Frozen({name: Labelled(observed.arrays.get(name, blank[name]), **own) for name, own in axes.items()})

    key = ("observed", model.name, scenario.values[model.estimator.identity], *observed.arrays.items())
    statistics = Frozen({name: observed.statistics.get(name) for name in model.statistics})
    arrays, declared = CACHE.get(key, labelled, bytes_held), model.statistics_at(scenario.values)
    return Result(model.name, scenario.values, statistics, arrays, Diagnostics(True, 0.0, 0), (), declared)


def observed_to_table(observed: Observed) -> dict[str, Any]:
    return {
        "name": observed.name,
        "notes": observed.notes,
        "held": observed.held,
        "statistics": {name: value for name, value in observed.statistics.items() if value is not None},
        "arrays": {name: np.array(values, dtype=float).tolist() for name, values in observed.arrays.items()},
    }


def observed_from_table(table: dict[str, Any], model: Model, values: Values) -> Observed:
    if model.estimator is None:
        raise InputError(f"the {model.name} model is not estimated on a survey, so it takes no [survey].")
    for key in table.keys() - set(_KEYS):
        raise unknown_name("key of [survey]", key, _KEYS)
    axes, statistics, arrays = model.estimator.axes(values), {}, {}
    for name, value in typed(table, "statistics", dict, {}).items():
        model.statistic(name)
        statistics[name] = _numbers(name, value, ())
    for name, nested in typed(table, "arrays", dict, {}).items():
        if name not in axes:
            raise unknown_name(f"{model.name} array", name, axes)
        arrays[name] = _numbers(name, nested, tuple(map(len, axes[name].values())))
    held = tuple(model.declaration(str(name)).name for name in typed(table, "held", list, []))
    notes = tuple(map(str, typed(table, "notes", list, [])))
    return Observed(typed(table, "name", str), notes, Frozen(statistics), Frozen(arrays), held)


def _numbers(name: str, nested: Any, shape: tuple[int, ...]) -> Any:
    if shape and isinstance(nested, list) and len(nested) == shape[0]:
        return tuple(_numbers(name, part, shape[1:]) for part in nested)
    if not shape and type(nested) in (int, float) and not abs(nested) > 1e100:
        return None if math.isnan(nested) else float(nested)
    raise InputError(f"the survey's {name} needs {f'a list of {shape[0]}' if shape else 'a number, or nan,'} here.")
