import pytest

from dashboard.views.shared.why_charts import waterfall
from engine.analysis.decompose import explain_change
from engine.scenarios.files import shipped_preset


@pytest.mark.parametrize(("name", "scale", "lead"), [("employment_women", 100, "points"), ("earnings_ratio", 1, "in")])
def test_the_change_of_a_percentage_is_drawn_in_points(name, scale, lead):
    baseline = shipped_preset("economy")
    explanation = explain_change(baseline.changed({"theta": 0.5}), baseline)
    bars = waterfall("economy", explanation, name).drawing
    assert bars.series[-1].y[-1] == pytest.approx(scale * (explanation.scenario[name] - explanation.baseline[name]))
    assert (f"{lead}:" in bars.value_axis.label, bars.value_axis.is_percent) == (True, False)
