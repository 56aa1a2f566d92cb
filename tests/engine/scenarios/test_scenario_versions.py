"""Scenario format 3, with its labelled arrays and its matrix, and the way to it from version 2."""

import tomllib
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import engine
from engine.model import PRESETS
from engine.scenarios import files
from engine.scenarios.catalogue import load_model
from engine.scenarios.files import scenario_from_bytes, scenario_to_toml, shipped_preset
from engine.scenarios.solving import solve_scenario
from engine.scenarios.survey_table import survey_from_table

SAVED = Path(__file__).parents[2] / "saved"
V2, V3, RESULTS = (
    (SAVED / f"{name}.toml").read_text("utf-8") for name in ("economy-fitted-v2", "scenario-v3", "results-v2")
)
EMPLOYMENT = ((0.8, 0.7, None), (0.81, 0.9, 0.93))


def read(text):
    return scenario_from_bytes(text.encode(), "mine.toml")


def pairs(correlations):
    return {frozenset((a, b)): r for a, row in correlations.items() for b, r in row.items() if r}


def test_a_whole_fit_of_version_2_opens_and_is_saved_as_version_3_with_nothing_lost():
    saved, opened = tomllib.loads(V2), read(V2)
    text = scenario_to_toml(opened)
    assert text.startswith("version = 3")
    assert text.count("\n") < V2.count("\n") / 4
    for scenario in (opened, read(text)):
        assert scenario.values == {**load_model("economy").added, **saved["parameters"]}
        assert scenario.doses == {"childcare": 0.5}
        assert (scenario.standard_errors, scenario.description) == (saved["standard_errors"], saved["description"])
        assert pairs(scenario.correlations) == pairs(saved["correlations"])
        survey, observed = saved["survey"], scenario.observed
        assert (observed.statistics, list(observed.notes)) == (survey["statistics"], survey["notes"])
        assert (observed.arrays.keys(), list(observed.held)) == (survey["arrays"].keys(), survey["held"])
        for name, values in survey["arrays"].items():
            np.testing.assert_array_equal(np.array(observed.arrays[name], dtype=float), values)
        released, statistics = tomllib.loads(RESULTS), solve_scenario(scenario).statistics
        assert {name: statistics[name] for name in released} == pytest.approx(released, rel=1e-9)


def test_a_version_3_scenario_opens_whole():
    scenario = read(V3)
    assert scenario.observed.arrays == {"employment_by_family": EMPLOYMENT}
    found = pairs(scenario.correlations)
    assert (found[frozenset(("theta", "psi"))], found[frozenset(("psi", "gamma"))]) == (0.3, -0.2)
    assert frozenset(("theta", "gamma")) not in found
    again = read(scenario_to_toml(scenario))
    assert (again.observed, pairs(again.correlations)) == (scenario.observed, found)


def test_arrays_are_read_by_their_labels_in_any_order():
    head = V3[: V3.index("[survey.axes]")]
    turned = """[survey.axes]
        gender = ["men", "women"]
        family = ["married with a young child", "single", "married"]
        [survey.arrays.employment_by_family]
        axes = ["family", "gender"]
        values = [[0.93, nan], [0.81, 0.8], [0.9, 0.7]]"""
    assert read(head + turned).observed == read(V3).observed


@pytest.mark.parametrize("text", [V2, V3], ids=["version 2", "version 3"])
def test_a_kind_of_family_that_the_model_gains_is_unknown_in_an_older_file(text):
    model, scenario = load_model("economy"), read(text)

    def with_a_fourth_kind(values):
        return {
            name: {
                axis: (labels[0], "new", *labels[1:]) if axis == "family" else labels for axis, labels in axes.items()
            }
            for name, axes in model.estimator.axes(values).items()
        }

    grown = replace(model, estimator=replace(model.estimator, axes=with_a_fourth_kind))
    observed = survey_from_table(tomllib.loads(text)["survey"], grown, scenario.values)
    before = scenario.observed.arrays.employment_by_family
    assert observed.arrays.employment_by_family == tuple((row[0], None, *row[1:]) for row in before)


def test_a_full_matrix_reads_as_its_triangle():
    full = V3.replace("[1.0],", "[1, 0.3, 0],").replace("[0.3, 1.0],", "[0.3, 1, -0.2],")
    assert read(full) == read(V3)


def test_two_values_for_one_pair_are_both_saved():
    scenario = replace(shipped_preset("hours"), correlations={"gamma": {"beta": 0.1}, "beta": {"gamma": 0.2}})
    assert read(scenario_to_toml(scenario)).correlations == scenario.correlations


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("[0.3, 1.0],", "", "line 16: .*a row for each of 3 names, not 2"),
        ("[0.3, 1.0]", "[1.3, 1.0]", "psi must be a row of 2 numbers from -1 to 1"),
        ("[0.3, 1.0]", "[0.3, 0.9]", "psi with itself must be 1"),
        ("[1.0],", "[1.0, 0.4, 0.0],", "two different correlations of theta and psi"),
        ('"psi", "gamma"]', '"psi", "psi"]', "name psi twice"),
        ('"psi", "gamma"]', '"psi", "gama"]', "Did you mean 'gamma'"),
        ("matrix =", "matrx =", "Did you mean 'matrix'"),
        ('"single"', '"singel"', "label of the survey's family 'singel'. Did you mean 'single'"),
        ('"single"', '"married"', "the label 'married' twice"),
        ('gender = ["women", "men"]', "", "must list the labels of gender"),
        ('axes = ["gender", "family"]', 'axes = ["gender"]', 'needs axes = ."gender", "family"'),
        ("0.7, nan", "0.7", "needs a list of 3"),
        ("0.7, nan", '0.7, "none"', "needs a number"),
        ("arrays.employment_by_family", "arrays.employment_by_famly", "Did you mean 'employment_by_family'"),
        ("earnings_ratio = 0.7", 'earnings_ratio = "many"', "needs a number"),
    ],
)
def test_a_broken_matrix_or_survey_is_refused_with_the_cause(old, new, message):
    with pytest.raises(engine.InputError, match=message):
        read(V3.replace(old, new))


@pytest.mark.parametrize("preset", ["us", "utah"])
def test_a_preset_that_lacks_a_value_is_refused_by_name(preset, tmp_path, monkeypatch):
    (tmp_path / "economy").mkdir()
    text = (PRESETS / "economy" / f"{preset}.toml").read_text("utf-8")
    (tmp_path / "economy" / f"{preset}.toml").write_text(text.replace("\nkappa = ", "\n# ", 1), "utf-8")
    monkeypatch.setattr(files, "PRESETS", tmp_path)
    with pytest.raises(engine.InputError, match=rf"{preset}.toml, line 8: .* lacks a value for kappa"):
        files._load_shipped.__wrapped__("economy", preset)
