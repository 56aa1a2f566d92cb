import numpy as np
import pytest

import engine
from dashboard.charts.spec import Heatmap
from dashboard.views.spec import load_view
from engine.scenarios.catalogue import preset_names

VIEW = load_view("fertility")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("preset", preset_names("fertility"))
def test_every_chart_and_hint_draws(preset):
    result = engine.solve("fertility", preset)
    for chart in VIEW.charts.values():
        drawing = chart.draw(result)
        if isinstance(drawing, Heatmap):
            assert np.shape(drawing.values) == (len(drawing.rows), len(drawing.columns))
            continue
        for series in drawing.series:
            assert len(series.y) == len(drawing.x if series.x is None else series.x)
            assert np.isfinite(series.y).all()
    assert VIEW.hints["chi_growth"](result.parameters).endswith("2055")


def test_data_points_are_the_papers_levels_and_changes():
    result = engine.solve("fertility")
    (fertility,) = (series for series in VIEW.charts["fertility"].draw(result).series if series.points)
    assert (fertility.x, fertility.y) == ([1965, 2005], pytest.approx([2.913, 2.913 * 0.647]))
    _, men = (series for series in VIEW.charts["home_hours"].draw(result).series if series.points)
    assert (men.x, men.y) == ([1965, 2003], pytest.approx([112 * 0.095, 112 * 0.095 * 1.708]))


def test_only_the_corner_leaves_a_cell_empty():
    cells = VIEW.charts["wives_by_age"].draw(engine.solve("fertility", "no-male-home-work")).values
    assert np.argwhere(np.isnan(cells)).tolist() == [[0, 0]]


def test_the_sentence_compares_long_run_fertility():
    baseline = engine.solve("fertility")
    assert VIEW.sentence(baseline, baseline).endswith("settles at 2.03.")
    lower = engine.solve("fertility", no_male_home_work=True)
    assert VIEW.sentence(lower, baseline).endswith("settles at 1.52, 0.51 fewer than in the baseline.")
