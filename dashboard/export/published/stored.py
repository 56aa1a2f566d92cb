"""Results solved beforehand along one slider at a time, for what a browser cannot solve or draw."""

import math
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from dashboard.charts.geometry import round_step
from dashboard.charts.spec import Chart
from dashboard.charts.wire import Json, card_json
from dashboard.export.published.packing import Pool
from dashboard.views.shared import controls
from dashboard.views.shared.cards import card_of
from dashboard.views.shared.headline import headline
from dashboard.views.spec import load_view
from engine.declarations import Choice, Switch, Value
from engine.errors import InputError, SolverError
from engine.parallel.executor import Progress
from engine.scenarios.catalogue import load_model
from engine.scenarios.observed import observed_result
from engine.scenarios.policy import Policy
from engine.scenarios.scenario import Scenario
from engine.scenarios.solving import solve_scenario

DOSE = "policy."  # before a policy's key, as in a link
_DIGITS = 9  # significant; a chart's hover shows fewer


class Stored:
    """The frames of some charts against one baseline. `json` has start → its own frame, and its lines by slider."""

    def __init__(
        self, charts: Sequence[Chart], starts: Mapping[str, Scenario], baseline: Scenario, compared: str = ""
    ) -> None:
        self.starts, self.baseline, self._charts, self._compared = starts, baseline, charts, compared
        self.json: Json = {"stored": {key: {"frame": self.frame(start), "lines": {}} for key, start in starts.items()}}

    def frame(self, scenario: Scenario) -> Json:
        view, hints = load_view(scenario.model), controls.hints(scenario)
        try:
            result, before, survey = solve_scenario(scenario), solve_scenario(self.baseline), observed_result(scenario)
            cards = {chart.key: card_json(card_of(chart, result, before, survey)) for chart in self._charts}
        except SolverError as error:
            return {"failure": str(error), "hints": hints}
        note = view.tabs[0].note
        return {
            "cards": _rounded(cards),
            "headline": headline(scenario, self.baseline, result, before, self._compared),
            "note": note(scenario.values) if note else "",
            "hints": hints,
        }


class Line(NamedTuple):
    """One parameter, or one policy's dose, moved from a start."""

    scene: Stored
    start: str
    moved: str | Policy
    steps: int  # the fewest along a slider; round values take up to 2.5 times as many

    @property
    def name(self) -> str:
        return self.moved if isinstance(self.moved, str) else DOSE + self.moved.key

    def frames(self) -> list[tuple[Value, Json]]:
        """Values that the model refuses are left out."""
        start, frames = self.scene.starts[self.start], []
        for value in self._values(start):
            with suppress(InputError):
                if isinstance(self.moved, str):
                    scenario = start.changed({self.moved: value})
                else:
                    scenario = start.with_policies([*start.policies, self.moved.at(value)])
                frames.append((value, self.scene.frame(scenario)))
        return frames

    def _values(self, start: Scenario) -> Sequence[Value]:
        if isinstance(self.moved, Policy):
            doses = [tenths / 10 for tenths in range(11)] if self.moved.is_gradual else [0, 1]
            return sorted({*doses, start.doses.get(self.moved.key, 0)})
        declaration = load_model(start.model).declared[self.moved]
        if isinstance(declaration, Switch):
            return [False, True]
        if isinstance(declaration, Choice):
            return list(declaration.options)
        in_use = start.values[self.moved], self.scene.baseline.values[self.moved]
        low, high = declaration.slider_range(*in_use)
        if declaration.log:
            inner = [float(f"{value:.2g}") for value in declaration.grid(2 * self.steps, *in_use)]
        else:
            step = max(round_step((high - low) / self.steps), declaration.whole)
            inner = [float(f"{k * step:.12g}") for k in range(math.floor(low / step), math.ceil(high / step))]
        return sorted({low, high, *in_use, *(value for value in inner if low < value < high)})


def store(lines: Iterable[Line], contents: Json, room: int, progress: Progress) -> None:
    """Add lines to their scenes, in order, while `contents` would still pack into `room` bytes."""
    pool, wanted = Pool(), list(lines)
    if wanted:
        pool.add(contents)
    for done, line in enumerate(wanted):
        progress(done, len(wanted))
        frames = line.frames()
        pool.add(frames)
        if pool.packed_size > room:
            return
        line.scene.json["stored"][line.start]["lines"][line.name] = frames


def _rounded(value: Any) -> Any:
    if isinstance(value, float):
        return float(f"{value:.{_DIGITS}g}")
    if isinstance(value, dict):
        return {key: _rounded(part) for key, part in value.items()}
    return list(map(_rounded, value)) if isinstance(value, list | tuple) else value
