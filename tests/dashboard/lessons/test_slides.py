"""What every shipped lesson shows, and a teacher's folder."""

import re

import pytest

from dashboard.charts.scales import extent, fit
from dashboard.charts.spec import Heatmap
from dashboard.cli import main
from dashboard.lessons import shelf
from dashboard.lessons.scales import LessonScales
from dashboard.lessons.slides import slide_of
from dashboard.views.shared import headline
from dashboard.views.shared.cards import card_of
from dashboard.views.spec import load_view
from engine.scenarios.files import shipped_preset
from engine.scenarios.lessons import shipped_titles
from engine.scenarios.solving import solve_scenario
from tests.driving import ROOT

SAVED = (ROOT / "tests" / "saved" / "lesson-v1.toml").read_text("utf-8")


def cards(lesson, step, scenario):
    results = solve_scenario(scenario), solve_scenario(step.before)
    return {key: card_of(load_view(lesson.model).charts[key], *results) for key in step.charts}


@pytest.mark.parametrize("key", shipped_titles())
def test_every_headline_names_what_is_compared_and_every_symbol_is_introduced(key):
    lesson, said = shelf.find(key), ""
    for step in lesson.steps:
        pair = step.after, step.before
        named = headline.sentence(*pair, *map(solve_scenario, pair), step.compared)
        is_as_shipped = step.after.key == shipped_preset(lesson.model, step.after.preset).key
        assert named.startswith("In a supposed") == ("would" in named) == (not is_as_shipped)
        assert "baseline" not in named
        assert (step.compared in named) == (step.after.key != step.before.key)
        said += " ".join(slide_of(step))
    for symbol in set(re.findall(r"[α-ω]ᶠ?", said)):
        first = re.search(f"{symbol}(?!ᶠ)", said)
        assert said[: first.start()].endswith(("called ", ", ")), symbol


@pytest.mark.parametrize("key", sorted(shipped_titles().keys() - {"more-graduates"}))  # whose last step is slow
def test_each_chart_has_one_scale_through_its_lesson(key):
    lesson, seen = shelf.find(key), {}
    scales = LessonScales(lesson)
    for step in lesson.steps:
        for scenario in (step.before, step.after) if step.question else (step.after,):
            drawn = cards(lesson, step, scenario)
            for chart, limits in scales.limits(drawn).items():
                assert seen.setdefault(chart, limits) == limits
                if isinstance(drawing := drawn[chart].drawing, Heatmap):
                    assert extent([limits, drawing.values]) == limits


def test_the_held_scale_is_the_most_unequal_steps_and_widens_only_for_a_slider_moved_beyond_it():
    lesson = shelf.find("greedy-jobs")
    scales, step, key = LessonScales(lesson), lesson.steps[2], "matching_difference"
    held = scales.limits(cards(lesson, step, lesson.steps[0].after))[key]
    assert held == fit(cards(lesson, step, step.after)[key].drawing)
    assert scales.limits(cards(lesson, step, step.after.changed({"psi_f": 3.5})))[key][1] > held[1]


def test_a_teachers_folder_comes_first_and_may_replace_a_shipped_lesson(tmp_path, monkeypatch):
    monkeypatch.setattr(shelf, "_folder", {})
    for name, text in {"week 1.TOML": SAVED, "greedy-jobs.toml": SAVED, "._week 1.toml": "\0", "notes.txt": ""}.items():
        (tmp_path / name).write_text(text, "utf-8")
    shelf.offer_folder(tmp_path)
    assert list(shelf.titles())[:2] == ["greedy-jobs", "week 1"]
    assert (len(shelf.titles()), shelf.find("greedy-jobs").title) == (len(shipped_titles()) + 1, "<b>Ma leçon</b>")


def test_serve_refuses_a_folder_that_is_missing_empty_or_has_a_broken_lesson(tmp_path, capsys):
    def refusal(folder):
        assert main(["serve", "--no-show", "--lessons", str(folder)]) == 2
        return capsys.readouterr().err

    assert "Cannot read the folder of lessons" in refusal(tmp_path / "none")
    assert "has no .toml file" in refusal(tmp_path)
    (tmp_path / "mine.toml").write_text(SAVED.replace("gamma = 0.9", "gamma = 9"), "utf-8")
    assert "mine.toml, line 11: gamma must be between" in refusal(tmp_path)
