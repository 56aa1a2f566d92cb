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
    show_survey: bool = False
    bands: Mapping[str, SeriesBands] = field(default_factory=dict)  # by chart, once they are computed
    band_label: str = ""

    @property
    def key(self) -> object:
        """Equal for moments with the same results."""
        return self.scenario.key, self.baseline.key
