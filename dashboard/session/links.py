"""The page's state as a URL query (docs/formats.md)."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from itertools import islice
from typing import TypeVar
from urllib.parse import quote, urlencode

from dashboard.session.policy_links import PREFIX, policy_keys, read_policy, write_policies
from engine.declarations import Value
from engine.errors import InputError, quoted
from engine.scenarios.catalogue import card, load_model, model_names, opening_model
from engine.scenarios.files import shipped_preset
from engine.scenarios.scenario import MAX_NAME_LENGTH, Scenario

T = TypeVar("T")
VERSIONS = ("1", "2")  # 2 added policies; a link without any is written as 1
MAX_PARTS = 300
_MAX_PROBLEMS = 8
_BASELINE = "baseline."
_OTHERS = "baseline.others"  # "same": the baseline has the link's settings, except where it lists its own


@dataclass(frozen=True)
class Link:
    origin: Scenario  # the preset that the settings started from
    scenario: Scenario
    baseline: Scenario
    tab: str
    ignored: tuple[str, ...] = ()  # a sentence for each part that could not be used


def write_link(scenario: Scenario, baseline: Scenario, tab: str) -> str:
    """Every setting is spelled out, so that the link means the same after a preset changes."""
    policies = write_policies(scenario) | write_policies(baseline, _BASELINE)
    parts = {"v": VERSIONS[bool(policies)], "model": scenario.model, "preset": scenario.preset, "tab": tab} | policies
    parts |= _name_part(scenario, "") | {name: _text(value) for name, value in scenario.values.items()}
    parts |= {"baseline": baseline.preset, _OTHERS: "same"} | _name_part(baseline, _BASELINE)
    parts |= {_BASELINE + name: _text(before) for name, (before, _) in scenario.differences(baseline).items()}
    return "?" + urlencode(parts, quote_via=quote)


def read_link(query: Mapping[str, str]) -> Link:
    """Use what is valid, and say what was not. It never raises, and never opens a file."""
    reader = _Reader(query)
    reader.take("v", _check_version, None)
    model = reader.take("model", _known_model, model_names()[0] if query else opening_model())
    origin = reader.take("preset", lambda name: shipped_preset(model, name), shipped_preset(model))
    tab = reader.take("tab", str, "overview")
    baseline_preset = reader.take("baseline", lambda name: shipped_preset(model, name), None)
    shares_settings = reader.take(_OTHERS, _is_same, False)
    policies, baseline_policies = (reader.take_prefixed(prefix + PREFIX) for prefix in ("", _BASELINE))
    baseline_parts = reader.take_prefixed(_BASELINE)
    settings = reader.take_prefixed("")
    settings |= {name: _text(value) for name, value in load_model(model).as_saved(settings).items()}
    scenario = reader.apply(origin, settings)
    if shares_settings:
        shared = {name: _text(value) for name, value in scenario.values.items() if name in settings}
        baseline_parts = shared | baseline_parts
    baseline = reader.apply(baseline_preset or origin, baseline_parts)
    origin = scenario if "name" in settings else origin
    scenario, baseline = reader.enact(scenario, policies), reader.enact(baseline, baseline_policies)
    problems = reader.problems[:_MAX_PROBLEMS]
    if len(reader.problems) > _MAX_PROBLEMS:
        problems.append(f"And {len(reader.problems) - _MAX_PROBLEMS} more.")
    return Link(origin, scenario, baseline, tab, tuple(problems))


class _Reader:
    def __init__(self, query: Mapping[str, str]) -> None:
        self._left = dict(islice(query.items(), MAX_PARTS))
        self.problems = [f"Parts past the first {MAX_PARTS}."] if len(query) > MAX_PARTS else []

    def take(self, key: str, read: Callable[[str], T], default: T) -> T:
        return self._try(lambda: read(self._left.pop(key)), default) if key in self._left else default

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
