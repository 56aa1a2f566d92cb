"""What travels with an exported chart, so that it can be traced to its settings."""

from dataclasses import dataclass

from dashboard.views.shared import words
from engine.scenarios.catalogue import card
from engine.scenarios.files import shipped_preset
from engine.scenarios.fits import fitted_to
from engine.scenarios.scenario import Scenario


@dataclass(frozen=True)
class Caption:
    title: str
    guide: str
    scenario: Scenario
    baseline: Scenario
    bands: str = ""  # what the chart's bands vary, if it has any

    @property
    def model_title(self) -> str:
        return card(self.scenario.model).title

    @property
    def scenario_name(self) -> str:
        return words.scenario_name(self.scenario)

    @property
    def changes(self) -> str:
        return _listed(self.scenario, self.baseline) or "none"

    @property
    def baseline_name(self) -> str:
        """With its own changes, where the baseline is not simply a preset."""
        if fitted_to(self.baseline):
            return words.scenario_name(self.baseline)
        preset = shipped_preset(self.baseline.model, self.baseline.preset)
        changes = _listed(self.baseline, preset)
        return f"{self.baseline.name} ({preset.name} with {changes})" if changes else self.baseline.name


def _listed(scenario: Scenario, baseline: Scenario) -> str:
    return "; ".join(f"{label} {before} → {after}" for label, before, after in words.changes(scenario, baseline))
