"""`gaplab calibrate`."""

import argparse
import sys
from functools import partial
from pathlib import Path

from dashboard.commands import common, survey_file
from engine.analysis.fit import Calibration, default_free, default_targets, fit
from engine.analysis.fit.plans import plan
from engine.declarations import show_number
from engine.errors import InputError, quoted
from engine.scenarios.catalogue import calibratable_models, card, load_model
from engine.scenarios.files import scenario_to_toml
from engine.scenarios.scenario import Scenario
from engine.survey import Moments, moments_from
from engine.survey.moments import RESAMPLES


def add_arguments(parser: argparse.ArgumentParser) -> None:
    common.add_scenario_arguments(parser, calibratable_models())
    parser.add_argument(
        "data", metavar="DATA", type=Path, help="a survey or a table: a person, a couple or a moment a row"
    )
    parser.add_argument("--free", metavar="NAME,...", action="append", help="the parameters to fit")
    parser.add_argument("--target", metavar="NAME,...", action="append", help="the moments to fit")
    parser.add_argument("--bootstrap", metavar="N", type=int, help="samples for standard errors; 0 for none")
    parser.add_argument("--out", metavar="FILE.toml", type=Path, help="save the result as a scenario")
    common.add_json_argument(parser)
    common.add_scheduler_argument(parser)
    survey_file.add_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    plan(arguments.model)
    _, scenario = common.scenarios_from(arguments)
    if arguments.out:
        common.check_writable(arguments.out)
        if arguments.out.exists() and arguments.data.exists() and arguments.out.samefile(arguments.data):
            raise InputError(f"--out would overwrite the data in {arguments.data}.")
    resamples = RESAMPLES if arguments.bootstrap is None else arguments.bootstrap
    moments = survey_file.read(arguments, partial(moments_from, resamples=resamples))
    targets = _names(arguments.target) if arguments.target else default_targets(scenario.model, moments)
    if arguments.free:
        free = _names(arguments.free)
    else:
        held = common.assignments(arguments.set, "--set", "NAME=VALUE")
        free = [name for name in default_free(scenario.model, targets) if name not in held]
    with common.executor_from(arguments) as executor, common.progress_bar("Fitting", delay=0.5) as progress:
        fitted = fit(scenario, moments, free, targets, arguments.bootstrap, executor, progress)
    if arguments.json:
        common.print_json(_as_json(moments, fitted))
    else:
        _print_report(scenario, moments, fitted)
    sys.stdout.flush()
    for warning in fitted.warnings:
        print(f"Warning: {warning.text}", file=sys.stderr)
    if arguments.out:
        common.write_file(arguments.out, scenario_to_toml(fitted.scenario))


def _names(words: list[str]) -> list[str]:
    return [name.strip() for word in words for name in word.split(",") if name.strip()]


def _as_json(moments: Moments, fitted: Calibration) -> dict[str, object]:
    scenario = fitted.scenario
    return {
        "model": scenario.model,
        "parameters": scenario.values,
        "free": fitted.free,
        "standard_errors": {name: scenario.standard_errors.get(name) for name in fitted.free},
        "moments": {name: compared._asdict() for name, compared in fitted.moments.items()},
        "other_moments": {name: compared._asdict() for name, compared in fitted.other_moments.items()},
        "columns": moments.roles,
        "rows_used": moments.rows_used,
        "rows_dropped": moments.rows_dropped,
        "drop_reasons": moments.dropped,
        "warnings": [warning._asdict() for warning in fitted.warnings],
        "notes": [*moments.notes, *fitted.notes],
    }


def _print_report(start: Scenario, moments: Moments, fitted: Calibration) -> None:
    scenario, declared = fitted.scenario, load_model(start.model).declared
    print(f"{start.model}: {start.name}, fitted to {moments.name}\n")
    print("Columns:", ", ".join(f"{role} = {quoted(header)}" for role, header in moments.roles.items()))
    print(f"Rows of {moments.layout}: {moments.rows_used:,} used, {moments.rows_dropped:,} dropped")
    for reason, count in moments.dropped.items():
        print(f"  {count:,} {reason}")
    print()
    rows = [("moment", "data", "std. error", "model", "")]
    for remark, compared in (("", fitted.moments), ("not fitted", fitted.other_moments)):
        for name, (data, model, error) in compared.items():
            rows.append((name, show_number(data, ".4f"), show_number(error, ".4f"), show_number(model, ".4f"), remark))
    common.print_table(rows)
    print()
    rows = [("parameter", "start", "estimate", "std. error", "")]
    for name in fitted.free:
        before, after = (show_number(own.values[name], ".4g") for own in (start, scenario))
        rows.append((name, before, after, show_number(scenario.standard_errors.get(name), ".2g"), declared[name].label))
    common.print_table(rows)
    print("", *moments.notes, *fitted.notes, card(start.model).caveat, sep="\n")
