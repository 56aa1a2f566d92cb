"""`gaplab compare`."""

import argparse

from dashboard.commands import common
from dashboard.views.shared import bills, effects, policy_words
from engine.analysis.compare import Comparison, compare, compare_kinds
from engine.analysis.compared import as_numbers, to_compare
from engine.scenarios.catalogue import card
from engine.scenarios.fits import unsupported, warnings_on
from engine.scenarios.scenario import Scenario


def add_arguments(parser: argparse.ArgumentParser) -> None:
    common.add_scenario_arguments(parser)
    common.add_policy_argument(parser)
    common.add_paid_for_argument(parser)
    common.add_json_argument(parser)


def run(arguments: argparse.Namespace) -> None:
    preset, scenario = common.scenarios_from(arguments)
    policies = to_compare(preset, common.policies_from(arguments))
    with common.progress_bar("Solving", delay=1) as progress:
        if arguments.json:
            found = vars(as_numbers(compare(scenario, policies, None, progress, arguments.paid_for)))
        else:
            found = compare_kinds(scenario, policies, arguments.paid_for, progress)
    if arguments.json:
        common.print_json(found)
        return
    marks = [unsupported(scenario, policy) for policy, _ in policies]
    if warnings := [*filter(None, marks), *warnings_on(scenario.with_policies(()))]:
        print(f"{scenario.name}.", *(f"Warning: {warning}" for warning in warnings), "", sep="\n")
    for kind, comparison in found.items():
        _print_kind(kind, comparison, scenario)
    notes = dict.fromkeys(note for comparison in found.values() for note in comparison.together.after.notes)
    print(*(note for note in notes if note not in warnings), card(scenario.model).caveat, sep="\n")


def _print_kind(kind: str, comparison: Comparison, scenario: Scenario) -> None:
    is_whole = len(comparison.package) == len(comparison.alone)
    columns = effects.columns(comparison, "All together" if is_whole else effects.together_title(comparison))
    together = comparison.together
    print(f"{policy_words.HEADINGS[kind]}. {policy_words.LEADS[kind]}\n")
    table = [["", "baseline", *(column.title for column in columns)]]
    gains = [
        row._replace(label=f"Gain: {row.label.lower()}") for rows in bills.gain_rows(columns).values() for row in rows
    ]
    for row in (*bills.rows(columns), *effects.rows(columns), *gains):
        table.append([f"{row.label} ({row.unit or '$ a year'})", row.before, *(cell.change for cell in row.cells)])
        if together.others:
            table.append(["", "", *(f"{cell.range}{' ?' * cell.unsettled}" for cell in row.cells)])
    common.print_table(table)
    marks = " A ? marks a direction that they disagree on." * bool(together.others)
    how = [bills.note(columns), f"Gains: {bills.gains_guide(together)} A couple goes by the wife's education."]
    print("", *(how if gains else ()), policy_words.doubt(together, kind) + marks, sep="\n")
    for column in columns:
        print(f"{column.title}: {effects.verdict(column.effect)}")
    for dosed, effect in comparison.alone.values():
        print(f"\n{dosed.policy.name}. {dosed.policy.stands_for}".rstrip())
        for heading, text in policy_words.facts(dosed, effect, scenario).items():
            print(f"  {heading}: {text}")
    print()
