"""The headline, the baseline that it names, and a fit's caveats, from the page to the brief and a published file."""

import html
from dataclasses import replace

from playwright.sync_api import expect

from dashboard.export.brief import policy_brief
from dashboard.export.published import published_file
from engine.scenarios.files import scenario_to_toml
from engine.scenarios.policies import shipped_policies
from tests.browser.test_sharing import pages_when_printed
from tests.fits import economy_fit

CAVEAT = "Most cells are <b>thin</b>."


def switch(page, key):
    return page.page.locator(f"#switches [data-switch={key}] input")


def test_the_baseline_follows_the_preset_until_it_is_pinned(visit):
    page = visit("?model=economy")
    sentence = page.page.locator("#sentence")
    page.page.select_option("#preset", "utah")
    expect(sentence).to_have_text("In the real Utah of 2024, women earn 59 cents per dollar men earn.")
    switch(page, "childcare").check()
    expect(sentence).to_contain_text("In a supposed Utah with “Children take no time”, women would earn")
    expect(sentence).to_contain_text("than in the real Utah of 2024.")
    expect(page.page.locator("#whose")).to_contain_text("Women's pay is up")
    page.page.select_option("#baseline", "us")
    page.page.select_option("#preset", "massachusetts")
    expect(sentence).to_contain_text("In a supposed Massachusetts")
    expect(sentence).to_contain_text("than in the real US of 2024.")
    page.press("Unpin")
    expect(sentence).to_contain_text("than in the real Massachusetts of 2024.")


def test_a_fit_keeps_its_caveats_through_a_policy_the_brief_and_a_reload(visit):
    page, fit = visit("?model=economy"), replace(economy_fit("couples"), caveats=(CAVEAT,))
    sentence, notes = page.page.locator("#sentence"), page.page.locator("#notes")
    file = {"name": "fit.toml", "mimeType": "text/plain", "buffer": scenario_to_toml(fit).encode()}
    page.page.set_input_files("#scenario-file", file)
    expect(sentence).to_contain_text("In the real world as fitted to")
    expect(page.figure("employment_mothers")).to_have_text("n/a")
    expect(page.card("marriages")).to_contain_text("These data cannot show this.")
    switch(page, "childcare").check()
    expect(sentence).to_contain_text("These data cannot say")
    expect(page.figure("earnings_ratio")).to_have_text("n/a")
    switch(page, "childcare").uncheck()
    switch(page, "equal-pay").check()
    expect(sentence).to_contain_text("with “Equal pay achieved”, women would earn")
    expect(notes).to_contain_text(CAVEAT)
    said, brief = sentence.inner_text(), html.unescape(page.download(lambda: page.press("Policy brief")).decode())
    assert (said in brief, CAVEAT in brief, "United States" in brief) == (True, True, False)
    page.page.reload()
    expect(sentence).to_have_text(said)
    expect(notes).to_contain_text("came in a link")
    expect(page.figure("employment_mothers")).to_have_text("n/a")


def test_a_fits_brief_with_many_warnings_prints_on_two_pages(browser):
    fit = replace(economy_fit("couples"), caveats=("A caveat that is about as long as one on thin cells is. " * 3,) * 3)
    for count in (2, 5):
        scenario = fit.with_policies(policy.at(1) for policy in list(shipped_policies("economy").values())[-count:])
        brief = policy_brief(scenario, fit, sampling_error=False)
        assert [pages_when_printed(browser, brief, paper) for paper in ("A4", "Letter")] == [2, 2]


def test_a_published_fit_keeps_its_caveats_and_its_baseline_follows_the_preset(visit, tmp_path):
    fit = replace(economy_fit(), caveats=(CAVEAT,))
    (path := tmp_path / "fit.html").write_text(published_file(fit, fit), "utf-8")
    file = visit("", path.as_uri())
    sentence, notes = file.page.locator("#sentence"), file.page.locator("#notes")
    file.type("psi", 1)
    expect(sentence).to_contain_text("In a supposed world, women would earn")
    expect(sentence).to_contain_text("than in the fit to")
    expect(notes).to_contain_text(CAVEAT)
    file.page.select_option("#preset", "utah")
    expect(sentence).to_contain_text("In the real Utah of 2024, women earn")
    expect(notes).not_to_contain_text(CAVEAT)


def test_why_shows_an_example_until_something_differs(visit):
    page = visit("?model=workforce&tab=why")
    expect(page.card("why.waterfall")).to_contain_text("An example, not your settings")
    page.page.select_option("#baseline", "1987")
    expect(page.card("why.waterfall")).to_contain_text("What moved it")
    expect(page.page.get_by_text("Nothing differs from the baseline yet")).to_be_hidden()
