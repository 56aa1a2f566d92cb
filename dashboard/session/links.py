"""The page's state as a URL query (docs/formats.md)."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from typing import TypeVar
from urllib.parse import quote, urlencode

from dashboard.lessons import shelf
from dashboard.lessons.place import TAB, Place
from dashboard.session import fit_links
from dashboard.session.mending import is_tracking, mended
from dashboard.session.policy_links import OWN, PREFIX, policy_keys, read_policy, write_policies
from engine.declarations import Value
from engine.errors import InputError, quoted
from engine.scenarios.catalogue import card, load_model, model_names, opening_model
from engine.scenarios.files import shipped_preset
from engine.scenarios.fits import fitted_to
from engine.scenarios.scenario import MAX_NAME_LENGTH, Scenario

T = TypeVar("T")
# 2 added policies, 3 `paid` and the kind of a user's policy, and 4 fits. A link is written as the oldest that holds it.
VERSIONS = ("1", "2", "3", "4")
MAX_PARTS = 300
_MAX_PROBLEMS = 8
_BASELINE = "baseline."
_OTHERS = "baseline.others"  # "same": the baseline has the link's settings, except where it lists its own
_PAGE = "page."  # before a key of the page's, where the model has a parameter of that name


@dataclass(frozen=True)
class Link:
    origin: Scenario  # the preset that the settings started from
    scenario: Scenario
    baseline: Scenario
    tab: str
    ignored: tuple[str, ...] = ()  # a sentence for each part that could not be used
    place: Place | None = None
    presenting: bool = False
    bands: bool = False
    paid_for: bool = False


def write_link(
    scenario: Scenario,
    baseline: Scenario,
    tab: str,
    place: Place | None = None,
    presenting: bool = False,
    bands: bool = False,
    paid_for: bool = False,
) -> str:
    """Every setting is spelled out, so that the link means the same after a preset changes.

    A lesson's step that stands as the lesson set it needs only its name and number.
    """
    flags = {"present": presenting, "uncertainty": bands, "paid": paid_for}
    page_parts = _place_parts(place) | {key: "1" for key, on in flags.items() if on}
    declared = load_model(scenario.model).declared
    page_parts = {_PAGE * (key in declared) + key: value for key, value in page_parts.items()}
    is_as_set = place and (scenario.key, baseline.key) == (place.scenario.key, place.step.before.key)
    if place and is_as_set and place.key in shelf.titles():
        parts = {"v": VERSIONS[0]} | page_parts | ({} if tab == TAB else {"tab": tab})
    else:
        parts = _settings_parts(scenario, baseline, tab) | page_parts
    if paid_for or any(key.endswith(OWN) for key in parts):
        parts["v"] = max(parts["v"], VERSIONS[2])
    return "?" + urlencode(parts, quote_via=quote)


def _place_parts(place: Place | None) -> dict[str, str]:
    if place is None:
        return {}
    parts = {"lesson": place.key, "step": str(place.index + 1), "revealed": "1" * place.revealed}
    return {key: value for key, value in parts.items() if value}


def _settings_parts(scenario: Scenario, baseline: Scenario, tab: str) -> dict[str, str]:
    policies = write_policies(scenario) | write_policies(baseline, _BASELINE)
    fits = fit_links.write_fit(scenario) | fit_links.write_fit(baseline, _BASELINE)
    version = VERSIONS[3 if fits else bool(policies)]
    parts = {"v": version, "model": scenario.model, "preset": scenario.preset, "tab": tab} | policies | fits
    parts |= _name_part(scenario, "") | {name: _text(value) for name, value in scenario.values.items()}
    parts |= {"baseline": baseline.preset} | _name_part(baseline, _BASELINE)
    parts |= {_OTHERS: "same"}  # after the names: a full stop that sticks to a name cannot be told from its own
    parts |= {_BASELINE + name: _text(before) for name, (before, _) in scenario.differences(baseline).items()}
    return parts


def read_link(query: Mapping[str, str]) -> Link:
    """Use what is valid, and say what was not. It never raises, and never opens a file."""
    query = mended(query)
    reader = _Reader(query)
    reader.take("v", _check_version, None)
    model, place = _read_place(reader, opening_model() if all(map(is_tracking, query)) else model_names()[0])
    presenting, bands, paid = (reader.take_flag(key, model) for key in ("present", "uncertainty", "paid"))
    tab = reader.take("tab", str, TAB if place or presenting else "overview")
    preset = reader.take("preset", lambda name: shipped_preset(model, name), None)
    origin = start_of_baseline = preset or shipped_preset(model)
    if place and not place.is_tour and not preset:
        origin, start_of_baseline = place.scenario, place.step.before
    baseline_preset = reader.take("baseline", lambda name: shipped_preset(model, name), None)
    shares_settings = reader.take(_OTHERS, _is_same, False)
    policies, baseline_policies = (reader.take_prefixed(prefix + PREFIX) for prefix in ("", _BASELINE))
    fit, baseline_fit = (reader.take_prefixed(prefix + fit_links.PREFIX) for prefix in ("", _BASELINE))
    baseline_parts = reader.take_prefixed(_BASELINE)
    declared = load_model(model).declared
    settings = {key: text for key, text in reader.take_prefixed("").items() if key in declared or not is_tracking(key)}
    settings |= {name: _text(value) for name, value in load_model(model).as_saved(settings).items()}
    scenario = reader.apply(origin, settings)
    if shares_settings:
        shared = {name: _text(value) for name, value in scenario.values.items() if name in settings}
        baseline_parts = shared | baseline_parts
    baseline = reader.apply(baseline_preset or start_of_baseline, baseline_parts)
    baseline = reader.as_fit(baseline, baseline_fit)
    is_edit_of_baseline = fitted_to(baseline) and (scenario.name, scenario.preset) == (baseline.name, baseline.preset)
    scenario = baseline.changed(scenario.values) if is_edit_of_baseline and not fit else reader.as_fit(scenario, fit)
    origin = baseline if is_edit_of_baseline else scenario if "name" in settings or fit else origin
    scenario, baseline = reader.enact(scenario, policies), reader.enact(baseline, baseline_policies)
    problems = reader.problems[:_MAX_PROBLEMS]
    if len(reader.problems) > _MAX_PROBLEMS:
        problems.append(f"And {len(reader.problems) - _MAX_PROBLEMS} more.")
    return Link(origin, scenario, baseline, tab, tuple(problems), place, presenting and tab == TAB, bands, paid)


def _read_place(reader: "_Reader", usual_model: str) -> tuple[str, Place | None]:
    """The model, which is the lesson's if there is one, and the step. A step with no lesson is the tour's."""
    named = reader.take("model", _known_model, "")
    model, problems = named or usual_model, len(reader.problems)
    start = reader.take(reader.page_key("lesson", model), lambda key: Place(key, shelf.find(key)), None)
    if start:
        model = start.lesson.model
        if named not in ("", model):
            reader.problems.append(f"The model {quoted(named)}: this lesson is on {quoted(model)}.")
    is_lost = not start and len(reader.problems) > problems
    step, revealed = reader.take(reader.page_key("step", model), str, None), reader.take_flag("revealed", model)
    if not (start or is_lost) and step is None:
        return model, None
    place = start or Place(shelf.TOUR, shelf.tour(model))
    if step is not None and not is_lost:
        steps = [str(number) for number in range(1, len(place.lesson.steps) + 1)]
        if step not in steps:
            reader.problems.append(f"The step must be a whole number from 1 to {len(steps)}, not {quoted(step)}.")
            return model, place
        place = replace(place, index=steps.index(step))
    return model, replace(place, revealed=revealed and place.is_asking)


class _Reader:
    def __init__(self, query: Mapping[str, str]) -> None:
        self._left = dict(islice(query.items(), MAX_PARTS))
        self.problems = [f"Parts past the first {MAX_PARTS}."] if len(query) > MAX_PARTS else []

    def take(self, key: str, read: Callable[[str], T], default: T) -> T:
        return self._try(lambda: read(self._left.pop(key)), default) if key in self._left else default

    def page_key(self, key: str, model: str) -> str:
        return _PAGE + key if _PAGE + key in self._left or key in load_model(model).declared else key

    def take_flag(self, key: str, model: str) -> bool:
        return self.take(self.page_key(key, model), partial(_is_on, key), False)

    def take_prefixed(self, prefix: str) -> dict[str, str]:
        return {key.removeprefix(prefix): self._left.pop(key) for key in list(self._left) if key.startswith(prefix)}

    def apply(self, start: Scenario, parts: Mapping[str, str]) -> Scenario:
        model = load_model(start.model)
        changes: dict[str, Value] = {}
        for name, text in parts.items():
            if name == "name":
                start = replace(start, name=text[:MAX_NAME_LENGTH])
                continue
            try:
                changes |= model.checked({name: text})
            except InputError as error:
                self.problems.append(str(error))
        return self._try(lambda: start.changed(changes), start)

    def as_fit(self, scenario: Scenario, parts: Mapping[str, str]) -> Scenario:
        return self._try(lambda: fit_links.read_fit(scenario, parts or fit_links.implied_parts(scenario)), scenario)

    def enact(self, scenario: Scenario, parts: Mapping[str, str]) -> Scenario:
        for key in policy_keys(parts):
            try:
                scenario = scenario.with_policies([*scenario.policies, read_policy(scenario.model, key, parts)])
            except InputError as error:
                self.problems.append(str(error))
        return scenario

    def _try(self, read: Callable[[], T], default: T) -> T:
        try:
            return read()
        except InputError as error:
            self.problems.append(str(error))
            return default


def _check_version(text: str) -> None:
    if text not in VERSIONS:
        raise InputError(f"Link version {quoted(text)} is unknown here, so it was read as version {VERSIONS[-1]}.")


def _is_on(key: str, text: str) -> bool:
    if text not in ("0", "1"):
        raise InputError(f"{key} can only be 1 or 0, not {quoted(text)}.")
    return text == "1"


def _is_same(text: str) -> bool:
    if text != "same":
        raise InputError(f"{_OTHERS} can only be 'same', not {quoted(text)}.")
    return True


def _known_model(name: str) -> str:
    card(name)
    return name


def _name_part(scenario: Scenario, prefix: str) -> dict[str, str]:
    is_presets_own = scenario.name == shipped_preset(scenario.model, scenario.preset).name
    return {} if is_presets_own else {prefix + "name": scenario.name}


def _text(value: Value) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value).removesuffix(".0")
