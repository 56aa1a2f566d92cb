"""What a link carries of a fit: its data's name and what was not fitted, but no value of the survey and no caveat."""

from collections.abc import Mapping
from dataclasses import replace

from engine.errors import unknown_name
from engine.result import Frozen
from engine.scenarios.catalogue import load_model
from engine.scenarios.files import shipped_preset
from engine.scenarios.fits import fitted_to
from engine.scenarios.groups import groups_of, lacking_groups
from engine.scenarios.scenario import HELD, MAX_NAME_LENGTH, SET_BY_THE_USER, Scenario, Source
from engine.surveyed import Observed

PREFIX = "fit."
_KEYS = ("name", "held", "set", "lacks")
_NAMED = "Fitted to "
_FROM_A_LINK = (
    "This fit came in a link, which carries neither the survey's own figures nor the fit's warnings. "
    "Its saved scenario file has both."
)


def write_fit(scenario: Scenario, prefix: str = "") -> dict[str, str]:
    if not (data := fitted_to(scenario)):
        return {}
    sources = {name: scenario.source(name) for name in scenario.differences(_preset(scenario))}
    not_fitted = [name for name, source in sources.items() if source not in (SET_BY_THE_USER, _fitted(data))]
    parts = {
        "name": data,
        "held": ",".join(scenario.observed.held if scenario.observed else not_fitted),
        "set": ",".join(name for name, source in sources.items() if source == SET_BY_THE_USER),
        "lacks": ",".join(group.key for group in lacking_groups(scenario)),
    }
    return {prefix + PREFIX + key: text for key, text in parts.items() if text}


def read_fit(scenario: Scenario, parts: Mapping[str, str]) -> Scenario:
    """`parts` have lost the prefix. Raises InputError at a name that the model does not know."""
    for key in parts.keys() - set(_KEYS):
        raise unknown_name("part of a fit", key, _KEYS)
    model, groups = load_model(scenario.model), {group.key: group for group in groups_of(scenario.model)}
    held, moved, lacks = ([name for name in parts.get(key, "").split(",") if name] for key in _KEYS[1:])
    for name in (*held, *moved):
        model.declaration(name)
    for key in set(lacks) - groups.keys():
        raise unknown_name("group", key, groups)
    if not (data := parts.get("name", "")[:MAX_NAME_LENGTH]):
        return scenario
    changed = [name for name in scenario.differences(_preset(scenario)) if name not in moved]
    # A witness with no value says that the survey had its group.
    had = Frozen[float | None]({group.witness: None for key, group in groups.items() if key not in lacks})
    return replace(
        scenario,
        sources=Frozen({**scenario.sources, **{name: HELD if name in held else _fitted(data) for name in changed}}),
        observed=Observed(data, (_FROM_A_LINK,), had, Frozen(), tuple(held)) if model.estimator else None,
        caveats=(_FROM_A_LINK,),
    )


def implied_parts(scenario: Scenario) -> dict[str, str]:
    """For a link from before version 4, which gives a fit away by its name, and what was held by not moving it."""
    if not scenario.name.startswith(_NAMED):
        return {}
    estimator, changed = load_model(scenario.model).estimator, scenario.differences(_preset(scenario))
    held = [name for name in (estimator.pins if estimator else ()) if name not in changed]
    lacks = [group.key for group in groups_of(scenario.model) if group.pins in held]
    return {"name": scenario.name.removeprefix(_NAMED), "held": ",".join(held), "lacks": ",".join(lacks)}


def _fitted(data: str) -> Source:
    return Source("fitted", f"to {data}")


def _preset(scenario: Scenario) -> Scenario:
    return shipped_preset(scenario.model, scenario.preset)
