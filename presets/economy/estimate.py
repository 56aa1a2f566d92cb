"""Write this folder's presets, their tables and their alternatives: `python presets/economy/estimate.py FILE`.

FILE holds people from the American Community Survey, in the columns that docs/models/economy.md lists.
"""

import sys
from functools import partial
from typing import Any

import pandas as pd
import tomli_w

from engine.analysis.fit.from_people import bootstrap, with_spread
from engine.model import PRESETS
from engine.models.economy import MODEL, cells, survey
from engine.models.economy.estimation import ASSUMED, minimise
from engine.models.economy.misses import Elasticities
from engine.models.economy.observed import observe
from engine.models.economy.pins import PINS
from engine.models.economy.shipped_tables import read_tables, write_tables
from engine.models.economy.types import US_EDUCATION
from engine.models.shared.shipped import tables
from engine.parallel.executor import LocalExecutor
from engine.result import Frozen
from engine.scenarios.files import scenario_to_toml
from engine.scenarios.scenario import Scenario, Source
from engine.surveyed import Estimate, Observed, People

INPUTS = tables("economy")
REFITS = 200


def main(path: str) -> None:
    frame = pd.read_csv(path, dtype={"state": "string"})
    chosen = {name: entry[0] for name, entry in INPUTS["chosen"].items()}
    us = _write_preset("us", frame, INPUTS["start"] | chosen, tuple(PINS))
    for preset in ("utah", "massachusetts"):
        state = frame[frame.state.fillna("").str.lower() == preset]
        _write_preset(preset, state, us, tuple(name for name in PINS if name != "rho"))
    _write_alternatives(us)


def _write_preset(preset: str, frame: pd.DataFrame, start: dict[str, Any], free: tuple[str, ...]) -> dict[str, Any]:
    about, rows = INPUTS["presets"][preset], cells.place(_people(frame), preset)
    write_tables(preset, cells.tabulate(rows), f"{about['name']}: {len(frame):,} people. {INPUTS['credit']}")
    shipped = read_tables(preset)
    found = _rounded(minimise(shipped, start, free).values)
    values = start | found
    statistics, arrays, _ = observe(shipped, cells.head_counts(rows))
    held = tuple(name for name in PINS if name not in free)
    notes = (f"{len(frame):,} people. {INPUTS['credit']}", *INPUTS["notes"])
    observed = Observed(f"American Community Survey 2024, {about['place']}", notes, statistics, arrays, held)
    refit = partial(survey.refit, values, free)
    estimate = Estimate(found, free, observed, {}, (), partial(cells.tabulate, rows), refit)
    draws, note = bootstrap(estimate, REFITS, LocalExecutor())
    print(preset, *note, file=sys.stderr)
    stuck = [name for name in free if min(abs(values[name] - end) for end in MODEL.quantity(name).bounds) < 1e-3]
    sources = {name: Source("chosen", entry[1]) for name, entry in INPUTS["chosen"].items()}
    sources |= {name: Source("fitted", "to the survey" + ", and at its limit" * (name in stuck)) for name in found}
    sources |= dict.fromkeys(held, Source("fitted", "to the whole US, since one state pins it too weakly"))
    ordered = Frozen({name: values[name] for name in MODEL.declared})
    scenario = Scenario("economy", "us", about["name"], ordered, about["description"], sources, observed=observed)
    spread = with_spread(scenario, [{name: draw[name] for name in draw if name not in stuck} for draw in draws])
    _write(f"economy/{preset}.toml", scenario_to_toml(spread))
    return values


def _write_alternatives(us: dict[str, Any]) -> None:
    alternatives = []
    for pair in INPUTS["other_elasticities"]:
        best = minimise(read_tables("us"), us, tuple(PINS), Elasticities(*pair))
        print(pair, f"minimum {best.size:.3f}", file=sys.stderr)
        moved = {name: value for name, value in _rounded(best.values).items() if value != us[name]}
        label = "Employment responds by {:.2f}%, hours by {:.2f}%".format(*pair)
        alternatives.append({"name": label, "parameters": moved})
    method = (
        f"The estimates assume that 1% more pay raises employment by {ASSUMED.employment:.2f}% and hours by "
        f"{ASSUMED.hours:.2f}%. Each alternative estimates the model again under another such pair."
    )
    file = {"preset": "us", "varies": "how strongly work responds to pay", "method": method}
    _write("alternatives/economy.toml", tomli_w.dumps(file | {"alternatives": alternatives}))


def _people(frame: pd.DataFrame) -> People:
    hours, earnings, weight = (frame[name].to_numpy(float) for name in ("hours", "earnings", "weight"))
    return People(
        (frame.sex == "F").to_numpy(), hours, earnings, weight, pd.factorize(frame.occupation, sort=True)[0],
        frame.education.to_numpy() - 1, US_EDUCATION, pd.factorize(frame.couple)[0], frame.young_child.to_numpy(bool),
    )  # fmt: skip


def _rounded(values: dict[str, float]) -> dict[str, float]:
    return {name: float(f"{value:.6g}") for name, value in values.items()}


def _write(name: str, text: str) -> None:
    (PRESETS / name).parent.mkdir(exist_ok=True)
    (PRESETS / name).write_text(f"# Written by presets/economy/estimate.py.\n{text}", "utf-8")


if __name__ == "__main__":
    main(sys.argv[1])
