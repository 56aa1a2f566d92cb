"""A model's statistics beside those of the survey that it was estimated on."""

from typing import NamedTuple

from engine.declarations import Statistic
from engine.result import Result
from engine.scenarios.catalogue import load_model
from engine.scenarios.scenario import Scenario

CLOSE = 0.02  # of the survey's value


class Figure(NamedTuple):
    statistic: Statistic
    survey: float
    model: float | None
    fitted: bool

    @property
    def is_missed(self) -> bool:
        return self.model is None or abs(self.model - self.survey) > CLOSE * abs(self.survey)


def against_data(scenario: Scenario, result: Result) -> list[Figure]:
    estimator, observed = load_model(scenario.model).estimator, scenario.observed
    if estimator is None or observed is None:
        return []
    return [
        Figure(statistic, value, result.statistics[name], name in estimator.fitted)
        for name, statistic in result.declared.items()
        if (value := observed.statistics.get(name)) is not None
    ]
