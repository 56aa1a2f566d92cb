"""`gaplab sweep`."""

import argparse
import csv
import io
import itertools
import math
import sys
from pathlib import Path

import numpy as np

from dashboard.commands import common
from dashboard.typed_numbers import plain_number
from engine.analysis.sweep import Sweep, check_grid_size, checked_axes, sweep_scenario
from engine.declarations import Quantity
from engine.errors import InputError, SolverError, quoted
from engine.model import Model
from engine.scenarios.catalogue import load_model

_FORM = "NAME=LO:HI:N"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    common.add_scenario_arguments(parser)
    common.add_policy_argument(parser)
    parser.add_argument(
        "--vary", metavar=_FORM, action="append", required=True, help="N evenly spaced values; once or twice"
    )
    parser.add_argument("--out", metavar="FILE.csv", type=Path, help="default: standard output")
    common.add_scheduler_argument(parser)


def run(arguments: argparse.Namespace) -> None:
    _, scenario = common.scenarios_from(arguments)
    model = load_model(scenario.model)
    ranges = common.assignments(arguments.vary, "--vary", _FORM)
    vary = checked_axes(scenario, {name: _grid(model, name, text) for name, text in ranges.items()})
    if arguments.out:
        common.output_format(arguments.out, "csv")
    with common.executor_from(arguments) as executor, common.progress_bar("Solving") as progress:
        swept = sweep_scenario(scenario, vary, executor, progress)
    if arguments.out:
        common.write_file(arguments.out, _as_csv(swept))
    else:
        sys.stdout.write(_as_csv(swept))
    if swept.failures:
        points = math.prod(map(len, vary.values()))
        message = f"{len(swept.failures)} of {points} points failed; the error column says why."
        if len(swept.failures) == points:
            raise SolverError(message)
        print(message, file=sys.stderr)


def _grid(model: Model, name: str, text: str) -> list[float]:
    declaration = model.declaration(name)
    if not isinstance(declaration, Quantity):
        raise InputError(f"{name} is not a number, so it has no range to sweep; use --set.")
    parts = [part.strip() for part in text.split(":")]
    if len(parts) != 3 or not parts[2].isdecimal() or float(parts[2]) < 1:
        raise InputError(f"--vary takes {_FORM} with N a whole number from 1 up, not {quoted(text)}.")
    points = int(min(float(parts[2]), sys.maxsize))
    check_grid_size([points])
    low, high = (declaration.check(plain_number(end, name)) for end in parts[:2])
    values = np.linspace(low, high, points)
    return [float(f"{value:.14g}") for value in values]  # 0.3, not 0.30000000000000004


def _as_csv(swept: Sweep) -> str:
    axes = next(iter(swept.statistics.values())).coords
    columns = [array.values.ravel().tolist() for array in swept.statistics.values()]
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow([*axes, *swept.statistics, "error"])
    for point, *values in zip(itertools.product(*axes.values()), *columns, strict=True):
        writer.writerow([*point, *("" if math.isnan(v) else v for v in values), swept.failures.get(point, "")])
    return text.getvalue()
