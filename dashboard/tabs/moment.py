"""What a tab draws."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from dashboard.charts.compare import SeriesBands
from engine.result import Result
from engine.scenarios.scenario import Scenario


@dataclass(frozen=True)
class Moment:
    """Settings with their results."""

    scenario: Scenario
    baseline: Scenario
    result: Result
    baseline_result: Result
    dragging: bool = False
    show_change: bool = False
    bands: Mapping[str, SeriesBands] = field(default_factory=dict)  # by chart, once they are computed
    band_label: str = ""

    def has_settings_of(self, other: "Moment") -> bool:
        return self.scenario.values == other.scenario.values and self.baseline.values == other.baseline.values
