"""`gaplab best`."""

import argparse

from dashboard.commands import common
from dashboard.typed_numbers import read_budget
from dashboard.views.shared import bills
from engine.analysis.best_package import Best, Package, best_package, priced_laws
from engine.analysis.costs import state_of
from engine.errors import InputError
from engine.scenarios.catalogue import card
from engine.scenarios.policies import resolve_policy, shipped_policies


def add_arguments(parser: argparse.ArgumentParser) -> None:
    common.add_scenario_arguments(parser)
    parser.add_argument("--budget", metavar="BILLIONS", required=True, help="dollars a year, after people respond")
    parser.add_argument("--aim", metavar="STATISTIC", help="what to raise; by default women's employment")
    text = "a law to choose from, by name or TOML file; may repeat; by default all of the model's"
    parser.add_argument("--law", metavar="NAME", action="append", default=[], help=text)
    common.add_json_argument(parser)


def run(arguments: argparse.Namespace) -> None:
    budget = read_budget(arguments.budget)
    _, scenario = common.scenarios_from(arguments)
    aim = arguments.aim or state_of(scenario.model).aims[0]
    named = [resolve_policy(scenario.model, name) for name in arguments.law]
    if len({law.key for law in named}) < len(named):
        raise InputError("--law names the same law twice.")
    laws = named or priced_laws(scenario, shipped_policies(scenario.model).values())
    with common.progress_bar("Searching", delay=1) as progress:
        best = best_package(scenario, laws, aim, budget, progress)
    if not arguments.json:
        print(*bills.best_words(best), card(scenario.model).caveat, sep="\n\n")
        return
    rivals = [
        {"chosen": _as_json(best, chosen), "best": other and _as_json(best, other)} for chosen, other in best.rivals
    ]
    common.print_json(
        {"aim": aim, "budget": best.budget, **_as_json(best, best.package), "holds": best.holds, "alternatives": rivals}
    )


def _as_json(best: Best, package: Package) -> dict[str, object]:
    doses = {law.key: dose for law, dose in zip(best.laws, package.doses, strict=True)}
    return {"doses": doses, "cost": package.cost, "change": package.gain}
