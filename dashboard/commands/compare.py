"""`gaplab compare`."""

import argparse

from dashboard.commands import common
from dashboard.views.shared import effects
from engine.analysis.compare import Effect, compare
from engine.errors import InputError
from engine.scenarios.catalogue import card
from engine.scenarios.policies import shipped_policies


def add_arguments(parser: argparse.ArgumentParser) -> None:
    common.add_scenario_arguments(parser)
    common.add_policy_argument(parser)
    common.add_json_argument(parser)


def run(arguments: argparse.Namespace) -> None:
    preset, scenario = common.scenarios_from(arguments)
    named = {dosed.policy.key: dosed for dosed in (*preset.policies, *common.policies_from(arguments))}
    policies = list(named.values()) or [policy.at(1) for policy in shipped_policies(scenario.model).values()]
    if not policies:
        raise InputError(f"The {scenario.model} model has no policies of its own. Give one with --policy FILE.toml.")
    with common.progress_bar("Solving", delay=1) as progress:
        comparison = compare(scenario, policies, progress=progress)
    together = comparison.together
    if arguments.json:
        alone = {key: {"dose": dosed.dose, **_as_json(effect)} for key, (dosed, effect) in comparison.alone.items()}
        found = {"baseline": together.before.statistics, "policies": alone, "together": _as_json(together)}
        common.print_json(found | {"notes": [together.doubt, *together.after.notes]})
        return
    columns = effects.columns(comparison)
    rows = [["", "baseline", *(column.title for column in columns)]]
    for row in effects.rows(columns):
        rows.append([f"{row.label} ({row.unit})", row.before, *(cell.change for cell in row.cells)])
        if together.others:
            rows.append(["", "", *(f"{cell.range}{' ?' * cell.unsettled}" for cell in row.cells)])
    common.print_table(rows)
    print("", together.doubt + " A ? marks a direction that they disagree on." * bool(together.others), sep="\n")
    for column in columns:
        print(f"{column.title}: {effects.verdict(column.effect)}")
    for dosed, _ in comparison.alone.values():
        print(f"\n{dosed.policy.name}. {effects.about(dosed.policy)}")
    print("", *together.after.notes, card(scenario.model).caveat, sep="\n")


def _as_json(effect: Effect) -> dict[str, object]:
    before = effect.before.statistics
    changes = {name: effect.change_range(name) for name in before}
    levels = {name: ends and [(before[name] or 0) + end for end in ends] for name, ends in changes.items()}
    return {
        "statistics": effect.after.statistics,
        "range": levels if effect.others else None,
        "change": {name: effect.change(name) for name in before},
        "change_range": changes if effect.others else None,
        "unsettled": [name for name in before if effect.is_unsettled(name)],
    }
