import os
import subprocess
import sys

import holoviews as hv
import numpy as np
import pytest
from bokeh.models import ColorBar, HoverTool, Title
from matplotlib.colors import to_hex

import dashboard
import engine
from dashboard.charts import style
from dashboard.charts.moves import moves_of
from dashboard.charts.spec import Axis, Heatmap
from dashboard.views.spec import load_view
from engine.scenarios.solving import solve_scenario
from tests.driving import ROOT
from tests.two_scenarios import two_scenarios

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


@pytest.fixture(scope="module")
def worlds():
    return engine.solve("budget", policies="childcare"), engine.solve("budget")


@pytest.mark.slow
@pytest.mark.parametrize("model", engine.model_names())
def test_every_chart_draws_in_both_backends_with_its_words(model, caplog):
    baseline, result = map(solve_scenario, two_scenarios(model))
    for name, title in dashboard.chart_names(model).items():
        drawn, guide = dashboard.chart(result, name, baseline), load_view(model).charts[name].guide
        figure, axes = hv.render(drawn, "bokeh"), hv.render(drawn, "matplotlib").axes[0]
        assert {" ".join(text.text.split()) for text in figure.select(Title)} == {title, guide}
        assert bool(figure.select(HoverTool)) == any(len(layer) for layer in drawn)
        assert (axes.get_title(), " ".join(axes.texts[-1].get_text().split())) == (title, guide)
    assert caplog.text == ""  # HoloViews only logs a hook that fails


def test_bars_hold_the_results_numbers_and_tell_the_baselines_on_hover(worlds):
    result, baseline = worlds
    drawn = dashboard.chart(result, "employment_by_family", baseline)
    for column, world in (("value", result), ("baseline", baseline)):
        expected = world.arrays["employment_by_family"].sel(gender="women").values
        np.testing.assert_array_equal(drawn.Rectangles.Women[column], expected)
    figure = hv.render(drawn, "bokeh")
    assert [item.label.value for item in figure.legend[0].items] == ["Women", "Men", "Baseline"]
    told = {tuple(name for name, _ in tool.tooltips) for tool in figure.select(HoverTool)}
    assert told == {("Where", "Women", "Baseline"), ("Where", "Men", "Baseline")}


def test_a_cell_is_named_beside_its_own_value(worlds):
    figure = hv.render(dashboard.chart(worlds[0], "matching_women"), "bokeh")
    cells = figure.renderers[0].data_source.data
    (at,) = np.flatnonzero(np.asarray(cells["place"]) == "Graduate · Fifth of jobs, by pay: Low")
    assert (cells["left"][at], cells["bottom"][at]) == (-0.5, 3.5)
    assert cells["value"][at] == worlds[0].arrays["match_shares"].values[0, -1, 0]


def test_paired_heatmaps_share_colours_but_other_charts_keep_their_own_axes():
    result = engine.solve("leave")
    names = ("matching_women_on_leave", "matching_men_on_leave", "gap", "skill")
    layout = hv.render(hv.Layout([dashboard.chart(result, name) for name in names]), "bokeh")
    women, men = ((bar.color_mapper.low, bar.color_mapper.high) for bar in layout.select({"type": ColorBar}))
    assert women == men
    assert len({figure.y_range.id for figure, *_ in layout.children}) == len(names)


def test_triangles_mark_what_moved_with_areas_in_proportion():
    heatmap = Heatmap("", "", Axis("", ".0%"), "abcd", "r", [[0.5, 0.45, 0.501, np.nan]], before=[[0.3, 0.5, 0.5, 0.5]])
    (rose,), (fell,), key = moves_of(heatmap, (0, 1))
    assert (rose[2, 0], fell[2, 0], key) == (0, 1, "▲ rose, ▽ fell, by up to 20 pts")
    assert rose[2, 1] == pytest.approx(-2 * fell[2, 1])  # a quarter of the change, half the height, upside down
    assert moves_of(heatmap, (0, 1000)) == ([], [], "Hardly any cell moved")


def test_triangles_keep_their_colour_in_matplotlib_while_bokeh_is_current(worlds, monkeypatch):
    drawn = dashboard.chart(worlds[0], "matching_women", worlds[1])
    monkeypatch.setattr(hv.Store, "current_backend", "bokeh")
    rose = hv.render(drawn, "matplotlib").axes[0].collections[1]
    assert to_hex(rose.get_facecolor()[0]) == style.INK


def test_bad_arguments_are_named(worlds):
    for arguments, message in (
        ((worlds[0], "hour"), "Did you mean 'hours'"),
        (("budget", "hours"), "what engine.solve returns, not from a str"),
        ((worlds[0], "hours", engine.solve("hours")), "a result of hours, not of budget"),
    ):
        with pytest.raises(engine.InputError, match=message):
            dashboard.chart(*arguments)


def run(code):
    environment = {name: value for name, value in os.environ.items() if name != "OPENBLAS_NUM_THREADS"}
    return subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, env=environment, text=True).split()


@pytest.mark.slow
def test_a_command_loads_no_plotting_library():
    loaded = run("import sys, dashboard.cli, dashboard.commands.solve; print(*sys.modules)")
    assert {"dashboard.cli", "holoviews", "panel", "bokeh", "matplotlib"} & set(loaded) == {"dashboard.cli"}


@pytest.mark.slow
@pytest.mark.parametrize(("before", "backend"), [("", "bokeh"), ("hv.extension('matplotlib')", "matplotlib")])
def test_the_users_settings_stay_as_they_were(before, backend):
    code = f"""
import os, holoviews as hv, matplotlib, panel as pn, engine
{before}
def settings():
    return dict(os.environ), dict(dict.items(matplotlib.rcParams)), pn.config.param.values()
old = settings()
import dashboard
dashboard.chart(engine.solve("hours"), "hours"), dashboard.explore("hours")
print(hv.Store.current_backend, settings() == old)
"""
    assert run(code) == [backend, "True"]
