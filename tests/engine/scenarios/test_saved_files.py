"""Scenarios and lessons: the formats that users keep."""

from pathlib import Path

import pytest

import engine
from dashboard.lessons.slides import slide_of
from dashboard.tabs.lessons import chart_keys
from engine.scenarios import lessons
from engine.scenarios.catalogue import load_model
from engine.scenarios.files import scenario_from_bytes, scenario_to_toml, shipped_preset
from engine.scenarios.solving import solve_scenario

SAVED = Path(__file__).parents[2] / "saved"
SCENARIO, LESSON = ((SAVED / f"{kind}-v1.toml").read_text("utf-8") for kind in ("scenario", "lesson"))
PRESETS = [(model, preset) for model in engine.model_names() for preset in engine.preset_names(model)]


def read_scenario(content):
    return scenario_from_bytes(content, "mine.toml")


def read_lesson(content):
    return lessons.lesson_from_bytes(content, "mine.toml", chart_keys)


def test_a_version_1_scenario_opens_whole():
    scenario = read_scenario(SCENARIO.encode())
    assert (scenario.model, scenario.preset, scenario.name) == ("hours", "1980", "Côte d'Azur, “high γ”")
    assert scenario.description == "Two lines\nof notes."
    assert scenario.differences(shipped_preset("hours", "1980")).keys() == {"gamma", "psi_f", "n_skills"}
    assert (scenario.values.gamma, scenario.source("gamma")) == (1.25, ("fitted", "to a survey"))
    assert scenario.standard_errors == {"gamma": 0.1, "psi_f": 0.05}
    assert scenario.correlations == {"gamma": {"psi_f": -0.4}}
    assert engine.solve("hours", SAVED / "scenario-v1.toml") is solve_scenario(scenario)


def test_a_version_1_lesson_opens_whole():
    first, second = read_lesson(LESSON.encode()).steps
    assert (first.before.values.gamma, first.after.values.gamma, first.play) == (0.1, 0.9, "gamma")
    assert (second.after.values, second.charts) == (shipped_preset("hours").values, ("hours", "matching_women"))
    assert (first.compared, second.compared) == ("in “United States, 1980”", "in “United States, 2015”")
    assert read_lesson(LESSON.replace('preset = "2015"', "").encode()).steps[1].before.name == "At the end of step 1"
    text = lessons.fill_in(first.text, solve_scenario(first.before), solve_scenario(first.after))
    assert text == "γ goes from 0.1 to 0.9; {braces} and {0.__class__} stay."


@pytest.mark.parametrize(("model", "preset"), PRESETS)
def test_every_preset_has_a_source_for_each_value_and_survives_saving(model, preset):
    scenario = shipped_preset(model, preset)
    again = read_scenario(scenario_to_toml(scenario).encode())
    assert scenario.sources.keys() == load_model(model).declared.keys()
    assert again == scenario


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize(
    ("read", "text"), [(read_scenario, SCENARIO), (read_lesson, LESSON)], ids=["scenario", "lesson"]
)
def test_files_load_the_same_however_they_were_saved(read, text, encoding, line_end):
    assert read(text.replace("\n", line_end).encode(encoding)) == read(text.encode())


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("gamma = 1.25", "gamma = 1,25", "not valid TOML.*line 9"),
        ("gamma = 1.25", "gamma = 99", "line 9: gamma must be between"),
        ("gamma = 1.25", "gamma = nan", "line 9: gamma must be a number"),
        ("beta = 0.2", "betta = 0.2", "line 12: .*Did you mean 'beta'"),
        ("version = 1", "version = 5", "line 2: .*versions up to 4, not 5"),
        ("version = 1", "", "'version = 4' is missing"),
        ('"hours"', '"huors"', "line 3: .*Did you mean 'hours'"),
        ('"1980"', '"../../pyproject"', "line 4: Unknown hours preset"),
        ("[parameters]", "[parameter]", "line 8: .*Did you mean 'parameters'"),
        ("gamma = 0.1", "gamma = -1", "line 29: the standard error"),
        ('"fitted"', '"guessed"', "line 26: the source of psi_f"),
        ("-0.4", "7", "line 32: the correlations"),
        ("Côte", "x" * 300, "line 5: the name is longer"),
        ("Côte", "x" * 300_000, "larger than the limit of 256 KB"),
    ],
    ids=lambda text: text[:20],
)
def test_a_broken_scenario_is_refused_with_its_line(old, new, message):
    with pytest.raises(engine.InputError, match=message):
        read_scenario(SCENARIO.replace(old, new).encode())


def test_a_legacy_code_page_is_refused_rather_than_guessed():
    with pytest.raises(engine.InputError, match=r"line 5: .*Save the file as UTF-8"):
        read_scenario(SCENARIO.encode("cp1252", "ignore"))


def test_a_scenario_of_another_model_is_refused():
    with pytest.raises(engine.InputError, match="a scenario of hours, not of household"):
        engine.solve("household", SAVED / "scenario-v1.toml")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("gamma = 0.9", "gamma = 9", "line 11: gamma must be between"),
        ("{after.gamma}", "{after.gama}", "line 10: .*Did you mean 'gamma'"),
        ('"falls"', '"down"', "line 16: the answer must be one of"),
        ('answer = "falls"', "", "line 8: 'answer' is missing"),
        ('"matching_women"', '"matching_woman"', "line 22: .*Did you mean 'matching_women'"),
        ('"matching_women"', '"hours", "hours"', "line 22: a step shows one or two charts"),
        ('title = "Later"', 'titel = "Later"', "line 21: .*Did you mean 'title'"),
        ('title = "Later"', "title = 5", "line 21: 'title' must be text"),
        ('play = "gamma"', 'compared = " "', "line 13: 'compared' takes 1 to 60 characters"),
        ('play = "gamma"', 'play = "speed"', "line 13: Unknown hours parameter"),
    ],
)
def test_a_broken_lesson_is_refused_with_its_line(old, new, message):
    with pytest.raises(engine.InputError, match=message):
        read_lesson(LESSON.replace(old, new).encode())


@pytest.mark.parametrize("key", lessons.shipped_titles())
def test_each_lesson_calls_right_what_the_model_gives(key):
    steps = lessons.shipped_lesson(key, chart_keys).steps
    assert any(step.question for step in steps)
    for step in steps:
        before, after = solve_scenario(step.before), solve_scenario(step.after)
        if step.question:
            assert lessons.model_answer(step.statistic, before, after) == step.answer, step.title
        text = " ".join(slide_of(step))
        assert "{" not in text
        assert "n/a" not in text


def test_every_model_has_a_lesson():
    assert {lessons.shipped_lesson(key, chart_keys).model for key in lessons.shipped_titles()} == set(
        engine.model_names()
    )
