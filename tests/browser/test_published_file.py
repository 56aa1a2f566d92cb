"""A published file, opened from disk as a reader would. Any console error or request fails a test."""

import html
from dataclasses import replace
from urllib.parse import parse_qsl

import pytest
from numpy.testing import assert_allclose
from playwright.sync_api import expect

import engine
from dashboard.cli import main
from dashboard.export import published
from dashboard.export.published import live
from engine.scenarios.catalogue import card
from engine.scenarios.files import scenario_to_toml, shipped_preset
from tests.browser.test_access import serious_findings
from tests.driving import Dashboard, gaplab_server

HOSTILE = "</script><!--contents--><img src=x onerror=alert(1)>{{ 7*7 }}"
LESSON = f"""
version = 1
title = "{HOSTILE}"
model = "workforce"
preset = "1987"
[[steps]]
title = "{HOSTILE}"
text = "It starts at {{before.graduate_premium}}."
set = {{ graduates_young = 1.79 }}
charts = ["premium_by_age"]
play = "graduates_young"
question = "And the premium?"
statistic = "graduate_premium"
answer = "rises"
reveal = "Now {{after.graduate_premium}}."
[[steps]]
title = "An experiment"
charts = ["premium_by_channel"]
play = "theta_ratio"
"""
UNTRACEABLE_HINT = """
from dashboard.views.spec import load_view
object.__setattr__(load_view("hours"), "hints", {"gamma": lambda values: f"{values['gamma'] % 1}"})
"""
NO_EQUILIBRIUM = {"home_tfp": 3, "sigma_single": 0.3, "marriage_taste": 5}


def publish(folder, *words, pictures=False):
    with pytest.MonkeyPatch.context() as patch:
        if not pictures:  # they take most of the time
            patch.setattr(published, "bare_svg", lambda *_: b'<svg xmlns="http://www.w3.org/2000/svg"/>')
        assert main(["publish", *map(str, words), "--out", str(folder / "file.html")]) == 0
    assert (folder / "file.html").stat().st_size < 2_500_000
    return folder / "file.html"


@pytest.fixture(scope="module")
def household(tmp_path_factory):
    return publish(tmp_path_factory.mktemp("household"), "household", "--set", "rho=-2", pictures=True)


@pytest.fixture
def read(browser):
    opened = []

    def open_file(path, fragment="", before="", moving=True, **options):
        context = browser.new_context(**{"viewport": {"width": 1440, "height": 900}} | options)
        if before:
            context.add_init_script(before)
        opened.append(Dashboard(context.new_page(), path.as_uri() + fragment))
        return opened[-1].ready().painted() if moving else opened[-1]

    yield open_file
    for file in opened:
        file.page.context.close()
    assert not [fault for file in opened for fault in file.faults]


def assert_shows(file, model="household", preset=None, **values):
    result = engine.solve(model, preset, **values)
    ratio = result.declared["earnings_ratio"].show(result.statistics["earnings_ratio"])
    expect(file.figure("earnings_ratio")).to_have_text(ratio)
    assert_allclose(file.line("gap_by_skill", "Gap"), result.arrays["gap_by_skill"].values, atol=1e-8)


def fragment_with(file, text):
    file.page.wait_for_url(lambda url: text in url, wait_until="commit")
    return dict(parse_qsl(file.page.url.partition("#")[2]))


def test_sliders_boxes_presets_and_reset_redraw_it_and_the_address_restores_it(read, household):
    file = read(household)
    assert_shows(file, rho=-2)
    assert_allclose(file.line("gap_by_skill", "Gap (baseline)"), engine.solve().arrays["gap_by_skill"].values)
    expect(file.page.locator("#caveat")).to_have_text(card("household").caveat)
    file.grab("gamma")(0.9, steps=3).release()
    file.control("theta").locator("[type=range]").press("ArrowLeft")
    file.type("psi", 0.9).control("rho").locator(".reset").click()
    moved = {name: file.value(name) for name in ("gamma", "theta", "psi")}
    assert all(value != engine.solve().parameters[name] for name, value in moved.items())
    assert_shows(file, **moved)
    assert fragment_with(file, "rho=-0.54")["v"] == "1"
    file.page.reload()
    assert_shows(file.ready().painted(), **moved)
    file.page.select_option("#preset", "equal")
    assert_shows(file, preset="equal")
    expect(file.page.locator("#baseline")).to_have_value("equal")
    file.page.select_option("#baseline", "default")
    file.press("Reset")
    assert_shows(file)


