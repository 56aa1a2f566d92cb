"""Baselines, undo, and the tabs that say why."""

import numpy as np
import pytest
from playwright.sync_api import expect

import engine
from engine.analysis.decompose import explain_change
from engine.scenarios.files import shipped_preset


def test_ghosts_changes_and_the_list_of_what_differs(visit):
    page = visit("?model=hours")
    original, cells = page.line("gap_by_skill", "Gap"), page.cells("matching_women")
    page.type("gamma", 0.2)
    np.testing.assert_array_equal(page.line("gap_by_skill", "Gap (baseline)"), original)
    expect(page.page.locator("#changes")).to_contain_text("0.9 → 0.2")
    change = page.cells("matching_women") - cells
    page.page.check("#show-change")
    expect(page.card("matching_women")).to_contain_text("Change from the baseline")
    np.testing.assert_allclose(page.cells("matching_women"), change)
    page.press("Pin as baseline")
    expect(page.page.locator("#changes li")).to_have_count(0)
    assert not page.cells("matching_women").any()
    page.page.select_option("#baseline", "1980")
    expect(page.page.locator("#changes li")).to_have_count(3)


def test_undo_takes_back_a_whole_drag_and_reset_returns_to_the_baseline(visit):
    page = visit().type("rho", 1)
    move = page.grab("gamma")
    for share in (0.5, 0.3, 0.1):
        move(share).settle()
    page.release().press("Undo")
    expect(page.page.locator("#changes li")).to_have_count(1)
    assert (page.value("gamma"), page.value("rho")) == (0.9, 1)
    page.press("Reset")
    expect(page.page.locator("#changes li")).to_have_count(0)
    page.press("Undo")
    expect(page.page.locator("#changes li")).to_have_count(1)
    page.control("rho").locator(".reset").click()
    expect(page.control("rho")).to_contain_text("published")
    assert page.settle().value("rho") == -0.54


def test_the_waterfall_and_the_split_of_the_gap(visit):
    page, default = visit("?rho=-2&tab=why"), shipped_preset("household")
    expect(page.card("why.waterfall")).to_be_visible()
    page.type("gamma", 1.3)
    expect(page.page.locator(".card.stale")).to_have_count(0)
    expected = explain_change(default.changed({"rho": -2, "gamma": 1.3}), default)
    parts = expected.contributions["earnings_ratio"].values()
    assert sorted(page.source("why.waterfall:bars")["value"]) == pytest.approx(sorted([*parts, sum(parts)]))
    assert sum(page.source("why.gap:bars")["value"][:3]) == pytest.approx(1 - expected.scenario["earnings_ratio"])


def test_a_click_on_the_map_moves_both_sliders(visit):
    page = visit("?tab=trade_offs").painted()
    cells = page.source("map.gamma.psi_f:cells")
    assert cells["value"][30] == engine.solve(gamma=cells["x"][30], psi_f=cells["y"][30]).statistics.earnings_ratio
    x, y = page.page.evaluate("""() => {
      const view = Bokeh.index.query_one((view) => view.model.name == "map.gamma.psi_f")
      const {left, top} = view.el.getBoundingClientRect()
      return [left + view.frame.x_scale.compute(0.3), top + view.frame.y_scale.compute(2.5)]
    }""")
    page.page.mouse.click(x, y)
    expect(page.page.locator("#changes li")).to_have_count(2)
    assert (page.value("gamma"), page.value("psi_f")) == pytest.approx((0.3, 2.5), abs=0.02)
    assert page.source("map.gamma.psi_f:marker") == {"x": [page.value("gamma")], "y": [page.value("psi_f")]}


def test_goal_seek_finds_a_value_or_says_that_there_is_none(visit):
    page = visit("?tab=trade_offs")
    for target, answer in (("lots", "must be a number"), ("0.99", "No value of"), ("0.72", "brings “Earnings ratio”")):
        page.page.get_by_label("Target value").fill(target)
        page.press("Find")
        expect(page.page.locator("#panel").get_by_text(answer)).to_be_visible()
    page.press("Move the slider there")
    expect(page.figure("earnings_ratio")).to_have_text("0.720")


def test_bands_say_what_was_varied(visit):
    page = visit("?gamma=1.3")
    page.page.check("#bands")
    expect(page.page.locator("#band-label")).to_contain_text(
        "“Market value of women's skill” (ψ) by their standard errors, independently"
    )
    expect(page.page.locator("#figures .interval").first).to_contain_text("90% band")
    outline, line = np.array(page.source("gap_by_skill:bands")["ys"][0]), page.line("gap_by_skill", "Gap")
    assert (outline[:10] < line).all()
    assert (line < outline[:9:-1]).all()
    assert b"varying" in page.export("gap_by_skill", "Download SVG")
    page.page.uncheck("#bands")
    expect(page.page.locator("#band-label")).to_be_empty()
    assert page.source("gap_by_skill:bands")["ys"] == []


def test_sensitivity_ranks_the_headline_sliders(visit):
    page = visit("?tab=sensitivity").painted()
    totals = page.source("sensitivity:bars")["value"][:6]
    assert totals == sorted(totals, reverse=True)
    page.page.get_by_label("Vary").select_option(label="Estimates, by their standard errors")
    expect(page.page.locator("#panel tbody tr")).to_have_count(3)


def test_a_tab_of_experiments_catches_up_after_a_move(visit):
    page = visit("?model=leave&tab=causes").painted()
    name = page.page.locator(".card").first.get_attribute("data-chart")
    before = page.export(name, "Download CSV")
    page.type("father_leave", 9)
    expect(page.page.locator(".card.stale")).to_have_count(0)
    assert page.export(name, "Download CSV").split(b"\n")[1][:60] != before.split(b"\n")[1][:60]
