"""`engine.compare`: a comparison of policies as plain numbers, which are also the JSON of `gaplab compare`."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from html import escape
from typing import TYPE_CHECKING, Any

from engine.analysis import compare as comparing
from engine.analysis.compare import Comparison, Effect
from engine.errors import InputError
from engine.result import Frozen
from engine.scenarios.files import PresetRef, resolve_scenario
from engine.scenarios.policies import PolicyRefs, resolve_policies, shipped_policies
from engine.scenarios.policy import Dosed
from engine.scenarios.scenario import Scenario

if TYPE_CHECKING:
    import pandas as pd

_COSTS = ("before_response", "after_response", "for_each_woman")


@dataclass(frozen=True)
class Compared:
    """docs/policies.md lists the keys of each policy's entry, and of `together`."""

    baseline: Mapping[str, float | None]
    policies: Frozen[Frozen[Any]]
    together: Frozen[Any]
    notes: tuple[str, ...]
    caveats: tuple[str, ...] = ()  # of a fit; they are among the notes too

    def to_pandas(self) -> "pd.DataFrame":
        """A row for each policy, under its kind: its dose, its costs, and the change in each statistic."""
        import pandas as pd

        rows = {
            (entry.kind, key): {"dose": entry.dose}
            | {f"cost_{name}": cost for name, cost in (entry.cost or {}).items()}
            | ({} if entry.levy is None else {"levy": entry.levy})
            | entry.change
            for key, entry in self.policies.items()
        }
        return (
            pd.DataFrame.from_dict(rows, "index", float)
            .rename_axis(["kind", "policy"])
            .sort_index(level=0, sort_remaining=False)
        )

    def _repr_html_(self) -> str:
        return self.to_pandas().to_html(float_format="{:.4g}".format) + "".join(
            f"<p>{escape(note)}</p>" for note in self.notes
        )


def compare(
    model: str, preset: PresetRef = None, *, policies: PolicyRefs = None, paid_for: bool = False, **parameters: object
) -> Compared:
    """Each policy alone, and all together, against the same assumptions with none. By default, all of the model's.

    With `paid_for`, each law comes with the flat levy on pay that restores the state's revenue.
    """
    scenario = resolve_scenario(model, preset, None, parameters)
    chosen = to_compare(scenario, resolve_policies(model, policies))
    return as_numbers(comparing.compare(scenario, chosen, paid_for=bool(paid_for)))


def to_compare(scenario: Scenario, named: Sequence[Dosed]) -> list[Dosed]:
    """The scenario's policies and the named ones, or with none, all that the model has."""
    chosen = list({dosed.policy.key: dosed for dosed in (*scenario.policies, *named)}.values())
    chosen = chosen or [policy.at(1) for policy in shipped_policies(scenario.model).values()]
    if not chosen:
        raise InputError(f"The {scenario.model} model has no policies of its own. Give one with --policy FILE.toml.")
    return chosen


def as_numbers(comparison: Comparison) -> Compared:
    together = comparison.together
    alone = {
        key: Frozen({"dose": dosed.dose, "kind": dosed.policy.kind, **_entry(effect)})
        for key, (dosed, effect) in comparison.alone.items()
    }
    notes = [together.doubt, *together.after.notes]
    if len({dosed.policy.kind for dosed in comparison.package}) > 1:
        notes.append("Together, the laws act in a world where the what-ifs hold. Its costs are the laws' alone.")
    return Compared(together.before.statistics, Frozen(alone), _entry(together), tuple(notes), comparison.caveats)


def _entry(effect: Effect) -> Frozen[Any]:
    before = effect.before.statistics
    changes = {name: effect.change_range(name) for name in before}
    levels = {name: ends and [(before[name] or 0) + end for end in ends] for name, ends in changes.items()}
    return Frozen(
        statistics=effect.after.statistics,
        range=levels if effect.others else None,
        change=Frozen({name: effect.change(name) for name in before}),
        change_range=changes if effect.others else None,
        unsettled=[name for name in before if effect.is_unsettled(name)],
        unsupported=" ".join(effect.unsupported) or None,
        **_bill(effect),
    )


def _bill(effect: Effect) -> dict[str, Any]:
    """Each of the four, and its range, is None for a policy with no cost."""
    names = ("cost", "levy", "jobs", "gains")
    if not effect.bills:
        return dict.fromkeys(key for name in names for key in (name, f"{name}_range"))

    def ends(item: str) -> list[float | None] | None:
        found = effect.billed_range(item)
        return None if found is None else [_finite(end) for end in found]

    ours, gains, gain_ranges = effect.bills[0], dict[str, Any](), dict[str, Any]()
    for by, (change, band) in effect.family_gains().items():
        (groups,) = change.coords.values()
        gains[by] = dict(zip(groups, map(_finite, change.values.tolist()), strict=True))
        gain_ranges[by] = band and {group: [_finite(end[at]) for end in band] for at, group in enumerate(groups)}
    found = {
        "cost": (Frozen({name: getattr(ours, name) for name in _COSTS}), {name: ends(name) for name in _COSTS}),
        "levy": (ours.levy, ends("levy")),
        "jobs": (Frozen(women=ours.women, men=ours.men), {"women": ends("women"), "men": ends("men")}),
        "gains": (gains, gain_ranges),
    }
    ranges = {f"{name}_range": spread if effect.others else None for name, (_, spread) in found.items()}
    return {name: value for name, (value, _) in found.items()} | ranges


def _finite(number: float) -> float | None:
    return float(number) if math.isfinite(number) else None
