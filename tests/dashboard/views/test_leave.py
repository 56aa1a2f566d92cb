"""The leave model's charts, words and lesson."""

import tomllib

import numpy as np
import pytest
from hypothesis import example, given, settings

import engine
from dashboard.charts.spec import Bars, Heatmap
from dashboard.views.spec import load_view
from engine.model import PRESETS
from tests.strategies import slider_box

VIEW = load_view("leave")
NOBODY_WORKS = {"home_output": 24, "productivity": 10, "vacancy_cost": 0, "job_learning": 0}


def solve(preset=None, **changes):
    return engine.solve("leave", preset, **changes)


@pytest.mark.filterwarnings("error")
@settings(max_examples=12)
@given(slider_box("leave"))
@example(NOBODY_WORKS)
@example({"birth_rate": 0})
def test_every_chart_draws_at_any_setting(changes):
    result = solve(**changes)
    for chart in VIEW.charts.values():
        drawing = chart.draw(result)
        if isinstance(drawing, Heatmap):
            assert np.shape(drawing.values) == (len(drawing.rows), len(drawing.columns))
            continue
        along = drawing.categories if isinstance(drawing, Bars) else drawing.x
        for series in drawing.series:
            assert len(series.y) == len(along if series.x is None else series.x)
            assert not np.isinf(series.y).any()


def test_the_heatmaps_show_who_is_turned_away():
    def best_job_lowest_skill(key, preset=None):
        return VIEW.charts[key].draw(solve(preset)).values[-1, 0]

    assert np.isnan(best_job_lowest_skill("matching_women_no_child"))
    assert best_job_lowest_skill("matching_men_no_child") > 0
    assert best_job_lowest_skill("turned_away_no_child") == pytest.approx(-1, abs=0.01)
    assert best_job_lowest_skill("turned_away_no_child", "quota") == pytest.approx(0, abs=0.01)


def test_the_lines_of_causes_run_from_the_gap_to_the_residual():
    result = solve()
    lines, blocks = (VIEW.charts[key].draw(result).series for key in ("gap_left", "causes"))
    assert lines[0].y == pytest.approx(result.arrays["gap"].values)
    assert lines[-1].y[2::3] == pytest.approx(blocks[-1].y)


def test_the_sentence_compares_with_the_baseline():
    base, reversed_gap = solve(), solve(entry_skill_women=0.4, entry_skill_men=0)
    assert VIEW.sentence(base, base) == "Women's wages average 85 cents to men's euro."
    assert VIEW.sentence(solve("daddy-months"), base).endswith("the gap is 11% narrower than in the baseline.")
    assert VIEW.sentence(base, solve("daddy-months")).endswith("the gap is 12% wider than in the baseline.")
    assert VIEW.sentence(solve("quota"), base).endswith("about the same as in the baseline.")
    assert VIEW.sentence(reversed_gap, base).endswith("cents to men's euro, against 85 in the baseline.")
    assert VIEW.sentence(solve(**NOBODY_WORKS), base).startswith("Too few")


def test_the_hint_counts_the_children_of_the_steady_state():
    result = solve()
    women = result.arrays["matches"].values[0].sum((1, 2)) + result.arrays["jobless"].values[0].sum(1)
    children = result.parameters.birth_rate * (women[0] + women[2]) / 0.5 * (156 + 240)
    assert VIEW.hints["birth_rate"](result.parameters) == f"{children:.2f} children per woman"
    assert result.statistics.children_per_woman == pytest.approx(children)
    assert children == pytest.approx(1.83, abs=0.005)


def test_the_lessons_answers_and_asides_are_the_models():
    lesson = tomllib.loads((PRESETS / "lessons" / "daddy-months.toml").read_text("utf-8"))
    changes, steps = {}, []
    for step in lesson["steps"]:
        start = {} if "preset" in step else changes
        changes = start | step["set"]
        before, after = solve(**start), solve(**changes)
        change = after.statistics[step["statistic"]] - before.statistics[step["statistic"]]
        assert step["answer"] == ("rises" if change > 0 else "falls")
        assert set(step["charts"]) <= set(VIEW.charts)
        steps.append((before.statistics, after.statistics))
    daddy, even_split, _, quota, equal_pay = steps
    men_lost = 100 * np.log(daddy[0].pay_men / daddy[1].pay_men)
    assert men_lost / (daddy[0].wage_gap - daddy[1].wage_gap) == pytest.approx(5 / 6, abs=0.02)
    assert equal_pay[1].employment_women < equal_pay[0].employment_women
    assert 0 < even_split[1].wage_gap < even_split[0].wage_gap
    assert quota[1].top_job_share > quota[0].top_job_share
    assert equal_pay[1].wage_gap > equal_pay[0].wage_gap / 2
