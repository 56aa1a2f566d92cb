"""The first screen: the US with its taxes and childcare."""

import numpy as np
import pytest
from playwright.sync_api import expect

import engine
from dashboard.session.links import write_link
from engine.scenarios.files import shipped_preset

PRESET = shipped_preset("budget")


def test_the_bare_address_opens_budget_and_a_link_without_a_model_opens_household(visit):
    page = visit("").painted()
    expect(page.page.locator("#model")).to_have_value("budget")
    expect(page.page.locator("#sentence")).to_have_text(
        "In the real US of 2024, women earn 74 cents per dollar men earn."
    )
    expect(page.figure("per_person_ratio")).to_have_text("0.669")
    for query in ("?v=1", "?rho=-0.54", "?tab=why"):
        expect(visit(query).figure("earnings_ratio")).to_have_text("0.698")


@pytest.mark.parametrize(("width", "height"), [(1440, 900), (1366, 768)])
def test_the_first_screen_holds_all_six_families_with_the_surveys_marks(visit, width, height):
    page = visit("", viewport={"width": width, "height": height}).painted().type("theta", 0.6)
    moved = engine.solve("budget", theta=0.6)
    for key in ("gap_by_family", "employment_by_family"):
        values = moved.arrays[key].values.ravel()
        assert page.source(f"{key}:bars")["value"][: values.size] == pytest.approx(values)
        assert page.source(f"{key}:marks")["value"] == np.ravel(PRESET.observed.arrays[key]).tolist()
        box = page.card(key).bounding_box()
        assert box["y"] + box["height"] <= height


def test_the_menu_groups_the_models(visit):
    page = visit("")
    groups = page.page.locator("#model optgroup").evaluate_all(
        "all => all.map((group) => [group.label, [...group.children].map((option) => option.value)])"
    )
    papers = ["household", "hours", "marriage", "leave", "fertility", "workforce"]
    assert groups == [["Estimated on surveys", ["budget", "economy"]], ["From the papers", papers]]


def test_a_lever_unfolds_and_changes_what_a_mother_loses(visit):
    page = visit("?model=budget&tab=state").painted()
    expect(page.page.locator("aside .control:visible")).to_have_count(6)
    page.page.locator("aside summary", has_text="The law").click()
    page.type("care_subsidy", 1)
    young, older = (page.line("pay_lost", f"Wife, child {age}") for age in ("< 6", "6–17"))
    np.testing.assert_allclose(young, older, atol=1e-12)
    assert (page.line("pay_lost", "Wife, child < 6 (baseline)") > young + 0.05).all()
    assert "Wife, child < 6" in page.export("pay_lost", "Download CSV").decode()


def test_without_an_equilibrium_the_page_says_so_and_keeps_the_settings(visit):
    page = visit("").painted().type("theta", 0.6)
    page.page.locator("aside details", has=page.page.locator("[data-name=base]")).locator("summary").click()
    page.type("base", -10)
    expect(page.page.locator("#banner-failure")).to_contain_text("found no equilibrium")
    expect(page.page.locator("body.stale")).to_be_visible()
    assert (page.value("base"), page.value("theta")) == (-10, 0.6)
    page.page.wait_for_url("**base=-10**")
    page.page.reload()
    expect(page.page.locator("#banner-failure")).to_contain_text("found no equilibrium")
    assert (page.value("base"), page.value("theta")) == (-10, 0.6)
    page.press("Reset")
    expect(page.page.locator("#banner-failure, body.stale")).to_have_count(0)
    expect(page.figure("per_person_ratio")).to_have_text("0.669")


def test_a_link_whose_baseline_differs_in_every_parameter_opens_whole(visit):
    baseline = PRESET.changed({name: 0.987654321 * value or 0.01 for name, value in PRESET.values.items()})
    page = visit(write_link(PRESET, baseline, "overview"))
    expect(page.page.locator("#changes li")).to_have_count(len(PRESET.values))


def test_your_data_points_to_economy_and_to_the_estimates(visit):
    panel = visit("?model=budget&tab=data").page.locator("#panel")
    expect(panel.get_by_text("use the economy model")).to_contain_text("presets/budget/estimate.py")
    expect(panel.locator("input[type=file]")).to_have_count(0)