def test_the_pages_button_publishes_the_settings_on_screen_and_fits_a_phone(visit, read, tmp_path):
    served = visit("?model=hours&baseline=1980&gamma=1.2", viewport={"width": 360, "height": 740})
    boxes = [button.bounding_box() for button in served.page.locator("header button:visible").all()]
    assert max(box["x"] + box["width"] for box in boxes) <= 360
    (tmp_path / "file.html").write_bytes(served.download(lambda: served.press("Publish")))
    file = read(tmp_path / "file.html")
    assert_shows(file, "hours", gamma=1.2)
    expect(file.page.locator("#baseline")).to_have_value("1980")


def test_the_page_says_what_the_file_leaves_out(visit):
    with gaplab_server(before=UNTRACEABLE_HINT) as server:
        served = visit("?model=hours", url=server.url)
        assert b"</html>" in served.download(lambda: served.press("Publish"))
        expect(served.page.locator("#notices .warning li")).to_contain_text(["the hint under the slider for gamma"])
        served.page.close()


def test_a_policy_acts_at_its_dose_and_stays_on_with_another_preset(read, household):
    file = read(household, "#v=1&preset=default&baseline=default&gamma=0.8&policy.childcare=0.5")
    assert_shows(file, gamma=0.8, psi_f=(engine.solve().parameters["psi_f"] + 1) / 2)
    expect(file.page.locator("#changes")).to_contain_text("What-if: Hours no harder for womenoff → 50%")
    file.page.select_option("#preset", "*published")
    file.page.get_by_label("Dose of Hours no harder for women").press("End")
    assert_shows(file, rho=-2, psi_f=1)
    file.page.get_by_role("switch", name="Hours no harder for women").uncheck()
    assert_shows(file, rho=-2)


def test_bad_values_and_bad_links_are_refused_by_name(read, household):
    file = read(household, "#v=1&theta=7&n_jobs=4&constructor=1&preset=<b>&gamma=0.8")
    assert_shows(file, rho=-2, gamma=0.8)
    expect(file.page.locator("#banner-link li")).to_contain_text(["'<b>'", "theta must be", "n_jobs", "'constructor'"])
    expect(file.type("psi", "0x1").page.locator("#notices")).to_contain_text("psi must be a number, not '0x1'.")
    assert file.value("psi") == engine.solve().parameters["psi"]
    expect(file.control("n_jobs")).to_contain_text("Fixed in this file")
    file.page.evaluate("location.hash = 'v=2&gamma=1'")
    expect(file.page.locator("#banner-link")).to_contain_text("version '2'")
    assert_shows(file, rho=-2)


def test_a_failed_solve_keeps_the_settings_and_marks_the_charts_stale(read, household):
    with pytest.raises(engine.SolverError):
        engine.solve(**NO_EQUILIBRIUM)
    file = read(household, "#preset=default&home_tfp=3&sigma_single=0.3")
    file.page.get_by_text("Marriage market", exact=True).click()
    file.type("marriage_taste", 5)
    expect(file.page.locator("#banner-failure")).to_contain_text("The household model found no equilibrium")
    expect(file.page.locator("body")).to_have_class("stale")
    assert file.value("marriage_taste") == 5
    assert_shows(file, home_tfp=3, sigma_single=0.3)
    file.press("Reset")
    expect(file.page.locator(".banner.error, .stale")).to_have_count(0)


def test_it_has_hover_values_and_tables_passes_axe_and_fits_a_phone(read, household):
    file = read(household)
    file.card("marriages").locator(".plot").hover()
    expect(file.page.get_by_text("Share of couples: ")).to_be_visible()
    file.page.locator("aside details").evaluate_all("all => all.forEach((group) => (group.open = true))")
    assert serious_findings(file) == []
    file.card("gap_by_skill").locator("summary").press("Enter")
    file.press("Show the numbers")
    gaps = (engine.solve(**values).arrays["gap_by_skill"].values[0] for values in ({}, {"rho": -2}))
    expect(file.page.locator("#dialog tbody tr").first.locator("td")).to_have_text(
        ["1", *(f"{gap:.0%}" for gap in gaps)]
    )
    file.page.set_viewport_size({"width": 360, "height": 740})
    file.page.wait_for_function("() => document.documentElement.scrollWidth <= 360")


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"java_script_enabled": False}, "scripts are off"),
        ({"before": "delete window.WebAssembly"}, "WebAssembly"),
        ({"before": "delete window.DecompressionStream"}, "too old"),
    ],
)
def test_where_it_cannot_run_it_shows_the_starting_charts_and_says_why(read, household, options, reason):
    file = read(household, moving=False, **options)
    expect(file.page.locator("#why-still")).to_contain_text(reason)
    expect(file.page.locator("#why-still")).to_be_visible()
    expect(file.page.locator(".pictures img:visible")).to_have_count(8)
    expect(file.page.locator("aside")).to_be_hidden()
    expect(file.figure("earnings_ratio")).to_have_text(f"{engine.solve(rho=-2).statistics['earnings_ratio']:.3f}")


