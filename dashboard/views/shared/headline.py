"""The headline of the page, lessons, briefs and published files: which world it is of, and what it is compared with."""

import re
from typing import Any, NamedTuple

from dashboard.views.shared import words
from dashboard.views.spec import View, load_view
from engine.result import Result
from engine.scenarios.files import shipped_preset
from engine.scenarios.fits import fitted_to, is_edited, is_withheld
from engine.scenarios.scenario import Scenario

AND_MORE = " and other changes"  # after the policies, once a slider has moved too
_BASELINE = re.compile(r"\b(?:(in the baseline)|(the baseline)|baseline(?=:))")
_PLACE_AND_TIME = re.compile(r"(.+), (\d{4}\S*)")
_CLOSE_TO_THE_SURVEY = 0.01
_LONGEST_NAME = 40
_SWITCH_IT_OFF = "Switch it off to see the figures again."


class World(NamedTuple):
    """Words for a scenario's world. Each can follow "in"."""

    name: str  # as it stands: "the real Utah of 2024"
    if_changed: str  # "a supposed Utah"
    is_supposed: bool


class Framing(NamedTuple):
    world: str
    is_supposed: bool
    compared: str  # can follow "more than"


def headline(
    scenario: Scenario, baseline: Scenario, result: Result, before: Result, compared: str = ""
) -> dict[str, Any]:
    """For assets/js/headline.js. `compared` is a lesson's own name for the baseline."""
    return {
        "sentence": sentence(scenario, baseline, result, before, compared),
        "whose": _SWITCH_IT_OFF if _withheld(scenario) else words.whose_pay(result, before),
        "figures": words.figures(result, before),
        "notes": result.notes,
    }


def sentence(scenario: Scenario, baseline: Scenario, result: Result, before: Result, compared: str = "") -> str:
    if withheld := _withheld(scenario):
        return f"These data cannot say what would happen with {_quoted(withheld[0])}."
    world = world_of(scenario, result)
    framing = Framing(world.name, world.is_supposed, compared or as_baseline(baseline, before))
    return framed(load_view(scenario.model), result, before, framing)


def framed(view: View, result: Result, before: Result, framing: Framing) -> str:
    """The view's own sentence, in its world. Published files trace this, so it only joins and replaces text."""
    text = view.sentence(result, before)
    opens_as_usual = text.startswith(tuple(view.would))  # any other first word may be a name, and keeps its capital
    if framing.is_supposed:
        for plain, supposed in view.would.items():
            text = text.replace(plain, supposed, 1)
    if not _BASELINE.search(text) and result.parameters != before.parameters:
        text += " It is compared with the baseline."
    text = naming_baseline(text, framing.compared)
    return f"In {framing.world}, {words.lower(text)}" if opens_as_usual else f"In {framing.world}: {text}"


def naming_baseline(text: str, compared: str) -> str:
    """Turns "than in the baseline" into "than with childcare alone"."""
    return _BASELINE.sub(lambda found: f"the economy {compared}" if found[2] else compared, text)


def as_baseline(baseline: Scenario, result: Result) -> str:
    world, data = world_of(baseline, result), fitted_to(baseline)
    if not is_edited(baseline):
        name = f"the fit to {_cut(data)}" if data and not baseline.policies else re.sub("^a ", "the ", world.name)
        return f"in {name}"
    is_unnamed = baseline.name in (shipped_preset(baseline.model, baseline.preset).name, f"Fitted to {data}")
    return "in the supposed world of the baseline" if is_unnamed else f"in the supposed {_quoted(baseline.name)}"


def world_of(scenario: Scenario, result: Result) -> World:
    """Only a survey's own economy, as it was estimated, is called real."""
    data = fitted_to(scenario)
    world = _of_fit(scenario, result, data) if data else _of_preset(scenario)
    if not scenario.policies:
        return world._replace(name=world.if_changed, is_supposed=True) if is_edited(scenario) else world
    (policy, dose), *others = scenario.policies
    name = with_policies(world, "" if others else policy.name, dose < 1)
    return world._replace(name=name + AND_MORE * is_edited(scenario), is_supposed=True)


def with_policies(world: World, only: str = "", is_partial: bool = False) -> str:
    """`only` names the policy, if there is just one."""
    return f"{world.if_changed} with {'part of ' * is_partial + _quoted(only) if only else 'several policies'}"


def _withheld(scenario: Scenario) -> list[str]:
    return [policy.name for policy, _ in scenario.policies if is_withheld(scenario, policy)]


def _of_fit(scenario: Scenario, result: Result, data: str) -> World:
    main = next(iter(result.statistics))
    ours, theirs = result.statistics[main], scenario.observed.statistics.get(main) if scenario.observed else None
    is_close = ours is not None and theirs is not None and abs(ours - theirs) <= _CLOSE_TO_THE_SURVEY
    return World(f"{'the real world as' if is_close else 'a model'} fitted to {_cut(data)}", "a supposed world", False)


def _of_preset(scenario: Scenario) -> World:
    preset, view = shipped_preset(scenario.model, scenario.preset), load_view(scenario.model)
    found = _PLACE_AND_TIME.fullmatch(preset.name)
    place = found[1].replace("United States", "US") if found else ""
    is_elsewhere = preset.observed is not None and scenario.observed is None
    if_changed = f"a supposed {place}" if place and not is_elsewhere else "a supposed world"
    if own := view.worlds.get(scenario.preset):
        return World(own, if_changed, own.startswith("a supposed"))
    if found and preset.observed:
        return World(f"the real {place} of {found[2]}", if_changed, False)
    if found:
        return World(f"a model of {'the ' * (place == 'US')}{place} in {found[2]}", if_changed, False)
    return World(f"a model set to {_quoted(preset.name)}", if_changed, False)


def _quoted(name: str) -> str:
    return f"“{_cut(name)}”"


def _cut(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"
