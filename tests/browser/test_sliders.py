import re

import numpy as np
import pytest
from playwright.sync_api import expect

import engine
from engine.scenarios.catalogue import load_model

HEADLINE = ["rho", "theta", "psi", "gamma", "psi_f", "sigma"]
SCALES = """() => ["matching_women", "matching_men", "marriages", "gap_by_skill", "hours"].map((name) => {
  const plot = Bokeh.index.query_one((view) => view.model.name == name).model
  const mapper = plot.renderers[0].glyph.color_mapper
  return mapper ? [mapper.low, mapper.high] : [plot.y_range.start, plot.y_range.end]
})"""


def assert_shows(page, result):
    matches, earnings = result.arrays["matches"].values, result.arrays["earnings"].values
    np.testing.assert_allclose(page.cells("matching_women"), 2 * matches[0].T.ravel())
    np.testing.assert_allclose(page.cells("matching_men"), 2 * matches[1].T.ravel())
    np.testing.assert_allclose(page.cells("matching_difference"), 2 * (matches[0] - matches[1]).T.ravel())
    np.testing.assert_allclose(page.line("share_by_job", "Women's share"), matches[0].sum(0) / matches.sum((0, 1)))
    women, men = (matches * earnings).sum(2) / matches.sum(2)
    np.testing.assert_allclose(
        page.line("gap_by_skill", "Gap"), np.where(np.minimum(women, men) > 0, 1 - women / men, np.nan)
    )
    choice = result.arrays["hours_choice"].values
    np.testing.assert_allclose(page.line("long_hours", "Men, high"), choice[1, -1, :, 3:].sum(1))
    by_hours = (matches[..., None] * choice).sum((1, 2))
    np.testing.assert_allclose(page.source("hours:bars")["value"][:10], (by_hours.T / by_hours.sum(1)).T.ravel())
    if "couples" in result.arrays:
        couples = result.arrays["couples"].values
        np.testing.assert_allclose(page.cells("marriages"), couples.T.ravel() / couples.sum())
    assert page.figure("earnings_ratio").inner_text() == f"{result.statistics.earnings_ratio:.3f}"
    cents = 100 * result.statistics.earnings_ratio  # in tenths when it is near the baseline's
    assert re.search(r"earn ([\d.]+)", page.page.inner_text("#sentence"))[1] in (f"{cents:.0f}", f"{cents:.1f}")


@pytest.mark.parametrize("model", ["household", "hours"])
def test_each_slider_redraws_the_engines_numbers_while_it_is_held(visit, model):
    page, values = visit(f"?model={model}"), {}
    names = page.page.locator("#headline-controls .control").evaluate_all("rows => rows.map(r => r.dataset.name)")
    assert names == (HEADLINE if model == "household" else list(load_model(model).headline))
    for name in names:
        before = page.value(name)
        page.grab(name)(0.35, steps=4).settle()
        values[name] = page.value(name)
        assert values[name] != before
        assert_shows(page, engine.solve(model, **values))
        page.release()


def test_the_first_screen_holds_all_eight_charts(visit):
    page = visit().painted()
    bottoms = page.page.locator(".normal .card").evaluate_all("all => all.map(c => c.getBoundingClientRect().bottom)")
    assert len(bottoms) == 8
    assert max(bottoms) <= 900


def test_scales_hold_still_during_a_drag_and_fit_after_it(visit):
    page = visit()
    before = page.page.evaluate(SCALES)
    page.grab("sigma")(0, steps=5).settle()
    assert page.page.evaluate(SCALES) == before
    assert page.cells("matching_men").max() > before[1][1]
    expect(page.card("matching_men").locator(".ramp")).to_contain_text("≥")
    after = page.release().page.evaluate(SCALES)
    assert after[0] == after[1]
    assert page.cells("matching_men").max() <= after[1][1]


def test_a_fast_drag_ends_on_its_last_value_with_nothing_queued(visit):
    page = visit().painted()
    sent = page.page.evaluate("""async () => {
      const slider = document.querySelector("[data-name=gamma] input[type=range]"), send = WebSocket.prototype.send
      window.edits = 0
      WebSocket.prototype.send = function (text) { window.edits += text.includes('"edit"'); send.call(this, text) }
      slider.dispatchEvent(new Event("pointerdown"))
      for (let i = 1; i <= 60; i++) {
        slider.value = i / 50
        slider.dispatchEvent(new Event("input"))
      }
      slider.dispatchEvent(new Event("pointerup"))
      return window.edits
    }""")
    assert sent == 1
    assert_shows(page.settle(), engine.solve(gamma=1.2))
    assert page.page.evaluate("window.edits") == 2


