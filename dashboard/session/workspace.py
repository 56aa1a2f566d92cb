"""One visitor's settings, and every way to change them."""

from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass, replace

import param

from dashboard.lessons.place import Place
from dashboard.lessons.shelf import TOUR, tour
from dashboard.session.policy_links import PREFIX
from engine.errors import unknown_name
from engine.scenarios.catalogue import load_model
from engine.scenarios.files import shipped_preset
from engine.scenarios.fits import starting_point
from engine.scenarios.policies import shipped_policies
from engine.scenarios.policy import Policy
from engine.scenarios.scenario import Scenario

_UNDO_DEPTH = 100
_MOST_POLICIES_MET = 30


@dataclass(frozen=True)
class Settings:
    origin: Scenario  # the preset or file last opened; values that return to it regain their sources
    scenario: Scenario
    baseline: Scenario
    place: Place | None = None  # in a lesson on this model
    pinned: bool = False  # the visitor chose the baseline

    @property
    def is_pinned(self) -> bool:
        """Also if a link brought a baseline other than the usual one. A lesson's is not the visitor's choice."""
        if self.pinned or (self.place and not self.place.is_tour and self.baseline.key == self.place.step.before.key):
            return self.pinned
        return self.baseline is not self.origin and self.baseline.key != starting_point(self.origin).key


class Workspace(param.Parameterized):
    settings = param.Parameter(doc="Replaced whole, so a watcher never sees half a change.")
    dragging = param.Boolean(doc="A slider is held, so scales hold still.")
    show_change = param.Boolean(doc="Heatmaps show the change from the baseline.")
    show_survey = param.Boolean(doc="Heatmaps show the survey's values.")
    bands = param.Boolean(doc="Curves and headline changes carry uncertainty.")
    paid_for = param.Boolean(doc="Comparisons of laws add the levy that pays for them.")

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings=settings)
        self._history: deque[Settings] = deque(maxlen=_UNDO_DEPTH)
        self._drag_is_recorded = False
        self._left: dict[str, Settings] = {}  # by model, as the visitor last had them
        self._met: dict[tuple[str, str], Policy] = {}  # policies from files and links, by model and key
        self._note_policies(settings)

    @property
    def scenario(self) -> Scenario:
        return self.settings.scenario

    @property
    def baseline(self) -> Scenario:
        return self.settings.baseline

    @property
    def place(self) -> Place:
        return self.settings.place or Place(TOUR, tour(self.scenario.model))

    @property
    def pays(self) -> bool:
        """`paid_for`, in a model where it means something."""
        return self.paid_for and load_model(self.scenario.model).state is not None

    @property
    def can_undo(self) -> bool:
        return bool(self._history)

    @property
    def policies(self) -> dict[str, Policy]:
        """Those on offer for this model."""
        model = self.scenario.model
        return {**shipped_policies(model), **{key: policy for (of, key), policy in self._met.items() if of == model}}

    def edit(self, changes: Mapping[str, object], dragging: bool = False) -> None:
        """Set parameters, and policies' doses as in a link. A whole drag is one step of undo.

        Raises InputError, and changes nothing, if a value is refused.
        """
        doses = {name.removeprefix(PREFIX): dose for name, dose in changes.items() if name.startswith(PREFIX)}
        for key in doses.keys() - self.policies.keys():
            raise unknown_name("policy", key, self.policies)
        values = self.scenario.values_with(
            {name: value for name, value in changes.items() if not name.startswith(PREFIX)}
        )
        origin = self.settings.origin.with_policies(()) if self.settings.origin.policies else self.settings.origin
        scenario = origin.changed({name: value for name, value in values.items() if value != origin.values[name]})
        policies = [*self.scenario.policies, *(self.policies[key].at(dose) for key, dose in doses.items())]
        self._move_to(replace(self.settings, scenario=scenario.with_policies(policies)), dragging)

    def set_laws(self, doses: Mapping[str, float]) -> None:
        """These laws, and no others."""
        off = {policy.key: 0.0 for policy, _ in self.scenario.policies if policy.is_law}
        self.edit({PREFIX + key: dose for key, dose in (off | dict(doses)).items()})

    def enact(self, policy: Policy) -> None:
        self._move_to(
            replace(self.settings, scenario=self.scenario.with_policies([*self.scenario.policies, policy.at(1)]))
        )

    def open_preset(self, preset: Scenario) -> None:
        """The policies stay on."""
        self._open(preset, preset.with_policies(self.scenario.policies))

    def open(self, scenario: Scenario) -> None:
        """A file or a fit."""
        self._open(scenario, scenario)

    def _open(self, origin: Scenario, scenario: Scenario) -> None:
        """The baseline moves along, unless it is pinned and of the same model."""
        same_model = scenario.model == self.scenario.model
        pinned = same_model and self.settings.is_pinned
        baseline = self.baseline if pinned else starting_point(origin)
        self._move_to(Settings(origin, scenario, baseline, self.settings.place if same_model else None, pinned))

    def open_model(self, model: str) -> None:
        """With the settings that the visitor left it at, or else its first preset."""
        if model != self.scenario.model:
            preset = shipped_preset(model)
            self._move_to(self._left.get(model) or Settings(preset, preset, preset))

    def open_step(self, place: Place) -> None:
        if place.is_tour and place.lesson.model == self.scenario.model:
            self._move_to(replace(self.settings, place=place))
        else:
            self._move_to(Settings(place.scenario, place.scenario, place.step.before, place))

    def restore(self, settings: Settings) -> None:
        self._move_to(settings)

    def pin(self, baseline: Scenario) -> None:
        self._move_to(replace(self.settings, baseline=baseline, pinned=True))

    def unpin(self) -> None:
        self._move_to(replace(self.settings, baseline=starting_point(self.settings.origin), pinned=False))

    def pin_current(self) -> None:
        edited = self.scenario.key != self.settings.origin.key
        self.pin(replace(self.scenario, name="Pinned settings") if edited else self.scenario)

    def reset(self) -> None:
        self._move_to(
            replace(self.settings, origin=self.baseline, scenario=self.baseline, pinned=self.settings.is_pinned)
        )

    def undo(self) -> None:
        if self._history:
            self._left[self.scenario.model] = self.settings
            self.param.update(settings=self._history.pop(), dragging=False)

    def _move_to(self, settings: Settings, dragging: bool = False) -> None:
        if settings == self.settings:
            settings = self.settings
        elif not (self.dragging and self._drag_is_recorded):
            self._history.append(self.settings)
            self._drag_is_recorded = True
        self._drag_is_recorded &= dragging
        self._left[self.scenario.model] = self.settings
        self._note_policies(settings)
        self.param.update(settings=settings, dragging=dragging)

    def _note_policies(self, settings: Settings) -> None:
        for policy, _ in (*settings.baseline.policies, *settings.scenario.policies):
            self._met[policy.model, policy.key] = policy
        while len(self._met) > _MOST_POLICIES_MET:
            del self._met[next(iter(self._met))]
