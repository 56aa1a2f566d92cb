"""`gaplab explain`."""

import argparse

from dashboard.commands import common
from engine.analysis.decompose import explain_change
from engine.errors import InputError
from engine.scenarios.catalogue import load_model
from engine.scenarios.fits import warnings_on


def add_arguments(parser: argparse.ArgumentParser) -> None:
    common.add_scenario_arguments(parser)
    common.add_policy_argument(parser)
    common.add_json_argument(parser)


def run(arguments: argparse.Namespace) -> None:
    baseline, scenario = common.scenarios_from(arguments)
    if not arguments.set and not arguments.policy:
        raise InputError("There is no change to explain. Give at least one --set NAME=VALUE or --policy NAME.")
    with common.progress_bar("Solving") as progress:
        explanation = explain_change(scenario, baseline, progress=progress)
    groups = {cause: names for cause, names in explanation.causes.items() if names != (cause,)}
    notes = (*warnings_on(scenario), *explanation.notes)
    if arguments.json:
        common.print_json(
            {
                "baseline": explanation.baseline,
                "scenario": explanation.scenario,
                "contributions": explanation.contributions,
                "groups": groups,
                "notes": notes,
            }
        )
        return
    rows = [["statistic", "baseline", *explanation.causes, "scenario"]]
    for name, statistic in load_model(scenario.model).statistics.items():
        parts = map(statistic.show_change, explanation.contributions[name].values())
        rows.append(
            [name, statistic.show(explanation.baseline[name]), *parts, statistic.show(explanation.scenario[name])]
        )
    common.print_table(rows)
    for line in (*notes, *(f"{group}: {', '.join(names)}" for group, names in groups.items())):
        print(line)
