"""A model's statistics beside those of the survey that it was estimated on."""

import math
import tomllib
from collections.abc import Mapping
from functools import cache
from typing import Any, NamedTuple

from engine.declarations import Statistic
from engine.model import PRESETS
from engine.result import Result
from engine.scenarios.catalogue import load_model
from engine.scenarios.files import shipped_preset
from engine.scenarios.scenario import Scenario
from engine.scenarios.solving import solve_scenario

CLOSE = 0.02  # of the survey's value


class Figure(NamedTuple):
    statistic: Statistic
    survey: float
    model: float | None
    fitted: bool

    @property
    def is_missed(self) -> bool:
        return self.model is None or abs(self.model - self.survey) > CLOSE * abs(self.survey)


class Change(NamedTuple):
    statistic: Statistic
    survey: float
    standard_error: float  # of the survey's change
    model: float

    @property
    def is_missed(self) -> bool:
        return abs(self.model - self.survey) > 2 * self.standard_error

    @property
    def is_noise(self) -> bool:
        """Whether the survey cannot even tell that there was a change."""
        return abs(self.survey) < 2 * self.standard_error


class OverTime(NamedTuple):
    """An earlier fit is given a few facts of a later year, and must foretell the rest."""

    earlier: str  # the presets' names
    later: str
    given: str  # in words
    changes: list[Change]


def against_data(scenario: Scenario, result: Result) -> list[Figure]:
    estimator, observed = load_model(scenario.model).estimator, scenario.observed
    if estimator is None or observed is None:
        return []
    return [
        Figure(statistic, value, result.statistics[name], name in estimator.fitted)
        for name, statistic in result.declared.items()
        if (value := observed.statistics.get(name)) is not None
    ]


@cache
def over_time(model: str) -> OverTime | None:
    """The test in presets/over_time/MODEL.toml, if there is one. The model's side is solved, not stored."""
    if not (path := PRESETS / "over_time" / f"{model}.toml").exists():
        return None
    test = tomllib.loads(path.read_text("utf-8"))
    earlier, later = (shipped_preset(model, test[key]) for key in ("earlier", "later"))
    before = solve_scenario(earlier)
    after = solve_scenario(earlier.changed({name: later.values[name] for name in test["given"]}))
    assert earlier.observed
    assert later.observed

    def change(first: Mapping[str, Any], second: Mapping[str, Any], name: str) -> float:
        return float(second[name] - first[name])

    errors = [test["standard_errors"][test[key]] for key in ("earlier", "later")]
    changes = [
        Change(
            before.declared[name],
            change(earlier.observed.statistics, later.observed.statistics, name),
            math.hypot(*(of_year[name] for of_year in errors)),
            change(before.statistics, after.statistics, name),
        )
        for name in errors[0]
    ]
    return OverTime(earlier.name, later.name, test["given_in_words"], changes)
