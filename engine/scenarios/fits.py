"""What a fit can and cannot support: its caveats, the groups that it lacks, and the policies that it leaves open."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.declarations import Quantity
from engine.model import Model
from engine.result import Frozen, Labelled, Result
from engine.scenarios.catalogue import load_model
from engine.scenarios.files import shipped_preset
from engine.scenarios.groups import Group, entangled_with, lacking_groups
from engine.scenarios.policy import Policy
from engine.scenarios.scenario import SET_BY_THE_USER, Scenario

_AT_BOUND = 1e-3


def fitted_to(scenario: Scenario) -> str:
    """The name of the user's data that it was fitted to. Empty for a shipped preset and for any edit of one."""
    preset = shipped_preset(scenario.model, scenario.preset)
    if scenario.observed:
        return "" if preset.observed and preset.observed.name == scenario.observed.name else scenario.observed.name
    for name, source in scenario.sources.items():
        # A release may reword a preset's source, so only a value that left the preset counts.
        if source.kind == "fitted" and scenario.values[name] != preset.values[name] and source != preset.source(name):
            return source.detail.removeprefix("to ") or "data"
    return ""


def is_first_survey(scenario: Scenario) -> bool:
    """Whether it rests on the data of the model's first preset, of which the ledger and the policies' notes speak."""
    first = shipped_preset(scenario.model)
    return not fitted_to(scenario) and (first.observed is None or scenario.preset == first.preset)


def is_edited(scenario: Scenario) -> bool:
    """Whether the user has moved a value of the preset or of the fit. A value that moves loses its source."""
    preset = shipped_preset(scenario.model, scenario.preset)
    if scenario.values == preset.values:
        return False
    # An older file or link has, for each parameter that the model has since gained, the value that changes nothing.
    added = load_model(scenario.model).added
    moved = [name for name, (_, value) in scenario.differences(preset).items() if added.get(name) != value]
    return any(scenario.source(name) == SET_BY_THE_USER for name in moved) if fitted_to(scenario) else bool(moved)


def starting_point(scenario: Scenario) -> Scenario:
    """What to compare it with, unless the user says otherwise: a fit itself, or the preset that it started from.

    An edited fit no longer has its estimates. It goes back to the preset, unless that is another survey's economy.
    """
    is_its_own = fitted_to(scenario) and (scenario.observed or not is_edited(scenario))
    return scenario.with_policies(()) if is_its_own else shipped_preset(scenario.model, scenario.preset)


def caveats_of(scenario: Scenario) -> tuple[str, ...]:
    """Those that hold whatever the policies: the groups that the survey lacks, then the fit's own."""
    lacks = (
        f"The survey {group.lacking}, so no figure is given for {group.unknown}." for group in lacking_groups(scenario)
    )
    return *lacks, *scenario.caveats


def warnings_on(scenario: Scenario) -> tuple[str, ...]:
    """The policies and moves that the data do not support, then the caveats."""
    marks = [unsupported(scenario, policy) for policy, _ in scenario.policies]
    for name in (name for group in lacking_groups(scenario) for name in group.parameters):
        if scenario.source(name) == SET_BY_THE_USER:
            label = load_model(scenario.model).declared[name].label
            marks.append(
                f"Moving “{label}” is unsupported by these data: its effect comes from another survey's values."
            )
    return *filter(None, marks), *caveats_of(scenario)


def unsupported(scenario: Scenario, policy: Policy) -> str:
    """A sentence on why the data say nothing of what the policy does. Empty if they do, or if there are no data."""
    reason = _why_unsupported(scenario, policy)
    return reason and f"“{policy.name}” is unsupported by these data: {reason}."


def is_withheld(scenario: Scenario, policy: Policy) -> bool:
    """Whether it acts through a group that the survey lacks, so that all of its effect would be borrowed."""
    return _acted_through(lacking_groups(scenario), policy) is not None


def as_supported(scenario: Scenario, result: Result) -> Result:
    """With the scenario's warnings among its notes, and without the figures that its survey cannot give."""
    if not (warnings := warnings_on(scenario)):
        return result
    result = replace(result, notes=(*warnings, *result.notes))
    if not (groups := lacking_groups(scenario)):
        return result
    is_void = any(_acted_through(groups, policy) for policy, _ in scenario.policies)
    statistics = {
        name: None if is_void or any(name in group.statistics for group in groups) else value
        for name, value in result.statistics.items()
    }
    families = [family for group in groups for family in group.families]
    arrays = {
        name: _blanked(array, is_void or any(name in group.arrays for group in groups), families)
        for name, array in result.arrays.items()
    }
    return replace(result, statistics=Frozen(statistics), arrays=Frozen(arrays))


def is_at_bound(model: Model, name: str, value: float) -> bool:
    declaration = model.declared[name]
    return isinstance(declaration, Quantity) and min(abs(value - bound) for bound in declaration.bounds) < _AT_BOUND


def _why_unsupported(scenario: Scenario, policy: Policy) -> str:
    if group := _acted_through(lacking_groups(scenario), policy):
        return f"the survey {group.lacking}, so no effect is given"
    survey, model = scenario.observed, load_model(scenario.model)
    if not survey and not (data := fitted_to(scenario)):
        return ""
    for name in policy.moves:
        source, moves = scenario.source(name), f"it moves “{model.declared[name].label}”"
        is_estimate = source.kind == "fitted" and (survey is not None or source.detail == f"to {data}")
        if (name in survey.held) if survey else not is_estimate:
            return f"{moves}, whose value was not fitted to them"
        if is_estimate and is_at_bound(model, name, scenario.values[name]):
            return f"{moves}, whose fit ran to the limit of what the model allows"
        if (other := entangled_with(model.name, name)) and scenario.source(other).kind == "fitted":
            quantity = model.quantity(other)
            if not quantity.softbounds[0] <= scenario.values[other] <= quantity.softbounds[1]:
                return f"{moves}, whose fit rests on an implausible “{quantity.label}” of {scenario.values[other]:.2g}"
    return ""


def _acted_through(groups: Sequence[Group], policy: Policy) -> Group | None:
    return next((group for group in groups if not policy.moves.keys().isdisjoint(group.parameters)), None)


def _blanked(array: Labelled, wholly: bool, families: Sequence[str]) -> Labelled:
    if not wholly and not (families and "family" in array.coords):
        return array
    values = array.values.copy()
    if wholly:
        values[...] = np.nan
    else:
        np.moveaxis(values, array.dims.index("family"), 0)[np.isin(array.coords["family"], families)] = np.nan
    return Labelled.owning(values, array.coords)
