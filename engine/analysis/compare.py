"""What policies and other changes do, and how much of that rests on the calibration (docs/policies.md)."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from engine.analysis.costs import Bill, bill, is_priced, state_of
from engine.analysis.incomes import income_changes, with_pay_per_person
from engine.declarations import Quantity, Value
from engine.errors import InputError, SolverError
from engine.parallel.executor import Progress, no_progress
from engine.result import Array, Labelled, Result
from engine.scenarios.alternatives import alternatives_for, shipped_alternatives
from engine.scenarios.catalogue import card, load_model
from engine.scenarios.fits import caveats_of, is_withheld, unsupported
from engine.scenarios.policy import LAW, WHAT_IF, Dosed
from engine.scenarios.scenario import MAX_POLICIES, Scenario
from engine.scenarios.solving import solve_scenario

_USUAL = ("pay_women", "pay_men", "employment_women", "employment_men", "hours_women", "hours_men", "output")


class Gains(NamedTuple):
    change: Labelled
    band: tuple[Array, Array] | None  # over the calibrations


@dataclass(frozen=True)
class Effect:
    before: Result
    after: Result
    others: Sequence[tuple[Result, Result]]  # the same pair under each alternative calibration that has an answer
    unsolved: int = 0  # alternatives that have none
    bills: Sequence[Bill] = ()  # for laws with a cost: this calibration's, then the alternatives'
    unsupported: Sequence[str] = ()  # a sentence for each of its policies that a fit's data do not support

    @property
    def is_withheld(self) -> bool:
        """Whether a policy acts through a group that the survey lacks, so that there is no figure at all."""
        return bool(self.unsupported) and all(value is None for value in self.after.statistics.values())

    def with_pay_per_person(self) -> "Effect":
        """Its results gain that ratio, where the model does not report it."""
        (before, after), *others = (tuple(map(with_pay_per_person, pair)) for pair in (self.pair, *self.others))
        return replace(self, before=before, after=after, others=[(old, new) for old, new in others])

    @property
    def pair(self) -> tuple[Result, Result]:
        return self.before, self.after

    def billed_range(self, item: str) -> tuple[float, float] | None:
        """Of one number of the bill, over the calibrations. Where some lack it, its upper end is infinite."""
        found = [getattr(each, item) for each in self.bills]
        known = [number for number in found if number is not None]
        return (min(known), max(known) if known == found else np.inf) if len(found) > 1 and known else None

    def family_gains(self) -> dict[str, Gains]:
        """In dollars a year, by each grouping, for laws with a cost."""
        return self._with_ranges([each.gains for each in self.bills]) if self.bills else {}

    def change(self, name: str) -> float | None:
        return change_between(self.before, self.after, name)

    def change_range(self, name: str) -> tuple[float, float] | None:
        """Over this calibration and the alternatives; None if there are none."""
        central, others = self.change(name), [change_between(*pair, name) for pair in self.others]
        known = [change for change in others if change is not None]
        return (min(central, *known), max(central, *known)) if known and central is not None else None

    def is_unsettled(self, name: str) -> bool:
        """Whether calibrations disagree on the direction, by amounts large enough to print."""
        ends, shown = self.change_range(name), self.after.declared[name].show_change
        return ends is not None and ends[0] < 0 < ends[1] and shown(0) not in map(shown, ends)

    def gains(self) -> dict[str, Gains]:
        """Who gains, by each grouping that the model has."""
        return self._with_ranges([income_changes(*pair) for pair in [(self.before, self.after), *self.others]])

    def _with_ranges(self, versions: Sequence[Mapping[str, Labelled]]) -> dict[str, Gains]:
        """The first calibration's gains, with the least and the most over all of them."""
        spreads = {by: np.array([each[by].values for each in versions]) for by in versions[0]}
        return {
            by: Gains(versions[0][by], (all_.min(0), all_.max(0)) if self.others else None)
            for by, all_ in spreads.items()
        }

    @property
    def doubt(self) -> str:
        """What the ranges are, or that there are none."""
        unsolved = f" {self.unsolved} more had no answer." if self.unsolved else ""
        if not self.others:
            return f"This scenario has no alternative calibrations, so no range can be given.{unsolved}"
        return (
            f"Ranges take in {len(self.others)} other versions of the model, which differ in {self.varies}.{unsolved}"
        )

    @property
    def varies(self) -> str:
        return shipped_alternatives(self.after.model).varies


@dataclass(frozen=True)
class Comparison:
    alone: Mapping[str, tuple[Dosed, Effect]]  # by the policy's key
    together: Effect
    package: Sequence[Dosed] = ()  # the policies that are together
    caveats: tuple[str, ...] = ()  # of the fit on which they are compared


