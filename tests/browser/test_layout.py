"""What a newcomer finds without hunting: five tabs, the controls in reach, and what moved."""

import numpy as np
import pytest
from playwright.sync_api import expect

import engine
from dashboard.lessons import shelf
from dashboard.views.spec import load_view
from engine.scenarios.catalogue import card, load_model
from engine.scenarios.policies import shipped_policies
from tests.driving import CROWDED_AXES

LAPTOP = {"width": 1366, "height": 768}
OWN_POLICY = b'version = 1\nmodel = "workforce"\nname = "Fewer services"\n[moves.firms_services]\nto = 0.2\n'


def switch(page, key):
    return page.page.locator(f"#switches [data-switch={key}] input")


def expect_in_view(locators):
    for locator in locators:
        expect(locator).to_be_in_viewport(ratio=0.99)


@pytest.mark.parametrize("model", engine.model_names())
def test_a_laptop_shows_five_tabs_every_switch_the_sliders_and_the_baseline(visit, model):
    page, policies = visit(f"?model={model}", viewport=LAPTOP).painted(), shipped_policies(model)
    expect(page.page.get_by_role("tab")).to_have_text(
        ["Overview", *["Policies"] * bool(policies), "Why", "Lessons", "More"]
    )
    always = [*(switch(page, key) for key in policies), *map(page.page.locator, ("#baseline", "#undo", "#reset"))]
    expect_in_view([*always, *map(page.control, load_model(model).headline)])
    if model in ("budget", "economy", "household", "hours"):
        expect_in_view(page.card(chart.key).locator(".plot") for chart in load_view(model).tabs[0].charts)
    page.page.locator("#footnote").scroll_into_view_if_needed()
    expect_in_view(always)
    page.page.evaluate("scrollTo(0, 0)")
    page.page.set_viewport_size({"width": 1366, "height": 650})  # what the browser's own bars leave
    expect_in_view([*always, *map(page.control, load_model(model).headline[:6])])


def test_a_switch_in_the_sidebar_stays_put_keeps_its_dose_and_agrees_with_the_policies_tab(visit):
    page = visit("?model=economy&policy.open-jobs=0.5", viewport=LAPTOP)
    place = switch(page, "shared-care").bounding_box()
    switch(page, "shared-care").check()
    both = engine.solve("economy", theta=0.5, job_norms=0.5).statistics.earnings_ratio
    expect(page.figure("earnings_ratio")).to_have_text(f"{both:.3f}")
    assert switch(page, "shared-care").bounding_box() == place
    switch(page, "open-jobs").uncheck()
    expect(page.figure("earnings_ratio")).not_to_have_text(f"{both:.3f}")
    switch(page, "open-jobs").check()
    expect(page.figure("earnings_ratio")).to_have_text(f"{both:.3f}")
    page.open_tab("policies").page.locator("[data-policy=shared-care]").get_by_role("switch").uncheck()
    expect(switch(page, "shared-care")).not_to_be_checked()
    page.press("Undo")
    expect(switch(page, "shared-care")).to_be_checked()


def test_an_old_link_opens_its_tab_inside_more_which_remembers_it(visit):
    page = visit("?v=1&model=household&tab=trade_offs")
    selected = page.page.get_by_role("tab", selected=True)
    expect(selected).to_have_text(["More", "Trade-offs"])
    page.open_tab("overview")
    expect(selected).to_have_text(["Overview"])
    page.tab("more").click()
    expect(selected).to_have_text(["More", "Trade-offs"])
    expect(page.page.locator("#banners")).to_be_empty()


def test_a_link_to_a_tab_that_would_be_empty_says_why_and_opens_the_nearest(visit):
    page, reason = visit("?model=budget&tab=data"), card("budget").why_not_fitted
    expect(page.tab("model")).to_have_attribute("aria-selected", "true")
    expect(page.tab("data")).to_have_count(0)
    for part in ("#banners", "#panel .sheet >> nth=0"):
        expect(page.page.locator(part)).to_contain_text(reason)


def test_a_model_without_policies_gains_their_tab_with_the_first_that_is_opened(visit):
    page = visit("?model=workforce&tab=policies")
    expect(page.page.locator("#banners")).to_contain_text("no policies of its own")
    expect(page.tab("overview")).to_have_attribute("aria-selected", "true")
    expect(page.tab("policies")).to_have_count(0)
    page.page.set_input_files("#scenario-file", {"name": "mine.toml", "mimeType": "text/plain", "buffer": OWN_POLICY})
    expect(switch(page, "mine")).to_be_checked()
    page.open_tab("policies").page.wait_for_url("**tab=policies**")
    page.page.reload()
    expect(page.page.get_by_role("columnheader", name="Fewer services")).to_be_visible()
    expect(page.page.locator("#banners")).to_be_empty()


def test_a_heatmap_marks_each_rise_and_fall_by_its_size_and_no_chart_shifts(visit):
    page = visit(viewport=LAPTOP).painted()
    key, below = page.card("matching_women").locator(".moves"), page.card("hours").bounding_box()
    before = page.cells("matching_women")
    expect(key).to_be_empty()
    page.type("theta", 0.5)
    expect(key).to_contain_text("fell")
    change = (page.cells("matching_women") - before).reshape(10, 10)
    expect(key).to_have_text(f"rose fell, by up to {100 * abs(change).max():.2g} pts")
    for layer, sign in (("rises", 1), ("falls", -1)):
        marks = page.source(f"matching_women:{layer}")
        moved = sign * change[marks["y"], marks["x"]]
        assert moved.min() > 0
        assert moved.size >= np.sum(sign * change > 0.2 * abs(change).max()) > 10
        np.testing.assert_allclose(np.square(marks["size"]) / moved, marks["size"][0] ** 2 / moved[0])
        assert max(marks["size"]) > 6
    assert page.card("hours").bounding_box() == below
    page.card("matching_women").locator("summary").click()
    page.press("Show the numbers")
    expect(page.page.locator("#dialog th").last).to_contain_text("(baseline)")
    page.press("Close")
    page.press("Reset")
    expect(key).to_be_empty()
    assert page.source("matching_women:rises")["x"] == []


@pytest.mark.parametrize("model", engine.model_names())
def test_present_opens_the_models_first_lesson(visit, model):
    first = next(key for key in shelf.titles() if shelf.find(key).model == model)
    page = visit(f"?model={model}")
    page.press("Present")
    page.page.wait_for_url(f"**lesson={first}&step=1&present=1")


def test_the_sensitivity_chart_names_every_bar_on_a_laptop(visit):
    page = visit("?model=economy&tab=sensitivity", viewport=LAPTOP).painted()
    assert len(set(page.source("sensitivity:bars")["category"])) == 8
    page.page.wait_for_function(f"({CROWDED_AXES})().length == 0")


@pytest.mark.parametrize("step", ["hundred-billion&step=2", "more-graduates&step=4"])
def test_at_double_zoom_a_slide_keeps_its_labels_apart_and_its_keys_in_view(visit, step):
    query = f"?lesson={step}&revealed=1&present=1"
    page = visit(query, viewport={"width": 683, "height": 384}, device_scale_factor=2).painted()
    page.page.wait_for_function(f"({CROWDED_AXES})().length == 0")  # the names shrink after the first paint
    expect_in_view([page.page.locator(".reveal"), *page.page.locator(".legend").all()])
