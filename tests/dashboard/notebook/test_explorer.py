import json
import sys

import holoviews as hv
import nbclient
import nbformat
import numpy as np
import panel as pn
import pytest
from bokeh.models import Plot
from jupyter_client import KernelManager
from jupyter_client.kernelspec import KernelSpecManager

import dashboard
import engine
from dashboard.notebook.sliders import widget_for
from engine.scenarios.catalogue import load_model
from engine.scenarios.files import shipped_preset
from tests.driving import ROOT


def widget(explorer, label):
    (found,) = (each for each in pn.panel(explorer).select(pn.widgets.Widget) if each.label.startswith(label))
    return found


def text(explorer):
    return pn.panel(explorer).select(pn.pane.HTML)[-1].object


def on_show(root):
    hidden = [figure for layout in root.select({"visible": False}) for figure in layout.select({"type": Plot})]
    return [figure for figure in root.select({"type": Plot}) if figure not in hidden]


def drawn(figure):
    sources = [renderer.data_source.data for renderer in figure.renderers]
    numbers = [
        {name: json.dumps(column, default=np.ndarray.tolist) for name, column in data.items()} for data in sources
    ]
    return numbers, figure.y_range.start, figure.y_range.end, figure.xaxis[0].axis_label


@pytest.mark.slow
def test_after_each_move_the_figures_are_those_of_a_fresh_chart():
    names = ["matching_women", "hours", "gap_by_skill"]
    explorer, baseline = dashboard.explore("hours", charts=names), engine.solve("hours")
    root, kept = pn.panel(explorer).get_root(), []
    for gamma in (0.5, 0.51, 0.1):
        widget(explorer, load_model("hours").declared["gamma"].label).value = gamma
        result = engine.solve("hours", gamma=gamma)
        assert explorer.result.statistics == result.statistics
        figures = {figure.title.text: figure for figure in on_show(root)}
        fresh = [hv.render(dashboard.chart(result, name, baseline), "bokeh") for name in names]
        assert {title: drawn(figure) for title, figure in figures.items()} == {f.title.text: drawn(f) for f in fresh}
        kept.append(figures["Hours worked"])
    assert kept[0] is kept[1]  # a small move builds no figure


def test_a_replaced_figure_stays_in_the_document_for_messages_on_their_way():
    explorer = dashboard.explore("hours", sliders=["gamma"], charts="hours")
    root = pn.panel(explorer).get_root()
    (old,) = on_show(root)
    widget(explorer, load_model("hours").declared["gamma"].label).value = 0.5
    assert (old in root.references(), old in on_show(root), len(on_show(root))) == (True, False, 1)


def test_it_starts_where_solve_would_and_reset_returns_there():
    explorer = dashboard.explore("budget", policies="childcare", charts=[], child_allowance=5000)
    start = engine.solve("budget", policies="childcare", child_allowance=5000)
    assert explorer.result.parameters == start.parameters
    assert "Child allowance 0 → 5000" in text(explorer)
    widget(explorer, "Child allowance").value = 100
    assert explorer.result.parameters["child_allowance"] == 100
    widget(explorer, "Reset").clicks += 1
    assert explorer.result.parameters == start.parameters


def test_a_refused_value_hides_the_numbers_until_it_is_mended():
    explorer = dashboard.explore("budget", sliders=["care_subsidy"], charts=["hours"])
    charts = pn.panel(explorer)[-1]
    widget(explorer, "State's share").value = 7
    assert (explorer.result, charts.visible) == (None, False)
    assert "care_subsidy must be between" in text(explorer)
    widget(explorer, "State's share").value = 0.5
    assert (explorer.result.parameters["care_subsidy"], charts.visible) == (0.5, True)


@pytest.mark.parametrize("model", engine.model_names())
def test_every_parameter_has_a_widget_that_holds_its_exact_value(model):
    values = shipped_preset(model).values
    assert {name: widget_for(each, values[name]).value for name, each in load_model(model).declared.items()} == values


@pytest.mark.parametrize("arguments", [{"sliders": ["gama"]}, {"charts": ["hour"]}, {"gama": 1}])
def test_a_misspelt_name_is_refused(arguments):
    with pytest.raises(engine.InputError, match="Did you mean"):
        dashboard.explore("hours", **arguments)


@pytest.mark.slow
def test_the_shipped_notebook_runs_in_a_kernel(tmp_path, monkeypatch):
    notebook = nbformat.read(ROOT / "docs" / "childcare.ipynb", as_version=4)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert not any(cell.outputs or cell.execution_count for cell in cells)
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    this_python = KernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))  # not one of the user's kernels
    assert this_python.kernel_spec.argv[0] == sys.executable
    nbclient.NotebookClient(notebook, km=this_python).execute(cwd=str(tmp_path), cleanup_kc=True)
    outputs = [output for cell in cells[1:] for output in cell.outputs]
    assert [output.text for output in outputs if output.output_type == "stream"] == []
    shown = json.dumps(outputs)
    assert ["The gap with childcare" in shown, "data:image/png" in shown, "Slider" in shown] == [True] * 3
    assert float(outputs[-1].data["text/plain"]) == pytest.approx(engine.solve("budget").statistics["employment_women"])
