"""Write Spain's presets and the test over time: `python presets/economy/spain.py P R P R`.

The files are of INE's Encuesta de Condiciones de Vida: for 2008 and for 2019, the adults' (P) and everybody's (R).
"""

import argparse
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import tomli_w

from engine.analysis.fit.calibrating import fit_data, reader_for
from engine.errors import InputError, SolverError
from engine.model import PRESETS
from engine.models.economy import cells
from engine.models.economy.method import described
from engine.models.economy.types import EU_EDUCATION, LEVELS
from engine.result import Frozen
from engine.scenarios.files import scenario_to_toml, shipped_preset
from engine.scenarios.scenario import Scenario, Source
from engine.survey import Options, Sample
from engine.survey.guarded import read_file
from engine.survey.recipes.files import shipped_recipes
from engine.surveyed import People

YEARS, SAMPLES = (2008, 2019), 200
CREDIT = "Computed by gaplab from the microdata of Spain's Instituto Nacional de Estadística (INE), www.ine.es."
COUNTED = "Singles aged 25 to 54, and couples of a woman and a man, married or not, whose mean age is 25 to 54."
TESTED = ("earnings_ratio", "employment_mothers", "employment_women", "employment_men")
GIVEN = (*(f"{gender}_{rank}" for gender in ("women", "men") for rank in range(1, LEVELS + 1)), "child_share")
HEADING = "# Written by presets/economy/spain.py.\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", metavar="FILE", type=Path, nargs=4)
    parser.add_argument("--out", type=Path, default=PRESETS, help="by default over gaplab's own presets")
    parser.add_argument("--samples", type=int, default=SAMPLES, help="bootstrap samples, for the standard errors")
    arguments = parser.parse_args()
    try:
        errors = {}
        for year in YEARS:
            sample = _read([path for path in arguments.files if _edition(path) == (year, "ES")], year)
            preset = _fitted(sample, year, arguments.samples)
            _write(arguments.out / "economy" / f"spain-{year}.toml", scenario_to_toml(preset))
            errors[f"spain-{year}"] = _standard_errors(sample, arguments.samples)
    except (InputError, SolverError, OSError) as error:
        parser.exit(2, f"{error}\n")
    earlier, later = errors
    words = "each sex's education and the share of couples with a young child"
    test = {"earlier": earlier, "later": later, "given": GIVEN, "given_in_words": words, "standard_errors": errors}
    _write(arguments.out / "over_time" / "economy.toml", tomli_w.dumps(test))


def _edition(path: Path) -> tuple[object, ...]:
    """The year and the country, which every file has first."""
    return tuple(pd.read_csv(path, nrows=1).iloc[0, :2])


def _read(paths: Sequence[Path], year: int) -> Sample:
    if len(paths) != 2:
        raise InputError(f"Two of the files must be Spain's of {year}.")
    recipe = shipped_recipes()["eu-silc"]
    sample = read_file(paths, "", "", reader_for("economy", {}, Options(), recipe), recipe=recipe)
    if not isinstance(sample, Sample) or sample.education_levels != EU_EDUCATION or sample.young_child is None:
        raise InputError(f"The files of {year} must have all five levels of education, and the children.")
    return sample


def _fitted(sample: Sample, year: int, samples: int) -> Scenario:
    survey, start = f"Living Conditions Survey {year} of Spain's INE", shipped_preset("economy")
    fit = fit_data(start, replace(sample, name=survey), refits=samples)
    scenario, people = fit.scenario, f"{fit.sample[-1].people:,} people"
    assert scenario.observed
    values = {
        name: float(f"{value:.6g}") if isinstance(value, float) else value for name, value in scenario.values.items()
    }
    sources = {
        name: Source("fitted", "to the survey") for name, source in scenario.sources.items() if survey in source.detail
    }
    sources |= {name: start.source(name) for name in ("sigma", "sigma_hours", "units")}
    sources["rho"] = Source("chosen", "the US estimate, since one survey of this size pins it too weakly")
    pay = "Pay is gross, for a month of the year before the survey."
    told = [note for note in scenario.observed.notes if not note.startswith(("Education:", "Held,"))]
    return replace(
        scenario,
        name=f"Spain, {year}",
        description=f"Estimated on {people} of working age, read by the recipe for EU-SILC.",
        values=Frozen(values | {"units": "eu"}),
        sources=Frozen({**scenario.sources, **sources}),
        observed=replace(scenario.observed, notes=(f"{people}. {CREDIT}", COUNTED, pay, *told)),
    )


def _standard_errors(sample: Sample, samples: int) -> dict[str, float]:
    """Of the survey's own figures, from resamples in which couples stay whole."""
    rows = cells.place(People(*(getattr(sample, name) for name in People._fields)), sample.name)
    drawn = [described(cells.as_surveyed(cells.resampled(rows, seed))) for seed in range(max(samples, 2))]
    return {name: float(f"{np.std([figures[name] for figures in drawn], ddof=1):.3g}") for name in TESTED}


def _write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(HEADING + text, "utf-8")
    print(f"Wrote {path}")


if __name__ == "__main__":
    main()