def test_a_module_that_disagrees_with_the_engine_is_not_trusted(read, tmp_path, monkeypatch):
    flat_outcome = live.flat_outcome
    monkeypatch.setattr(live, "flat_outcome", lambda solve, values: flat_outcome(solve, values | {"gamma": 0.1}))
    file = read(publish(tmp_path, "hours"), moving=False)
    expect(file.page.locator("#why-still")).to_contain_text("does not get the model's own numbers")


def test_it_works_in_a_sandboxed_frame(read, household, tmp_path):
    frame = (
        f'<iframe sandbox="allow-scripts" width=1200 height=800 srcdoc="{html.escape(household.read_text("utf-8"))}">'
    )
    (tmp_path / "course.html").write_text(f'<meta charset="utf-8">{frame}</iframe>', "utf-8")
    inside = read(tmp_path / "course.html", moving=False).page.frame_locator("iframe")
    inside.get_by_role("button", name="Reset", exact=True).click()
    expect(inside.locator("#figures .value").first).to_have_text(f"{engine.solve().statistics['earnings_ratio']:.3f}")
    expect(inside.locator(".card canvas").first).to_be_attached()
    inside.locator(".card summary").first.click()
    inside.get_by_role("button", name="Show the numbers").first.click()
    expect(inside.locator("#dialog table")).to_be_visible()
    inside.get_by_role("button", name="Close").click()
    expect(inside.locator("#dialog")).to_be_hidden()


def test_a_host_that_names_another_encoding_garbles_nothing(read, household, browser):
    def everything_written(file):
        return file.page.evaluate(
            """() => [document.title, document.body.innerText, document.querySelector("#footnote pre").textContent,
                ...[...document.styleSheets].flatMap((sheet) => [...sheet.cssRules].map((rule) => rule.cssText))]"""
        )

    expected = everything_written(read(household))
    with browser.new_context(viewport={"width": 1440, "height": 900}) as context:
        served = {"body": household.read_bytes(), "content_type": "text/html; charset=ISO-8859-1"}
        context.route("**/*", lambda route: route.fulfill(**served))
        hosted = Dashboard(context.new_page(), "http://127.0.0.1/file.html").ready().painted()
        assert everything_written(hosted) == expected
        expect(hosted.control("rho")).to_contain_text("ρ")
        expect(hosted.page.locator("#changes")).to_contain_text("→")  # written by the script
        expect(hosted.page.locator("#footnote pre")).to_contain_text("Mărășteanu")
        assert not hosted.faults


def test_a_users_own_economy_keeps_its_name_money_and_survey(read, tmp_path):
    utah = shipped_preset("economy", "utah")
    fitted = replace(utah.changed({"units": "own", "pay_unit": 5.0}), name=HOSTILE, observed=utah.observed)
    (saved := tmp_path / "own.toml").write_text(scenario_to_toml(fitted), "utf-8")
    file = read(publish(tmp_path, "economy", "--preset", saved)).type("theta", 0.6)
    result = engine.solve("economy", saved, theta=0.6)
    expect(file.figure("pay_men")).to_have_text(f"{result.statistics['pay_men']:,.3f}")
    expect(file.page.locator("#figures [data-name=pay_men] .change")).to_have_text("n/a")
    expect(file.page.locator("#preset option:checked")).to_have_text(f"{HOSTILE}, edited")
    assert_allclose(file.source("gap_by_education:points")["y"], utah.observed.arrays["gap_by_education"])


