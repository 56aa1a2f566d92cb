"""Spain's presets, and the test over time."""

import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import engine
from engine.analysis.against_data import over_time
from engine.model import PRESETS
from engine.scenarios.files import scenario_from_bytes, shipped_preset
from engine.scenarios.solving import solve_scenario

YEARS = ("spain-2008", "spain-2019")


@pytest.mark.parametrize("name", YEARS)
def test_a_preset_credits_its_survey_and_repeats_its_warnings(name):
    result = engine.solve("economy", name)
    assert "Instituto Nacional de Estadística" in shipped_preset("economy", name).observed.notes[0]
    assert all(any(words in note for note in result.notes) for words in ("fewer than 10 workers", "self-employed"))
    assert result.declared["pay_women"].unit == "euros a month"


def test_the_docs_give_the_test_over_time_as_it_stands():
    text = (Path(__file__).parents[3] / "docs/models/economy.md").read_text("utf-8").replace("−", "-")
    changes = over_time("economy").changes
    for statistic, survey, error, model in changes:
        assert f"| {statistic.label} | {100 * survey:+.1f} ± {200 * error:.1f} | {100 * model:+.1f} |" in text
    assert [(change.is_missed, change.is_noise) for change in changes] == [
        (False, True), (False, True), (True, True), (True, False),
    ]  # fmt: skip
    assert over_time("budget") is None


@pytest.mark.slow
def test_the_script_gives_the_presets_again(shared_data, tmp_path):
    files = [shared_data(f"national_surveys/esudb{name}.csv.gz") for name in ("19r", "08p", "19p", "08r")]
    command = [sys.executable, PRESETS / "economy" / "spain.py", *files, "--out", tmp_path, "--samples", "0"]
    subprocess.run(command, check=True, capture_output=True)
    for name in YEARS:
        again, shipped = (
            scenario_from_bytes((tmp_path / "economy" / f"{name}.toml").read_bytes(), name),
            shipped_preset("economy", name),
        )
        assert (again.caveats, again.observed.statistics) == (
            shipped.caveats,
            pytest.approx(shipped.observed.statistics),
        )
        assert solve_scenario(again).statistics == pytest.approx(solve_scenario(shipped).statistics, rel=1e-3)
    written, kept = (
        tomllib.loads((folder / "over_time/economy.toml").read_text("utf-8")) for folder in (tmp_path, PRESETS)
    )
    assert written["given"] == kept["given"]
