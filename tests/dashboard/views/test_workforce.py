"""The workforce model's charts, sentence and lesson."""

import tomllib

import numpy as np
import pytest
from hypothesis import example, given, settings

import engine
from dashboard.charts.spec import Bars, Heatmap
from dashboard.views.spec import load_view
from engine.model import PRESETS
from tests.strategies import slider_box

VIEW = load_view("workforce")
NEGATIVE_WAGES = {"graduates_young": 20, "theta_ratio": 0.3, "theta_l": 5, "work_taste": 5, "workers_per_firm": 50}


def solve(preset="2017", **changes):
    return engine.solve("workforce", preset, **changes)


@pytest.mark.filterwarnings("error")
@settings(max_examples=40)
@given(slider_box("workforce"))
@example(NEGATIVE_WAGES)
def test_every_chart_draws_at_any_setting(changes):
    result = solve(**changes)
    for chart in VIEW.charts.values():
        drawing = chart.draw(result)
        if isinstance(drawing, Heatmap):
            values, shape = drawing.values, (len(drawing.rows), len(drawing.columns))
        else:
            values = [series.y for series in drawing.series]
            shape = (len(values), len(drawing.categories if isinstance(drawing, Bars) else drawing.x))
        assert np.shape(values) == shape
        assert not np.isinf(values).any()


def test_the_heatmap_puts_each_type_and_sector_under_its_own_label():
    result = solve()
    drawing = VIEW.charts["matching"].draw(result)
    jobs = result.arrays["employment"].sel(education="graduates", age="young")
    cell = drawing.values[drawing.rows.index("Young graduates"), drawing.columns.index("Services")]
    assert cell == pytest.approx(jobs.sel(sector="services").values / jobs.values.sum())


def test_the_sentence_turns_log_premiums_into_percentages():
    now, then = solve(), solve("1987")
    assert VIEW.sentence(now, now) == "High-school graduates earn 42% more than non-graduates of their age."
    assert VIEW.sentence(now, then).endswith("of their age, against 80% more in the baseline.")
    assert "% less than" in VIEW.sentence(solve(theta_ratio=0.6, graduates_middle=5), now)
    assert "cannot be compared" in VIEW.sentence(solve(**NEGATIVE_WAGES), now)


def test_the_lessons_answers_and_asides_are_the_models():
    lesson = tomllib.loads((PRESETS / "lessons" / "more-graduates.toml").read_text("utf-8"))
    asked = [step for step in lesson["steps"] if "question" in step]
    changes, path = {}, [solve(lesson["preset"]).statistics]
    for step in asked:
        changes |= step["set"]
        path.append(solve(lesson["preset"], **changes).statistics)
        before, after = (statistics[step["statistic"]] for statistics in path[-2:])
        assert step["answer"] == ("rises" if after > before else "falls")
    start, young, older, technology, _ = path
    assert young.premium_middle >= start.premium_middle
    assert young.premium_senior >= start.premium_senior
    assert abs(older.premium_young - young.premium_young) < abs(older.premium_middle - young.premium_middle) / 10
    assert older.graduate_premium < 0
    assert technology.graduate_premium < start.graduate_premium
    assert {key for step in lesson["steps"] for key in step["charts"]} <= set(VIEW.charts)
