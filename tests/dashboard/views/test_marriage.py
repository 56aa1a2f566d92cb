"""The charts, the sentence and the lesson of the `marriage` model."""

import re
import tomllib

import numpy as np
import pytest
from hypothesis import given, settings

import engine
from dashboard.charts.spec import Curves, Heatmap
from dashboard.views.spec import load_view
from engine.model import PRESETS
from tests.strategies import slider_box

VIEW = load_view("marriage")


def draw(key, **changes):
    return VIEW.charts[key].draw(engine.solve("marriage", **changes))


@pytest.mark.filterwarnings("error")
@settings(max_examples=60)
@given(slider_box("marriage"))
def test_every_chart_draws_anywhere(values):
    for key in VIEW.charts:
        drawing = draw(key, **values)
        if isinstance(drawing, Heatmap):
            assert np.shape(drawing.values) == (len(drawing.rows), len(drawing.columns))
        else:
            points = len(drawing.x if isinstance(drawing, Curves) else drawing.categories)
            assert {len(series.y) for series in drawing.series} == {points}


def test_marriages_put_wives_in_columns_and_singles_on_the_edges():
    result, shares = engine.solve("marriage"), draw("marriages").values
    couples, singles = result.arrays["couples"].values, result.arrays["singles"].values
    households = couples.sum() + singles.sum()
    assert shares[1, 6] == pytest.approx(couples[5, 0] / households)
    np.testing.assert_allclose([shares[0, 1:], shares[1:, 0]], singles / households)


def test_equal_hours_close_the_job_gap_unless_skill_is_valued_less():
    def mens_lead(key, psi):
        women, men = draw(key, psi=psi).series
        return men.y - women.y

    np.testing.assert_allclose(mens_lead("job_at_equal_hours", 1), 0, atol=1e-12)
    assert (mens_lead("job_by_skill", 1) > 0).all()
    assert (mens_lead("job_at_equal_hours", 0.84) > 0).all()


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, "Women earn 22.5% less than men. Homes need both spouses (“progressive”)."),
        ({"rho": 1.5}, "against 22.5% less in the baseline. One can run the home (“traditional”)."),
        ({"rho": 1}, "knife edge"),
        ({"theta": 0.5, "psi": 1}, "Women earn the same as men, against 22.5% less in the baseline."),
        ({"theta": 0.2, "psi": 1}, "% more than men"),
        ({"sigma_marriage": 0.096}, "Women earn 22.5% less than men, as in the baseline."),
    ],
)
def test_sentence_names_the_regime_and_the_gap(changes, expected):
    assert expected in VIEW.sentence(engine.solve("marriage", **changes), engine.solve("marriage"))


def test_a_gap_that_discrimination_widens_is_not_called_progressive():
    assert "progressive" not in VIEW.sentence(engine.solve("marriage", psi=0.3), engine.solve("marriage")).lower()


def test_the_lesson_agrees_with_the_model():
    lesson = tomllib.loads((PRESETS / "lessons" / "progressive-and-traditional.toml").read_text("utf-8"))
    after, ends = engine.solve("marriage", lesson["preset"]), []
    for step in lesson["steps"]:
        before = engine.solve("marriage", step["preset"]) if "preset" in step else after
        after = engine.solve("marriage", **before.parameters | step["set"])
        change = after.statistics[step["statistic"]] - before.statistics[step["statistic"]]
        assert change * {"rises": 1, "falls": -1}[step["answer"]] > 0.01, step["title"]
        assert set(step["charts"]) <= VIEW.charts.keys()
        named = set(re.findall(r"\{(?:before|after|change)\.(\w+)\}", step["text"] + step["reveal"]))
        assert named <= {*after.statistics, *after.parameters}
        ends.append(after.statistics)
    # What the reveals say besides the answers.
    complements, _, traditional, alike, equal_pay = ends
    start = engine.solve("marriage").statistics
    assert complements.hours_gap < start.hours_gap
    assert traditional.marriage_sorting < 0
    assert alike.hours_correlation < 0
    assert equal_pay.wage_gap > start.wage_gap / 2
