"""Statistics over a grid of one or two parameters."""

import itertools
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from engine.declarations import Value
from engine.errors import InputError
from engine.parallel.executor import Executor, LocalExecutor, Outcome, Progress, no_progress
from engine.result import Frozen, Labelled, dataset
from engine.scenarios.catalogue import load_model
from engine.scenarios.files import PresetRef, resolve_scenario
from engine.scenarios.fits import as_supported
from engine.scenarios.policies import PolicyRefs
from engine.scenarios.scenario import Scenario
from engine.scenarios.solving import solve_uncached

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr

MAX_POINTS = 100_000
Statistics = Mapping[str, float | None]


@dataclass(frozen=True)
class Sweep:
    """Each statistic over the grid, NaN where undefined; `failures` maps a failed point to its reason."""

    statistics: Frozen[Labelled]
    failures: Mapping[tuple[Value, ...], str]

    def to_pandas(self) -> "pd.DataFrame":
        """A row for each point: every statistic, and in `error` the reason if it failed."""
        import pandas as pd

        frame = pd.DataFrame({name: grid.to_pandas() for name, grid in self.statistics.items()})
        frame["error"] = [self.failures.get(point, "") for point in itertools.product(*self._axes.values())]
        return frame

    def to_xarray(self) -> "xr.Dataset":
        return dataset(self.statistics, {})

    @property
    def _axes(self) -> Mapping[str, tuple[Value, ...]]:
        return next(iter(self.statistics.values())).coords

    def _repr_html_(self) -> str:
        grid = " and ".join(f"{len(values)} values of {name}" for name, values in self._axes.items())
        failed = f", of which {len(self.failures)} failed" if self.failures else ""
        return f"<b>Sweep over {grid}{failed}</b>{self.to_pandas().to_html(max_rows=20, float_format='{:.4g}'.format)}"


def sweep(
    model: str,
    vary: Mapping[str, Iterable[Value]],
    preset: PresetRef = None,
    *,
    policies: PolicyRefs = None,
    **parameters: object,
) -> Sweep:
    """Solve at every combination of the values in `vary`, such as `{"rho": [-2, 0, 2]}`, under any `policies`."""
    return sweep_scenario(resolve_scenario(model, preset, policies, parameters), vary)


def sweep_scenario(
    scenario: Scenario,
    vary: Mapping[str, Iterable[Value]],
    executor: Executor | None = None,
    progress: Progress = no_progress,
) -> Sweep:
    axes = checked_axes(scenario, vary)
    points = list(itertools.product(*axes.values()))
    changes = [dict(zip(axes, point, strict=True)) for point in points]
    outcomes = evaluate(scenario, changes, executor, progress)
    shape = [len(values) for values in axes.values()]
    statistics = {
        name: Labelled(column(outcomes, name).reshape(shape), **axes) for name in load_model(scenario.model).statistics
    }
    failures = {point: outcome.error for point, outcome in zip(points, outcomes, strict=True) if outcome.error}
    return Sweep(Frozen(statistics), failures)


def evaluate(
    scenario: Scenario,
    changes: Sequence[Mapping[str, object]],
    executor: Executor | None = None,
    progress: Progress = no_progress,
) -> list[Outcome[Statistics]]:
    """The statistics of the scenario under each set of changes."""
    return (executor or LocalExecutor()).map(partial(statistics_at, scenario), changes, progress)


def statistics_at(scenario: Scenario, changes: Mapping[str, object]) -> Statistics:
    result = solve_uncached(load_model(scenario.model), scenario.in_force_with(changes))
    return as_supported(scenario, result).statistics


def column(outcomes: Sequence[Outcome[Statistics]], statistic: str) -> np.ndarray:
    """One statistic across outcomes, NaN where the point failed or the statistic is undefined."""
    return np.array([outcome.value[statistic] if outcome.value else None for outcome in outcomes], dtype=float)


def check_grid_size(lengths: Iterable[int]) -> None:
    if math.prod(lengths) > MAX_POINTS:
        raise InputError(f"The grid has more points than the limit of {MAX_POINTS:,} for a sweep.")


def checked_axes(scenario: Scenario, vary: Mapping[str, Iterable[Value]]) -> dict[str, list[Value]]:
    if len(vary) not in (1, 2):
        raise InputError(f"A sweep varies one or two parameters, not {len(vary)}.")
    for name, values in vary.items():
        if isinstance(values, str) or not isinstance(values, Iterable):
            raise InputError(f"The values to sweep {name} over must be a list.")
    axes = {name: list(itertools.islice(values, MAX_POINTS + 1)) for name, values in vary.items()}
    check_grid_size(map(len, axes.values()))
    if not all(axes.values()):
        raise InputError("A sweep needs at least one value for each parameter.")
    declaration = load_model(scenario.model).declaration
    return {name: [declaration(name).check(value) for value in values] for name, values in axes.items()}
