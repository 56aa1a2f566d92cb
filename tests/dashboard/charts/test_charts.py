import csv
import io
import json
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import engine
from dashboard.charts.compare import change_from, draw_against
from dashboard.charts.geometry import bar_boxes, contours
from dashboard.charts.scales import fit
from dashboard.charts.spec import Axis, Bars, Chart, Curves, Heatmap, Series, Surface
from dashboard.charts.wire import drawing_json
from dashboard.export.captions import Caption
from dashboard.export.csv_file import chart_csv
from dashboard.export.picture import chart_picture
from dashboard.views.shared.cards import card_of
from dashboard.views.spec import load_view
from engine.scenarios.observed import observed_result
from engine.scenarios.solving import solve_scenario
from tests.strategies import slider_box
from tests.two_scenarios import two_scenarios

AXIS = Axis("value")
GRID = np.linspace(1, 2, 9)
SURFACE = Surface(AXIS, Axis("y", log=True), AXIS, GRID, GRID, GRID + GRID[:, None], (1.5, 1.6), 3.1)


def heatmap(values, **options):
    return Heatmap("x", "y", AXIS, ["a", "b"], ["c"], [values], **options)


def test_paired_heatmaps_share_a_scale_and_differences_are_centred():
    assert fit(heatmap([1, 2]), heatmap([1, 9]))[1] >= 9
    low, high = fit(heatmap([-7, 1], scale="gender_difference"))
    assert -low == high >= 7


def test_a_heatmap_carries_the_baseline_only_where_their_cells_and_units_match():
    result, baseline, now = engine.solve(theta=0.5), engine.solve(), heatmap([1, 2])

    def against(before):
        chart = Chart("key", "", "", lambda drawn: now if drawn is result else before)
        return draw_against(chart, result, baseline)

    old = heatmap([3, 4])
    assert against(old).before == [[3, 4]]
    assert against(replace(old, columns=["b", "a"])).before is None
    assert against(replace(old, value_axis=Axis("other money"))).before is None
    assert change_from(against(old), old).before is None


def test_rounding_noise_does_not_fill_a_chart():
    assert fit(heatmap([-1e-16, 1e-16], scale="difference"))[1] >= 0.01


@given(st.lists(st.floats(-1e9, 1e9) | st.just(np.nan), min_size=2, max_size=2), st.sampled_from([None, (0, 1)]))
def test_limits_hold_any_values(values, span):
    axis = Axis("value", span=span)
    for drawing in (
        Curves(AXIS, axis, [0, 1], [Series("s", values)]),
        Bars("", axis, "ab", [Series("s", values)]),
        heatmap(values),
    ):
        low, high = fit(drawing)
        assert low < high
        assert all(low - 1e-9 <= value <= high + 1e-9 for value in values if not np.isnan(value))


def test_stacked_bars_pile_up_on_each_side_of_zero():
    boxes = bar_boxes(
        Bars("", AXIS, ["one"], [Series(n, [v]) for n, v in zip("abc", (2, -1, 3), strict=True)], stacked=True)
    )
    assert [(box.start[0], box.end[0]) for box in boxes] == [(0, 2), (0, -1), (2, 5)]


def test_the_heavy_contour_passes_through_the_current_value():
    (line,) = (line for line in contours(SURFACE, fit(SURFACE)) if line.is_current)
    np.testing.assert_allclose(line.x + line.y, 3.1)


@pytest.mark.slow
@pytest.mark.parametrize("model", engine.model_names())
def test_every_chart_exports_with_its_title_and_changes(model):
    baseline, scenario = two_scenarios(model)
    drawings = {
        chart.title: card_of(
            chart, solve_scenario(scenario), solve_scenario(baseline), observed_result(scenario)
        ).drawing
        for chart in load_view(model).charts.values()
    }
    for title, drawing in (drawings | {"Map": SURFACE}).items():
        caption = Caption(title, "A guide.", scenario, baseline)
        words = " ".join(ElementTree.fromstring(chart_picture(drawing, fit(drawing), caption, "svg")).itertext())
        row = next(csv.DictReader(io.StringIO(chart_csv(drawing, caption).decode("utf-8-sig"))))
        assert title in words
        assert "→" in words
        assert (row["chart"], row["changes"]) == (title, caption.changes)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("model", ["household", "hours", "economy"])
@settings(max_examples=25)
@given(data=st.data(), show_change=st.booleans())
def test_charts_survive_the_whole_slider_box(model, data, show_change):
    result = engine.solve(model, **data.draw(slider_box(model)))
    for chart in load_view(model).charts.values():
        drawing = draw_against(chart, result, engine.solve(model), show_change)
        low, high = fit(drawing)
        assert low < high
        assert json.loads(json.dumps(drawing_json(drawing), allow_nan=False))["kind"] == type(drawing).__name__.lower()
