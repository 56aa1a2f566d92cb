"""`gaplab calibrate economy`, and `engine.calibrate`."""

import json

import pandas as pd
import pytest

import engine
from dashboard.cli import main
from engine.models.economy.parameters import WEEKS
from tests.rosters import counted, direct, plain, population, silc
from tests.survey_rows import economy_frame


def fitted(capsys, *words):
    assert main(["calibrate", "economy", *map(str, words), "--bootstrap", "0", "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_the_national_survey_needs_no_option_and_gives_the_us_preset(capsys, shared_data):
    found, us = fitted(capsys, shared_data("acs2024_people.csv.gz")), engine.solve("economy").parameters
    data = {"earnings_ratio": 0.7423, "employment_mothers": 0.692, "top_job_share": 0.393, "marriage_sorting": 0.544}
    assert {name: found["moments"][name]["data"] for name in data} == pytest.approx(data, abs=5e-4)
    assert (found["rows_used"], found["rows_dropped"], found["warnings"]) == (747_254, 0, [])
    assert found["parameters"].pop("units") == "own"
    weeks = {name: found["parameters"].pop(name) for name in WEEKS}  # the survey's means, where the preset's are round
    assert (weeks["week_women_3"], weeks["week_men_3"]) == pytest.approx((39.508, 39.837), abs=1e-3)
    assert found["parameters"] == pytest.approx({name: us[name] for name in found["parameters"]}, rel=1e-5, abs=1e-3)


def test_a_saved_fit_solves_in_its_own_money_and_counts_the_rows_it_could_not_use(capsys, tmp_path):
    frame = economy_frame()
    frame.loc[frame.index[:30], "education"] = None
    frame.to_csv(tmp_path / "survey.csv", index=False)
    found = fitted(capsys, tmp_path / "survey.csv", "--set", "gamma=1", "--out", tmp_path / "ours.toml")
    assert (found["rows_used"], found["drop_reasons"]) == (len(frame) - 30, {"education unknown": 30})
    assert (found["parameters"]["gamma"], "gamma" in found["free"]) == (1, False)
    assert any("level 2 is 12" in note for note in found["notes"])
    kept = frame[30:]
    men = kept[(kept.sex == "M") & (kept.hours > 0)].earnings.mean()
    assert engine.solve("economy", tmp_path / "ours.toml").statistics.pay_men == pytest.approx(men, rel=0.01)


def test_python_fits_a_frame_and_the_fit_is_a_preset():
    frame = economy_frame().rename(columns={"earnings": "x1"}).assign(sex=lambda rows: (rows.sex == "F") + 1)
    with pytest.raises(engine.InputError, match=r"columns=\{'earnings'"):
        engine.calibrate("economy", frame)
    with pytest.raises(engine.InputError, match=r"reading=\{'women'"):
        engine.calibrate("economy", frame, columns={"earnings": "x1"})
    fit = engine.calibrate(
        "economy", frame, columns={"earnings": "x1"}, reading={"women": 2}, free=["psi"], bootstrap=0
    )
    assert (fit.free, fit.parameters.psi) == (("psi",), pytest.approx(0.81, abs=0.03))
    assert engine.solve("economy", fit.scenario).statistics.earnings_ratio == fit.moments["earnings_ratio"].model
    assert "<td" in fit._repr_html_()


def test_a_fit_of_another_model_that_leaves_its_sliders_points_to_economy():
    moments = pd.DataFrame({"moment": ["earnings_ratio", "hours_ratio"], "value": [0.74, 1.0]})
    fit = engine.calibrate("household", moments, bootstrap=0)
    assert any(warning.kind == "outside_slider" and "The economy model" in warning.text for warning in fit.warnings)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"model": "leave"}, "These can: household, economy"),
        ({"model": "budget"}, "use the economy model.* run presets/budget/estimate.py"),
        ({"data": [1, 2]}, "a file's path or a pandas data frame"),
        ({"reading": {"woman": 2}}, "Did you mean 'women'"),
        ({"targets": ["output"]}, "takes no targets"),
        ({"free": ["pay_unit"]}, "parameter that can be estimated"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    with pytest.raises(engine.InputError, match=message):
        engine.calibrate(**{"model": "economy", "data": economy_frame(500)} | arguments)


@pytest.mark.slow
def test_a_surveys_files_need_no_option_and_the_fit_reports_its_own_figures(capsys, tmp_path):
    people, paths = population(3000), [tmp_path / "p.csv", tmp_path / "r.csv"]
    for frame, path in zip(silc(people), paths, strict=True):
        frame.to_csv(path, index=False)
    recipe, scenario, expected = tmp_path / "recipe.toml", tmp_path / "fit.toml", direct(counted(people))
    found = fitted(capsys, *paths, "--save-recipe", recipe, "--out", scenario)
    own = {"earnings_ratio": "ratio", "hours_women": "hours", "employment_women": "women", "employment_men": "men"}
    for moment, figure in own.items():
        assert found["moments"][moment]["data"] == pytest.approx(expected[figure], rel=1e-5)
        assert found["moments"][moment]["model"] == pytest.approx(expected[figure], rel=0.02)
    assert [step["people"] for step in found["sample"]][:: len(found["sample"]) - 1] == [
        len(people),
        found["rows_used"],
    ]
    assert found["sample"][-1]["employment_women"] == pytest.approx(expected["women"])
    assert any("The self-employed and their" in note for note in engine.solve("economy", scenario).notes)
    again = engine.calibrate("economy", paths[::-1], reading={"recipe": recipe}, free=["psi"], bootstrap=0)
    assert [step._asdict() for step in again.sample] == found["sample"]
    for flag, target in (("--save-recipe", paths[1]), ("--out", recipe)):
        assert main(["calibrate", "economy", *map(str, paths), "--recipe", str(recipe), flag, str(target)]) == 2
        assert "would overwrite" in capsys.readouterr().err


@pytest.mark.slow
def test_hours_are_the_surveys_and_what_the_model_cannot_follow_is_said(capsys, tmp_path):
    frame = plain(counted(population(3000)))
    frame["hours"] = (frame.hours > 0) * frame.sex.map({"F": 35, "M": 44})
    frame["weight"] *= frame.couple.isna() * (frame.sex == "F") + 1
    frame.to_csv(tmp_path / "survey.csv", index=False)
    found = fitted(capsys, tmp_path / "survey.csv")
    for moment, hours in (("hours_women", 35), ("hours_men", 44)):
        assert (found["moments"][moment]["data"], found["moments"][moment]["model"]) == (
            hours,
            pytest.approx(hours, abs=0.2),
        )
    assert any(warning["kind"] == "wide_bands" and "20% less" in warning["text"] for warning in found["warnings"])
    assert any("Balancing the survey" in note and "Women in top jobs from" in note for note in found["notes"])
