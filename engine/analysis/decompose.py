"""Why a result changed: Shapley values over the parameters that differ from the baseline."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from engine.analysis.sweep import Statistics, column, statistics_at
from engine.errors import InputError
from engine.parallel.executor import Executor, LocalExecutor, Progress, no_progress
from engine.result import Array
from engine.scenarios.catalogue import load_model
from engine.scenarios.files import PresetRef, resolve_preset, resolve_scenario
from engine.scenarios.policies import PolicyRefs
from engine.scenarios.policy import Policy
from engine.scenarios.scenario import Scenario
from engine.scenarios.solving import solve_scenario

if TYPE_CHECKING:
    import pandas as pd

EXACT_LIMIT = {False: 10, True: 6}  # parameters, by whether the model is slow; n of them take 2^n solves


@dataclass(frozen=True)
class Explanation:
    baseline: Statistics
    scenario: Statistics
    causes: Mapping[str, tuple[str, ...]]  # a parameter's or group's name → the parameters that it moves
    contributions: Mapping[str, Mapping[str, float | None]]  # statistic → cause → its part of the change
    notes: tuple[str, ...]
    policies: Mapping[str, str]  # the causes that are policies → their plain names
    laws: tuple[str, ...] = ()  # those of them that are laws, and not what-ifs

    def to_pandas(self) -> "pd.DataFrame":
        """A row for each statistic: the baseline, each cause's part, and the scenario."""
        import pandas as pd

        rows = {
            name: {"baseline": self.baseline[name], **parts, "scenario": self.scenario[name]}
            for name, parts in self.contributions.items()
        }
        return pd.DataFrame.from_dict(rows, "index", float).rename_axis("statistic")

    def _repr_html_(self) -> str:
        return self.to_pandas().to_html(float_format="{:.4g}".format) + "".join(f"<p>{n}</p>" for n in self.notes)


def explain(
    model: str = "household", preset: PresetRef = None, *, policies: PolicyRefs = None, **parameters: object
) -> Explanation:
    """Split the change that these parameters and policies make to a preset among them."""
    if not parameters and policies in (None, [], (), {}):
        raise InputError("There is no change to explain. Give at least one parameter or policy, as in rho=-2.")
    baseline = resolve_preset(model, preset)
    return explain_change(resolve_scenario(model, baseline, policies, parameters), baseline)


def explain_change(
    scenario: Scenario, baseline: Scenario, executor: Executor | None = None, progress: Progress = no_progress
) -> Explanation:
    """Each statistic's contributions sum to its change. They are None where the change is undefined."""
    before, after = solve_scenario(baseline).statistics, solve_scenario(scenario).statistics
    groups, policies = _causes(scenario, baseline), _policy_causes(scenario, baseline)
    causes = groups | {cause: tuple(policy.moves) for cause, policy in policies.items()}
    mixes = [{cause for bit, cause in enumerate(causes) if mix >> bit & 1} for mix in range(2 ** len(causes))]
    outcomes = (executor or LocalExecutor()).map(partial(_mixed, scenario, baseline, groups, policies), mixes, progress)
    contributions, has_gaps = {}, False
    for statistic in after:
        worth = column(outcomes, statistic)
        if after[statistic] is None:  # the mixes start from the baseline, whose survey may have what this one lacks
            worth[-1] = np.nan
        has_gaps |= bool(np.isnan(worth).any() and np.isfinite(worth[[0, -1]]).all())
        shares = shapley_values(worth).tolist()
        contributions[statistic] = {c: None if math.isnan(s) else s for c, s in zip(causes, shares, strict=True)}
    notes = []
    if any(len(names) > 1 for names in groups.values()):
        limit = EXACT_LIMIT[load_model(scenario.model).slow]
        notes.append(f"More than {limit} parameters differ, so they are moved in groups.")
    if has_gaps:
        notes.append("Some mixes of old and new settings have no result; orders that pass through them are left out.")
    names = {cause: policy.name for cause, policy in policies.items()}
    laws = tuple(cause for cause, policy in policies.items() if policy.is_law)
    return Explanation(before, after, causes, contributions, tuple(notes), names, laws)


def shapley_values(worth: Array) -> Array:
    """Each player's gain, averaged over the orders of joining. `worth` (2^n,) is indexed by bit mask.

    Orders that meet a NaN are left out, so the values still sum to the total; NaN if every order does.
    """
    players = worth.size.bit_length() - 1
    defined = np.isfinite(worth)
    ways_in, ways_out = _count_paths(defined), _count_paths(defined[::-1])[::-1]
    if ways_in[-1] == 0:
        return np.full(players, np.nan)
    masks, known = np.arange(worth.size), np.nan_to_num(worth)
    values = np.empty(players)
    for player in range(players):
        without = masks[masks >> player & 1 == 0]
        joined = without | 1 << player
        values[player] = (ways_in[without] * ways_out[joined]) @ (known[joined] - known[without])
    return values / ways_in[-1]


def _count_paths(defined: np.ndarray) -> Array:
    """For each coalition, the orders of forming it that pass through defined coalitions only."""
    ways = [float(defined[0])]
    for mask in range(1, defined.size):
        earlier = (ways[mask ^ 1 << bit] for bit in range(mask.bit_length()) if mask >> bit & 1)
        ways.append(sum(earlier) if defined[mask] else 0.0)
    return np.array(ways)


def _mixed(
    scenario: Scenario,
    baseline: Scenario,
    groups: Mapping[str, tuple[str, ...]],
    policies: Mapping[str, Policy],
    mix: set[str],
) -> Statistics:
    """With the causes in `mix` as in the scenario, and the rest as in the baseline."""
    taken = {policy.key for cause, policy in policies.items() if cause in mix}
    ours = [dosed for dosed in scenario.policies if dosed.policy.key in taken]
    theirs = [dosed for dosed in baseline.policies if dosed.policy.key not in taken]
    changes = {name: scenario.values[name] for cause, names in groups.items() if cause in mix for name in names}
    return statistics_at(baseline.with_policies([*ours, *theirs]), changes)


def _policy_causes(scenario: Scenario, baseline: Scenario) -> dict[str, Policy]:
    changed = {dosed.policy.key: dosed.policy for dosed in scenario.policy_differences(baseline)}
    return {key + " (policy)" * (key in scenario.differences(baseline)): policy for key, policy in changed.items()}


def _causes(scenario: Scenario, baseline: Scenario) -> dict[str, tuple[str, ...]]:
    model, changed = load_model(scenario.model), scenario.differences(baseline)
    if len(changed) + len(_policy_causes(scenario, baseline)) <= EXACT_LIMIT[model.slow]:
        return {name: (name,) for name in changed}
    groups: dict[str, list[str]] = {}
    for name in changed:
        groups.setdefault(model.declared[name].group, []).append(name)
    return {group if len(names) > 1 else names[0]: tuple(names) for group, names in groups.items()}