def test_statics_keep_the_dragged_curve_and_refresh_the_others_at_a_pause(visit):
    page, dragged, other = (
        visit(viewport={"width": 1440, "height": 1400}),
        "statics.earnings_ratio.gamma",
        "statics.earnings_ratio.rho",
    )
    expect(page.page.locator(".small .card")).to_have_count(6)
    curve = page.line(dragged, "Earnings ratio")
    page.grab("gamma")(0.1, steps=3).settle()
    gamma = page.value("gamma")
    marker = page.source(f"{dragged}:points")
    assert (marker["x"], marker["y"]) == ([gamma], [engine.solve(gamma=gamma).statistics.earnings_ratio])
    expect(page.page.locator(".small .stale")).to_have_count(0)
    np.testing.assert_array_equal(page.line(dragged, "Earnings ratio"), curve)
    assert page.line(other, "Earnings ratio")[0] == engine.solve(gamma=gamma, rho=-4).statistics.earnings_ratio
    page.release()
    page.page.get_by_label("Against", exact=True).select_option(label="Women's cost of long hours (ψᶠ)")
    page.page.get_by_label("Show", exact=True).select_option(label="Several statistics")
    expect(page.card("statics.output.psi_f")).to_be_visible()


@pytest.mark.parametrize("text", ["7", "nan", "high"])
def test_a_bad_number_gets_the_engines_refusal_and_changes_nothing(visit, text):
    page = visit("?theta=0.6").type("theta", text)
    with pytest.raises(engine.InputError) as refusal:
        engine.solve(theta=text)
    expect(page.page.locator("#notices")).to_contain_text(str(refusal.value))
    assert page.value("theta") == 0.6
    assert_shows(page, engine.solve(theta=0.6))


def test_a_value_past_the_slider_stretches_it(visit):
    page = visit().type("gamma", 3)
    assert page.control("gamma").locator("input[type=range]").get_attribute("max") == "3"
    assert_shows(page, engine.solve(gamma=3))


def test_a_new_grid_and_negative_earnings_are_drawn(visit):
    page = visit("?model=hours&n_skills=4&job_mass=0.8&sigma=2")
    assert page.cells("matching_women").size == 40
    expect(page.figure("earnings_ratio")).to_have_text("n/a")
    expect(page.page.locator("#notes")).to_contain_text("negative")


def test_the_marriage_model_names_its_regime_as_rho_passes_one(visit):
    page = visit("?model=marriage")
    expect(page.page.locator("#sentence")).to_contain_text("progressive", ignore_case=True)
    page.grab("rho")(0.97, steps=4).settle()
    expect(page.page.locator("#sentence")).to_contain_text("traditional", ignore_case=True)


def test_hovering_reads_out_a_value(visit):
    page = visit().painted()
    for key, label in (("matching_women", "Share of the gender"), ("hours", "Women")):
        box = page.card(key).locator(".plot").bounding_box()
        page.page.mouse.move(box["x"] + 0.26 * box["width"], box["y"] + 0.7 * box["height"], steps=3)
        expect(page.page.locator(".bk-tooltip-content").filter(has_text=label).first).to_contain_text("%")


def test_visitors_do_not_see_each_others_settings(visit):
    first, second = visit(), visit()
    first.type("rho", 2)
    second.type("gamma", 0.2)
    assert_shows(first, engine.solve(rho=2))
    assert_shows(second, engine.solve(gamma=0.2))


def test_moves_still_on_their_way_are_dropped_when_the_model_changes(visit):
    page = visit()
    page.page.evaluate("""() => {
      const slider = document.querySelector("[data-name=rho] input[type=range]")
      const models = document.getElementById("model")
      models.value = "hours"
      models.dispatchEvent(new Event("change"))
      for (const value of [1, 2]) {
        slider.value = value
        slider.dispatchEvent(new Event("input"))
      }
    }""")
    expect(page.control("rho")).to_have_count(0)
    assert_shows(page.ready(), engine.solve("hours"))
    expect(page.page.locator("#notices")).to_be_empty()


def test_statics_out_of_sight_fade_and_catch_up_when_scrolled_to(visit):
    page = visit()
    card = page.card("statics.earnings_ratio.rho")
    card.wait_for(state="attached")
    page.type("gamma", 0.2)
    expect(page.page.locator(".small .card.stale")).to_have_count(6)
    card.scroll_into_view_if_needed()
    expect(page.page.locator(".small .card.stale")).to_have_count(0)
    expected = engine.solve(gamma=0.2, rho=-4).statistics.earnings_ratio
    assert page.line("statics.earnings_ratio.rho", "Earnings ratio")[0] == expected
