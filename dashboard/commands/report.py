"""`gaplab report`."""

import argparse
from collections.abc import Callable
from pathlib import Path

from dashboard.commands import common
from engine.analysis.costs import is_priced, state_of
from engine.errors import InputError
from engine.scenarios.fits import starting_point


def add_arguments(parser: argparse.ArgumentParser) -> None:
    common.add_scenario_arguments(parser)
    common.add_policy_argument(parser)
    common.add_paid_for_argument(parser)
    parser.add_argument("--out", metavar="FILE.html|FILE.pptx", type=Path, required=True, help="a brief or a deck")


def run(arguments: argparse.Namespace) -> None:
    baseline, scenario = common.scenarios_from(arguments)
    if not arguments.set and not arguments.policy:
        baseline = starting_point(scenario)  # of a saved scenario
    if arguments.paid_for and state_of(scenario.model) and not is_priced(scenario):
        raise InputError("--paid-for pays for laws. Name one with --policy, and not by setting its lever.")
    kind = common.output_format(arguments.out, "html", "pptx", hint="For a PDF, print FILE.html from a browser.")

    # Slow to import, so only once the arguments are good.
    write: Callable[..., str | bytes]
    if kind == "pptx":
        from dashboard.export.deck.files import brief_slides as write
    else:
        from dashboard.export.brief import policy_brief as write

    with common.progress_bar("Solving") as progress:
        written = write(scenario, baseline, progress=progress, paid_for=arguments.paid_for)
    common.write_file(arguments.out, written)
