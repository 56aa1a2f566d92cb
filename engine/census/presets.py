"""Writes a model's tables, presets and alternative calibrations. presets/MODEL/estimate.py calls it."""

import argparse
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import tomli_w

from engine.analysis.fit.from_people import bootstrap, with_spread
from engine.census.people import Sample
from engine.errors import InputError, SolverError
from engine.model import PRESETS, Model
from engine.models.economy import cells
from engine.models.economy.estimation import minimise, refit
from engine.models.economy.method import Method
from engine.models.economy.misses import Elasticities
from engine.models.economy.observed import observe
from engine.models.economy.shipped_tables import read_tables, write_tables
from engine.models.shared.shipped import tables
from engine.parallel.executor import LocalExecutor
from engine.result import Frozen
from engine.scenarios.catalogue import load_model
from engine.scenarios.files import scenario_to_toml
from engine.scenarios.fits import is_at_bound
from engine.scenarios.scenario import Scenario, Source
from engine.surveyed import Estimate, Observed

SAMPLES = 200


class Survey(NamedTuple):
    sample: Sample
    place: str  # follows the survey's name, as in "without California and Texas"


def main(
    method: Method,
    read: Callable[[Sequence[Path]], Mapping[str, Survey]],
) -> None:
    """`read` gives each preset's people, the whole country's first."""
    parser = argparse.ArgumentParser(
        description=f"Estimate the presets of {method.model} on the Census Bureau's files."
    )
    parser.add_argument("files", metavar="FILE", type=Path, nargs="+", help="person files: .csv, .zip or .parquet")
    parser.add_argument(
        "--out", type=Path, default=PRESETS, help="where to write; by default over gaplab's own presets"
    )
    parser.add_argument("--samples", type=int, default=SAMPLES, help="bootstrap samples, for the standard errors")
    arguments = parser.parse_args()
    try:
        Writer(method, arguments.out, arguments.samples).write(read(arguments.files))
    except (InputError, SolverError) as error:
        parser.exit(2, f"{error}\n")


@dataclass(frozen=True)
class Writer:
    method: Method
    folder: Path
    samples: int

    def write(self, surveys: Mapping[str, Survey]) -> None:
        """A state starts from the country's estimates, and holds ρ."""
        (country, survey), *states = surveys.items()
        chosen = {name: entry[0] for name, entry in self._inputs["chosen"].items()}
        estimates = self._write_preset(country, survey, self._inputs["start"] | chosen, country)
        for preset, survey in states:
            self._write_preset(preset, survey, estimates, country)
        self.write_alternatives(country, estimates)

    def write_alternatives(self, preset: str, estimates: Mapping[str, Any]) -> None:
        shipped, alternatives = read_tables(self.method, preset, self.folder), []
        for other in self._inputs["alternatives"]["cases"]:
            elasticities = Elasticities(*other.get("elasticities", self.method.elasticities))
            best = minimise(self.method, shipped, {**estimates, **other.get("set", {})}, self._free, elasticities)
            _tell(f"{other['name']}: minimum {best.size:.4f}{'' if best.settled else ', not settled'}")
            found = other.get("set", {}) | _rounded(best.values)
            moved = {name: value for name, value in found.items() if value != estimates[name]}
            alternatives.append({"name": other["name"], "parameters": moved})
        words = {key: self._inputs["alternatives"][key] for key in ("varies", "method")}
        file = {"preset": preset, **words, "alternatives": alternatives}
        self._write(f"alternatives/{self.method.model}.toml", tomli_w.dumps(file))

    def _write_preset(self, preset: str, survey: Survey, start: Mapping[str, Any], country: str) -> dict[str, Any]:
        method, inputs, about = self.method, self._inputs, self._inputs["presets"][preset]
        held = () if preset == country else ("rho",)
        free = tuple(name for name in self._free if name not in held)
        rows = cells.place(survey.sample.people, preset, method.families, survey.sample.parent)
        if not all(rows.coverage):
            raise InputError(f"The people of {about['name']} must include singles, couples, parents and the jobless.")
        counted, tabulate = f"{rows.weight.size:,} people", partial(cells.tabulate, rows, pay_unit=method.pay_unit)
        write_tables(method, preset, tabulate(), f"{about['name']}: {counted}. {inputs['credit']}", self.folder)
        shipped = read_tables(method, preset, self.folder)
        best = minimise(method, shipped, start, free)
        _tell(f"{about['name']}: {counted}, minimum {best.size:.5f}{'' if best.settled else ', not settled'}")
        found = _rounded(best.values)
        values = {**start, **found}
        statistics, arrays, _ = observe(method.described(shipped), method.outputs, shipped, cells.head_counts(rows))
        notes = (f"{counted}. {inputs['credit']}", *inputs["notes"])
        observed = Observed(f"American Community Survey 2024, {survey.place}", notes, statistics, arrays, held)
        estimate = Estimate(found, free, observed, {}, (), tabulate, partial(refit, method, values, free))
        draws, note = bootstrap(estimate, self.samples, LocalExecutor())
        _tell(" ".join(note))
        stuck = [name for name in free if is_at_bound(self._model, name, values[name])]
        sources = {name: Source("chosen", entry[1]) for name, entry in inputs["chosen"].items()}
        sources |= {name: Source("fitted", "to the survey" + ", and at its limit" * (name in stuck)) for name in found}
        sources |= {name: Source("fitted", text) for name, text in inputs["fitted"].items()}
        sources |= dict.fromkeys(held, Source("fitted", "to the whole US, since one state pins it too weakly"))
        ordered = Frozen({name: values[name] for name in self._model.declared})
        description = about["description"].format(people=counted, place=survey.place)
        scenario = Scenario(method.model, country, about["name"], ordered, description, sources, observed=observed)
        spread = with_spread(scenario, [{name: draw[name] for name in draw if name not in stuck} for draw in draws])
        self._write(f"{method.model}/{preset}.toml", scenario_to_toml(spread))
        return values

    @property
    def _inputs(self) -> dict[str, Any]:
        return tables(self.method.model)

    @property
    def _model(self) -> Model:
        return load_model(self.method.model)

    @property
    def _free(self) -> tuple[str, ...]:
        return tuple(self._model.estimator.pins) if self._model.estimator else ()

    def _write(self, name: str, text: str) -> None:
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_text(f"# Written by presets/{self.method.model}/estimate.py.\n{text}", "utf-8")
        _tell(f"Wrote {self.folder / name}")


def _rounded(values: Mapping[str, float]) -> dict[str, float]:
    return {name: float(f"{value:.6g}") for name, value in values.items()}


def _tell(text: str) -> None:
    if text:
        print(text, file=sys.stderr, flush=True)
