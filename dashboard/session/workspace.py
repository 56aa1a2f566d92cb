"""One visitor's settings, and every way to change them."""

from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass, replace

import param

from engine.scenarios.files import shipped_preset
from engine.scenarios.scenario import Scenario

_UNDO_DEPTH = 100


@dataclass(frozen=True)
class Settings:
    origin: Scenario  # the preset or file last opened; values that return to it regain their sources
    scenario: Scenario
    baseline: Scenario


class Workspace(param.Parameterized):
    settings = param.Parameter(doc="Replaced whole, so a watcher never sees half a change.")
    dragging = param.Boolean(doc="A slider is held, so scales hold still.")
    show_change = param.Boolean(doc="Heatmaps show the change from the baseline.")
    show_survey = param.Boolean(doc="Heatmaps show the survey's values.")
    bands = param.Boolean(doc="Curves and headline changes carry uncertainty.")

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings=settings)
        self._history: deque[Settings] = deque(maxlen=_UNDO_DEPTH)
        self._drag_is_recorded = False

    @property
    def scenario(self) -> Scenario:
        return self.settings.scenario

    @property
    def baseline(self) -> Scenario:
        return self.settings.baseline

    @property
    def can_undo(self) -> bool:
        return bool(self._history)

    def edit(self, changes: Mapping[str, object], dragging: bool = False) -> None:
        """Raises InputError, and changes nothing, if a value is refused. A whole drag is one step of undo."""
        scenario = self.settings.origin.changed(self.scenario.values_with(changes))
        self._move_to(replace(self.settings, scenario=scenario), dragging)

    def open(self, scenario: Scenario, baseline: Scenario | None = None) -> None:
        """The baseline stays, unless one is given or the model changes."""
        if baseline is None:
            same_model = scenario.model == self.scenario.model
            baseline = self.baseline if same_model else shipped_preset(scenario.model)
        self._move_to(Settings(scenario, scenario, baseline))

    def pin(self, baseline: Scenario) -> None:
        self._move_to(replace(self.settings, baseline=baseline))

    def pin_current(self) -> None:
        edited = self.scenario.values != self.settings.origin.values
        self.pin(replace(self.scenario, name="Pinned settings") if edited else self.scenario)

    def reset(self) -> None:
        self.open(self.baseline)

    def undo(self) -> None:
        if self._history:
            self.param.update(settings=self._history.pop(), dragging=False)

    def _move_to(self, settings: Settings, dragging: bool = False) -> None:
        if settings == self.settings:
            settings = self.settings
        elif not (self.dragging and self._drag_is_recorded):
            self._history.append(self.settings)
            self._drag_is_recorded = True
        self._drag_is_recorded &= dragging
        self.param.update(settings=settings, dragging=dragging)
