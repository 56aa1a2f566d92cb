"""Files and links that the first release wrote still give the numbers that it gave for them."""

import tomllib
from pathlib import Path
from urllib.parse import parse_qsl

import pytest

import engine
from dashboard.session.links import read_link
from engine.scenarios.solving import solve_scenario

SAVED = Path(__file__).parent / "saved"
RELEASED = tomllib.loads((SAVED / "results-v1.toml").read_text("utf-8"))


def assert_same(result, released):
    assert {name: result.statistics[name] for name in released} == pytest.approx(released, rel=1e-7)


@pytest.mark.parametrize("name", RELEASED["files"])
def test_a_saved_file_gives_its_numbers(name):
    assert_same(engine.solve("marriage", SAVED / name), RELEASED["files"][name])


@pytest.mark.parametrize("saved", RELEASED["links"], ids=lambda saved: saved["query"].split("&")[1])
def test_a_link_gives_its_numbers_and_those_of_its_baseline(saved):
    link = read_link(dict(parse_qsl(saved["query"])))
    assert link.ignored == ()
    assert_same(solve_scenario(link.scenario), saved["scenario"])
    assert_same(solve_scenario(link.baseline), saved["baseline"])


def test_a_typed_link_follows_its_preset():
    values = read_link({"model": "marriage", "preset": "1990-96", "psi": "0.9"}).scenario.values
    assert (values.skills, values.full_time) == ("1990-96", "from_40")