def compare(
    scenario: Scenario,
    policies: Sequence[Dosed],
    together: Sequence[Dosed] | None = None,
    progress: Progress = no_progress,
    paid_for: bool = False,
) -> Comparison:
    """Each policy alone on the scenario's assumptions, and those in `together`, by default all, at once."""
    package = tuple(policies if together is None else together)
    effects = _effects(scenario, [*((dosed,) for dosed in policies), package], paid_for, progress)
    return Comparison(_by_key(policies, effects), effects[-1], package, caveats_of(scenario))


def compare_kinds(
    scenario: Scenario, policies: Sequence[Dosed], paid_for: bool = False, progress: Progress = no_progress
) -> dict[str, Comparison]:
    """Laws and what-ifs apart.

    Together are those of the kind that the scenario has on, or if not several, all whose effect can be given.
    """
    kinds = {kind: [dosed for dosed in policies if dosed.policy.kind == kind] for kind in (LAW, WHAT_IF)}
    on = {kind: [dosed for dosed in scenario.policies if dosed.policy.kind == kind] for kind in kinds}
    given = {kind: [dosed for dosed in kinds[kind] if not is_withheld(scenario, dosed.policy)] for kind in kinds}
    usual = {kind: (given[kind] or kinds[kind])[:MAX_POLICIES] for kind in kinds}
    packages = {kind: on[kind] if len(on[kind]) > 1 else usual[kind] for kind in kinds if kinds[kind]}
    effects = _effects(scenario, [*([dosed] for dosed in policies), *packages.values()], paid_for, progress)
    alone, caveats = _by_key(policies, effects), caveats_of(scenario)
    return {
        kind: Comparison({key: pair for key, pair in alone.items() if pair[0] in kinds[kind]}, effect, package, caveats)
        for (kind, package), effect in zip(packages.items(), effects[len(policies) :], strict=True)
    }


def effect_of(scenario: Scenario, baseline: Scenario, progress: Progress = no_progress) -> Effect:
    """Under an alternative, each slider makes the same move from its other starting value."""
    return _over_calibrations(scenario, baseline, lambda case: ((), solve_scenario(case)), progress)


def _effects(
    scenario: Scenario, packages: Sequence[Sequence[Dosed]], paid_for: bool, progress: Progress
) -> list[Effect]:
    if paid_for:
        state_of(scenario.model)
    baseline, effects = scenario.with_policies(()), list[Effect]()

    def billed(case: Scenario) -> tuple[tuple[Bill, ...], Result]:
        if not is_priced(case):
            return (), solve_scenario(case)
        found, result = bill(case, paid_for)
        return (found,), result

    def part(done: int, total: int) -> None:
        progress(len(effects) * total + done, len(packages) * total)

    for package in packages:
        effects.append(_over_calibrations(baseline.with_policies(package), baseline, billed, part))
    return effects


def _over_calibrations(
    scenario: Scenario,
    baseline: Scenario,
    solve: Callable[[Scenario], tuple[tuple[Bill, ...], Result]],
    progress: Progress,
) -> Effect:
    alternatives, others = alternatives_for(baseline) if alternatives_for(scenario) else [], []
    before, (bills, after) = solve_scenario(baseline), solve(scenario)
    for done, changes in enumerate(alternatives):
        progress(done, len(alternatives))
        moved = {name: _same_move(scenario, baseline, name, value) for name, value in changes.items()}
        try:
            old, (more_bills, new) = solve_scenario(baseline.changed(changes)), solve(scenario.changed(moved))
        except (InputError, SolverError):
            continue
        others.append((old, new))
        bills += more_bills
    progress(1, 1)
    marks = [mark for policy, _ in scenario.policies if (mark := unsupported(scenario, policy))]
    return Effect(before, after, others, len(alternatives) - len(others), bills, marks)


def _by_key(policies: Sequence[Dosed], effects: Sequence[Effect]) -> dict[str, tuple[Dosed, Effect]]:
    return {dosed.policy.key: (dosed, effect) for dosed, effect in zip(policies, effects, strict=False)}


def compared_statistics(model: str) -> list[str]:
    """The gap first, then pay, employment, hours and output, unless the model's card lists its own."""
    statistics = load_model(model).statistics
    usual = [next(iter(statistics)), *(name for name in _USUAL if name in statistics)]
    return list(card(model).compared) or (usual if len(usual) > 2 else list(statistics)[:6])


def _same_move(scenario: Scenario, baseline: Scenario, name: str, start: Value) -> Value:
    declaration, now, before = load_model(scenario.model).declared[name], scenario.values[name], baseline.values[name]
    if now == before or not isinstance(declaration, Quantity):
        return start if now == before else now
    return min(max(start + now - before, declaration.bounds[0]), declaration.bounds[1])


def change_between(before: Result, after: Result, name: str) -> float | None:
    """None if either is undefined, or if they are in different money."""
    old, new = before.statistics[name], after.statistics[name]
    return None if old is None or new is None or before.declared[name].unit != after.declared[name].unit else new - old