def test_a_teachers_lesson_asks_reveals_and_plays(read, tmp_path):
    (tmp_path / "own.toml").write_text(LESSON, "utf-8")
    file = read(publish(tmp_path, "workforce", "--lesson", tmp_path / "own.toml"))
    lesson = file.page.get_by_label("Lesson", exact=True).locator(".step")
    before, after = (
        f"{engine.solve('workforce', '1987', **values).statistics['graduate_premium']:.2f}"
        for values in ({}, {"graduates_young": 1.79})
    )
    expect(lesson.locator("h3")).to_have_text(HOSTILE)
    expect(file.page.locator("h1")).to_have_text(HOSTILE)
    expect(file.figure("graduate_premium")).to_have_text(before)
    expect(lesson.locator(".player")).to_be_hidden()
    file.press("It falls")
    expect(lesson.locator(".reveal")).to_contain_text(f"Right. Now {after}. (The lesson expects “rises”")
    assert serious_findings(file) == []
    file.stop_time()
    file.press("▶ Play")
    expect(file.figure("graduate_premium")).not_to_have_text(after)
    file.press("■ Stop")
    expect(file.figure("graduate_premium")).to_have_text(after)
    file.page.keyboard.press("ArrowRight")
    assert fragment_with(file, "lesson.step=2")["v"] == "1"
    file.page.reload()
    expect(lesson).to_contain_text("solved beforehand")
    expect(file.card("premium_by_channel")).to_be_visible()
    file.open_tab("overview")
    expect(file.control("taste_year")).to_be_visible()


def test_a_model_without_a_module_moves_one_slider_at_a_time_and_says_so(read, tmp_path, monkeypatch):
    monkeypatch.setattr("dashboard.export.published.contents._COARSE", 1)
    file = read(publish(tmp_path, "fertility"))
    expect(file.page.locator("#stored-note")).to_be_visible()

    def assert_at(**values):
        result = engine.solve("fertility", **values)
        expect(file.figure("fertility_long_run")).to_have_text(f"{result.statistics['fertility_long_run']:.2f}")
        assert {name: file.value(name) for name in start} == {name: result.parameters[name] for name in start}

    start = {name: file.value(name) for name in ("chi_2005", "chi_long_run")}
    file.grab("chi_long_run")(0.13)
    assert file.value("chi_long_run") != start["chi_long_run"]
    assert_at(chi_long_run=file.value("chi_long_run"))
    file.release().control("chi_2005").locator("[type=range]").press("ArrowLeft")
    assert file.value("chi_2005") < start["chi_2005"]
    assert_at(chi_2005=file.value("chi_2005"))
    expect(file.type("chi_2005", 0.7001).page.locator("#notices")).to_contain_text(
        "nearest value that this file holds is 0.7."
    )
    assert_at(chi_2005=0.7)
    fragment_with(file, "chi_2005=0.7&")
    file.page.reload()
    file.ready()
    assert_at(chi_2005=0.7)


def test_a_shipped_lesson_names_what_is_compared_holds_its_scales_and_obeys_a_clicker(read, tmp_path):
    file = read(publish(tmp_path, "economy", "--lesson", "where-does-the-gap-come-from"))
    top = "Bokeh.index.query_one((view) => view.model.name == 'gap_by_education').model.y_range.start"
    first = file.painted().page.evaluate(top)
    for _ in range(2):
        file.page.keyboard.press("PageDown")
    expect(file.page.locator("#sentence")).to_contain_text("more than in the real US of 2024")
    expect(file.page.locator("#sentence")).not_to_contain_text("baseline")
    file.page.locator(".player input[type=range]").focus()
    for _ in range(7):
        file.page.keyboard.press("PageDown")
    expect(file.page.locator("#sentence")).to_contain_text("women would earn 10")
    assert file.painted().page.evaluate(top) == first < 0  # the last step's gap is negative


def test_a_published_step_switches_its_laws_on_at_the_reveal(read, tmp_path):
    file = read(publish(tmp_path, "budget", "--lesson", "hundred-billion"))
    before, after = (
        f"{engine.solve('budget', care_subsidy=share).statistics.employment_mothers:.1%}" for share in (0, 1)
    )
    file.press("Next →")
    expect(file.figure("employment_mothers")).to_have_text(before)
    file.press("It rises")
    expect(file.figure("employment_mothers")).to_have_text(after)
    expect(file.page.locator(".step .reveal:visible")).to_contain_text(" billion")
    expect(file.page.locator("#sentence")).to_contain_text("under the real law of 2024")


def test_a_held_key_steps_once_and_keys_leave_a_hidden_lesson_alone(read, tmp_path):
    file = read(publish(tmp_path, "hours", "--lesson", "greedy-jobs"))
    keyboard, lesson = file.page.keyboard, file.page.locator("section[aria-label=Lesson]")
    start = lesson.text_content()
    keyboard.press("PageDown")
    stepped = lesson.text_content()
    keyboard.press("PageUp")
    assert lesson.text_content() == start != stepped
    for _ in range(4):  # every one after the first is a repeat
        keyboard.down("PageDown")
    keyboard.up("PageDown")
    assert lesson.text_content() == stepped
    file.open_tab("overview").page.keyboard.press("PageDown")
    assert lesson.text_content() == stepped
