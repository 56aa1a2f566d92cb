"""The groups of people that a survey may lack, from presets/groups/."""

import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from engine.model import PRESETS
from engine.scenarios.scenario import Scenario


@dataclass(frozen=True)
class Group:
    key: str
    lacking: str  # completes "The survey …"
    unknown: str  # completes "no figure is given for …"
    witness: str  # a statistic that only a survey with the group has
    pins: str  # a parameter that a fit holds without the group
    within: str = ""  # a wider group, whose absence says it all
    parameters: Sequence[str] = ()  # those that act only through the group
    statistics: Sequence[str] = ()
    arrays: Sequence[str] = ()
    families: Sequence[str] = ()  # labels on any array's axis "family"


@cache
def groups_of(model: str) -> tuple[Group, ...]:
    return tuple(Group(key, **table) for key, table in _read(model).get("groups", {}).items())


def entangled_with(model: str, parameter: str) -> str:
    """The parameter from which a fit can hardly tell this one, if there is any."""
    return _read(model).get("entangled", {}).get(parameter, "")


def lacking_groups(scenario: Scenario) -> list[Group]:
    if (survey := scenario.observed) is None or not survey.held:
        return []
    groups = groups_of(scenario.model)
    lacking = {group.key for group in groups if group.pins in survey.held and group.witness not in survey.statistics}
    return [group for group in groups if group.key in lacking and group.within not in lacking]


@cache
def _read(model: str) -> dict[str, Any]:
    path = PRESETS / "groups" / f"{model}.toml"
    return tomllib.loads(path.read_text("utf-8")) if path.exists() else {}
