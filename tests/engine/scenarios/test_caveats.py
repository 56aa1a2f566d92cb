"""Scenario format 4: a fit's caveats stay with it."""

from dataclasses import replace
from pathlib import Path

import pytest

import engine
from engine.scenarios.files import resolve_scenario, scenario_from_bytes, scenario_to_toml, shipped_preset

SAVED = Path(__file__).parents[2] / "saved"
V4 = (SAVED / "scenario-v4.toml").read_text("utf-8")
CAVEATS = (
    "The fit is poor: wage_ratio is 0.81 against 0.9 in the data.",
    "Workers with no reported pay were reweighted.",
)


def read(text):
    return scenario_from_bytes(text.encode(), "mine.toml")


def test_a_version_4_scenario_opens_whole_and_keeps_its_caveats_through_moves_and_saving():
    opened = read(V4)
    assert (opened.caveats, opened.values["theta"]) == (CAVEATS, 0.9)
    text = scenario_to_toml(resolve_scenario("household", opened, ["childcare"], {"theta": 0.7}))
    assert text.startswith("version = 4")
    assert read(text).caveats == CAVEATS


def test_a_scenario_without_caveats_is_saved_in_an_older_version():
    assert scenario_to_toml(replace(read(V4), caveats=())).startswith("version = 1")


def test_caveats_do_not_pass_to_another_survey():
    warned = replace(shipped_preset("economy"), caveats=CAVEATS)
    assert warned.changed({"theta": 0.9}).caveats == CAVEATS
    assert warned.changed({"units": "own"}).caveats == ()


@pytest.mark.parametrize("written", ['"One sentence."', "[1]", '[""]'])
def test_caveats_that_are_not_a_list_of_sentences_are_refused(written):
    with pytest.raises(engine.InputError, match=r"line 3: .*caveats"):
        read(f'version = 4\nmodel = "hours"\ncaveats = {written}')
