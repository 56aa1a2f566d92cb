"""Questions with no wrong answer, the way back to an answer, and the template."""

import re

import pytest

import engine
from dashboard.lessons import shelf
from dashboard.lessons.place import Place
from dashboard.lessons.slides import slide_of
from dashboard.lessons.template import lesson_template
from engine.errors import InputError
from engine.scenarios.lessons import lesson_from_bytes
from tests.driving import ROOT

THIRD = (ROOT / "tests" / "saved" / "lesson-v3.toml").read_text("utf-8")


def read(text):
    return lesson_from_bytes(text.encode(), "mine.toml", shelf.chart_keys)


def test_a_version_3_lesson_opens_whole():
    first, second, third = read(THIRD).steps
    share = engine.solve("hours", "2015", gamma=1.4).statistics.top_job_share
    assert slide_of(first)[2:] == (
        "Women's share of top jobs?",
        "falls",
        f"Here it goes to {share:.1%}.",
        "The direction is unsettled.",
    )
    assert (second.after.in_force["gamma"], slide_of(second).doubt, slide_of(third).doubt) == (0.7, "", "")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("version = 3", "version = 2", "line 15: .* needs 'version = 3'"),
        ("unsettled = true", 'unsettled = "yes"', "line 15: 'unsettled' must be true or false"),
        ('title = "In sum"', 'title = "In sum"\nunsettled = true', "line 29: .* has no question"),
    ],
)
def test_a_misplaced_unsettled_is_refused_with_its_line(old, new, message):
    with pytest.raises(InputError, match=message):
        read(THIRD.replace(old, new))


def test_a_question_is_unsettled_where_the_calibrations_disagree():
    doubts = {step.title: slide_of(step).doubt for step in shelf.find("where-does-the-gap-come-from").steps}
    assert [title for title, doubt in doubts.items() if doubt] == ["Different jobs"]
    assert re.search(r"versions of the model, it moves by −0\.\d+ to \+0\.\d+\.$", doubts["Different jobs"])


def test_one_press_back_undoes_one_press_forward_anywhere_in_a_lesson():
    place, stops = Place("greedy-jobs", shelf.find("greedy-jobs")), 1
    while (following := place.moved(True)) != place:
        assert following.moved(False) == place
        place, stops = following, stops + 1
    assert stops == sum(1 + bool(step.question) for step in place.lesson.steps)


@pytest.mark.parametrize("model", engine.model_names())
def test_the_template_opens_with_a_right_answer_and_so_do_its_optional_lines(model):
    text = lesson_template(model)
    lesson = read(text)
    asked = lesson.steps[1]
    assert (lesson.model, slide_of(asked).answer) == (model, asked.answer)
    assert asked.answer != "unchanged"
    assert "{" not in " ".join(word for step in lesson.steps for word in slide_of(step))
    assert all(f"#   {key}: " in text for key in shelf.chart_keys(model))
    assert read(re.sub("^# (?=policies =|unsettled =)", "", text, flags=re.MULTILINE)).steps[1].unsettled
