"""`gaplab solve`."""

import argparse

from dashboard.commands import common
from engine.scenarios.catalogue import card
from engine.scenarios.fits import caveats_of
from engine.scenarios.solving import solve_scenario


def add_arguments(parser: argparse.ArgumentParser) -> None:
    common.add_scenario_arguments(parser)
    common.add_policy_argument(parser)
    common.add_json_argument(parser)


def run(arguments: argparse.Namespace) -> None:
    preset, scenario = common.scenarios_from(arguments)
    result = solve_scenario(scenario)
    if arguments.json:
        common.print_json(
            {
                "model": result.model,
                "parameters": result.parameters,
                "policies": scenario.doses,
                "statistics": result.statistics,
                "diagnostics": result.diagnostics._asdict(),
                "notes": result.notes,
                "caveats": caveats_of(scenario),
            }
        )
        return
    changes = "".join(f", {name} = {value}" for name, (_, value) in scenario.differences(preset).items())
    changes += "".join(f", {key} at {dose:.0%}" for key, dose in scenario.doses.items())
    print(f"{result.model}: {preset.name}{changes}\n")
    declared = result.declared
    common.print_table(
        [(name, s.show(result.statistics[name]), f"{s.label} ({s.unit})") for name, s in declared.items()]
    )
    _, residual, iterations = result.diagnostics
    print(f"\nConverged in {iterations} iterations, residual {residual:.1e}.")
    print(*result.notes, card(result.model).caveat, sep="\n")
