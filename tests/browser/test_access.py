"""Every tab of every model draws, passes axe-core in light and dark, and works by keyboard and on a phone."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import engine
from dashboard.session.links import write_link
from dashboard.tabs.catalogue import tabs_of
from engine.scenarios.catalogue import load_model
from engine.scenarios.policies import shipped_policies
from tests.two_scenarios import two_scenarios

CONTENT = {"data": ".prose p", "paper": ".sheet", "model": ".math svg"}
SAME_FOR_EVERY_MODEL = ("trade_offs", "sensitivity", "data", "lessons")


def serious_findings(page):
    findings = []
    for _ in ("light", "dark"):
        violations = Axe().run(page.page).response["violations"]
        findings += [
            (violation["id"], node["html"][:200])
            for violation in violations
            for node in violation["nodes"]
            if violation["impact"] in ("serious", "critical")
        ]
        page.page.evaluate("document.getElementById('theme').click()")
    return findings


@pytest.mark.parametrize("model", engine.model_names())
def test_every_tab_draws_and_axe_finds_nothing_serious(visit, model):
    baseline, scenario = two_scenarios(model)
    page = visit(write_link(scenario, baseline, "overview"))
    page.page.locator("aside details").evaluate_all("all => all.forEach((group) => (group.open = true))")
    for key in tabs_of(model, bool(shipped_policies(model))):
        page.open_tab(key)
        expect(page.page.locator("#panel").locator(CONTENT.get(key, ".card canvas")).first).to_be_attached()
        if key == "overview":
            expect(page.page.locator(".small .card").first).to_be_visible()
        expect(page.page.locator("#work")).to_be_hidden()
        expect(page.page.locator("#notices")).to_be_empty()
        if model == "household" or key not in SAME_FOR_EVERY_MODEL:
            assert serious_findings(page) == [], key


def test_axe_finds_nothing_serious_in_forms_dialogs_notices_or_presenter_mode(visit):
    page = visit("?tab=data&theta=7").type("rho", "x")
    page.press("Pin as baseline")
    page.press("Explain Spouses as substitutes at home")
    page.page.click("#downloads summary")
    expect(page.page.locator("#unpin")).to_be_visible()
    assert serious_findings(page) == []
    page.page.keyboard.press("Escape")
    page.press("Use the example: US couples, 1991")
    page.press("Fit the model")
    expect(page.page.get_by_text("3. The result")).to_be_visible()
    assert serious_findings(page) == []
    page.press("Present")
    page.page.get_by_label("Lesson", exact=True).select_option("greedy-jobs")
    page.press("Next →")
    page.press("It falls")
    expect(page.page.locator(".reveal")).to_contain_text("Right.")
    assert serious_findings(page) == []
    page.card("share_by_job").locator("summary").click()
    page.press("Show the numbers")
    expect(page.page.locator("#dialog table")).to_be_visible()
    assert serious_findings(page) == []


def test_the_keyboard_alone_works_the_menu_a_switch_a_slider_the_tabs_and_a_table(visit):
    page = visit()
    keyboard = page.page.keyboard

    def tab_to(target):
        for _ in range(80):
            keyboard.press("Tab")
            if target.evaluate("element => element.matches(':focus')"):
                return
        pytest.fail("Tab never reaches it.")

    tab_to(page.page.locator("#downloads summary"))
    keyboard.press("Enter")
    tab_to(page.page.locator("#save"))
    keyboard.press("Enter")
    expect(page.page.locator("#save-name")).to_be_focused()
    keyboard.press("Escape")
    expect(page.page.locator("#downloads:not([open]) summary")).to_be_focused()
    tab_to(page.page.get_by_role("switch", name="Flexible jobs"))
    for count in (1, 0):
        keyboard.press("Space")
        expect(page.page.locator("#changes li")).to_have_count(count)
    tab_to(page.control("theta").locator(".explain"))
    keyboard.press("Enter")
    expect(page.control("theta").get_by_text(load_model("household").declared["theta"].doc)).to_be_visible()
    tab_to(page.control("theta").locator("input[type=range]"))
    for key in ("ArrowLeft", "ArrowLeft", "PageDown"):
        keyboard.press(key)
    assert page.settle().value("theta") == 0.66
    expect(page.figure("earnings_ratio")).to_have_text(f"{engine.solve(theta=0.66).statistics.earnings_ratio:.3f}")
    tab_to(page.page.locator("#tabs [aria-selected=true]"))
    keyboard.press("End")
    expect(page.card("earnings_women")).to_be_visible()
    tab_to(page.tab("earnings"))
    keyboard.press("ArrowLeft")
    expect(page.page.locator(".math svg").first).to_be_visible()
    keyboard.press("ArrowRight")
    expect(page.card("earnings_women")).to_be_visible()
    tab_to(page.card("earnings_men").locator("summary"))
    for key in ("Enter", "Tab", "Enter"):
        keyboard.press(key)
    expect(page.page.locator("#dialog")).to_contain_text("Men's earnings")
    keyboard.press("Escape")
    expect(page.card("earnings_men").locator("summary")).to_be_focused()


@pytest.mark.parametrize("tab", ["overview", "trade_offs", "lessons", "model"])
def test_a_phone_needs_no_sideways_scrolling_and_a_tap_explains_a_slider(visit, tab):
    page = visit(f"?tab={tab}&theta=0.6&baseline.psi=1", viewport={"width": 375, "height": 740}, has_touch=True)
    expect(page.page.locator("#panel").locator(CONTENT.get(tab, ".card canvas")).first).to_be_attached()
    assert page.page.evaluate("document.documentElement.scrollWidth") <= 375
    page.page.tap("#fold")
    expect(page.control("rho")).to_be_in_viewport()
    for shown in page.page.get_by_role("tab").all():
        assert 0 <= shown.bounding_box()["x"] <= 375 - shown.bounding_box()["width"]
    page.control("rho").locator(".explain").tap()
    expect(page.control("rho").locator(".meaning")).to_be_in_viewport(ratio=0.95)
    assert serious_findings(page) == []
