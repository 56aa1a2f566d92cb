from pathlib import Path

import pytest
from playwright.sync_api import expect

import engine
from tests.driving import gaplab_server

LESSON = (Path(__file__).parents[1] / "saved" / "lesson-v1.toml").read_text("utf-8")


def upload(page, text, encoding="utf-8"):
    file = {"name": "mine.toml", "mimeType": "text/plain", "buffer": text.encode(encoding)}
    page.page.locator(".lesson input[type=file]").set_input_files(file)


def test_a_lesson_switches_model_asks_and_reveals(visit):
    page = visit("?tab=lessons")
    lesson = page.page.locator(".lesson")
    page.page.get_by_label("Lesson", exact=True).select_option("why-the-gap-stalled")
    expect(lesson).to_contain_text(f"women earn {engine.solve('hours', '1980').statistics.earnings_ratio:.3f}")
    page.press("Next →")
    expect(lesson).to_contain_text("What happens to women's earnings")
    expect(page.page.locator(".player")).to_be_hidden()
    assert page.value("psi_f") == 2.51
    page.press("It falls")
    after = f"{engine.solve('hours', '1980', psi_f=1.52).statistics.earnings_ratio:.3f}"
    expect(lesson.locator(".reveal")).to_contain_text("Not quite.")
    expect(lesson.locator(".reveal")).to_contain_text(after)
    expect(page.figure("earnings_ratio")).to_have_text(after)
    expect(page.page.locator(".card")).to_have_count(2)


def test_a_teachers_own_lesson_loads_as_text_and_a_broken_one_changes_nothing(visit):
    page = visit("?tab=lessons&rho=1")
    upload(page, LESSON.replace("gamma = 0.9", "gamma = 9"))
    expect(page.page.locator("#notices")).to_contain_text("mine.toml, line 11")
    assert page.value("rho") == 1
    upload(page, LESSON.replace('"falls"', '"rises"').replace("\n", "\r\n"), "utf-16")
    expect(page.page.locator(".lesson h3")).to_have_text("<img src=x onerror=alert(1)>")
    page.press("Reveal →")
    expect(page.page.locator(".reveal")).to_contain_text("the model gives “falls”")
    page.page.wait_for_url("**lesson=upload-**revealed=1")
    page.page.reload()
    expect(page.page.locator(".reveal")).to_contain_text("the model gives “falls”")


def test_presenter_mode_steps_by_arrow_keys_and_plays_a_slider(visit):
    page = visit("?model=household&present=1", viewport={"width": 1280, "height": 720})  # the tour
    expect(page.page.locator("aside")).to_be_hidden()
    expect(page.page.locator(".position")).to_have_text("Step 1 of 6")
    for key, number in (("ArrowRight", 2), ("ArrowRight", 3), ("ArrowLeft", 2)):
        page.page.keyboard.press(key)
        expect(page.page.locator(".position")).to_have_text(f"Step {number} of 6")
    set_time = page.stop_time()
    page.press("▶ Play")
    set_time(3)
    expect(page.page.locator("#sentence")).to_contain_text("more than in the made-up economy")
    set_time(7)
    expect(page.page.get_by_role("button", name="▶ Play")).to_be_visible()
    assert page.settle().value("theta") == 0.78
    page.page.keyboard.press("Escape")
    expect(page.page.locator("aside")).to_be_visible()


SCALE = """() => {
  const plot = [...Bokeh.index.query((view) => view.model.name == "matching_difference")].at(-1).model
  const {low, high} = plot.renderers[0].glyph.color_mapper
  return [low, high]
}"""


def test_a_lessons_link_opens_its_step_a_clicker_always_steps_and_a_reload_keeps_the_place(visit):
    page = visit("?v=1&lesson=greedy-jobs&step=2").painted()
    keyboard, position, reveal = page.page.keyboard, page.page.locator(".position"), page.page.locator(".reveal")
    expect(page.page.locator(".lesson h3")).to_have_text("Reward long hours at the top")
    scale = page.page.evaluate(SCALE)
    page.press("Present")
    expect(page.page.locator("aside")).to_be_hidden()
    page.page.get_by_label("Lesson", exact=True).focus()
    keyboard.press("PageDown")
    expect(page.page.locator("#sentence")).to_contain_text("7 points less than with flexible jobs.")
    expect(page.card("share_by_job").locator(".legend")).to_contain_text("With flexible jobs")
    assert page.page.evaluate(SCALE) == scale

    for forward, back in (("PageDown", "PageUp"), ("ArrowRight", "ArrowLeft")):
        slider = page.page.locator(".player input[type=range]")
        slider.click()
        page.settle()
        keyboard.press(forward)
        expect(position).to_have_text("Step 3 of 5")
        keyboard.press(back)
        expect(position).to_have_text("Step 2 of 5")
        expect(reveal).to_contain_text("It falls from")
        expect(page.control("gamma").locator("input[type=text]")).to_have_value("1.4")

    for _ in range(2):
        keyboard.press("PageDown")
    page.page.wait_for_url("**/?v=1&lesson=greedy-jobs&step=3&revealed=1&present=1")
    page.page.reload()
    expect(reveal).to_contain_text("The less luck there is")
    expect(page.page.locator("aside")).to_be_hidden()
    assert page.painted().page.evaluate(SCALE) == scale


@pytest.mark.parametrize(("width", "height"), [(1280, 720), (853, 480)], ids=["720p", "at 150%"])
def test_a_reveal_leaves_the_setup_and_whole_charts_on_the_slide(visit, width, height):
    page = visit("?lesson=daddy-months&present=1", viewport={"width": width, "height": height})
    for number in range(1, 6):
        expect(page.page.locator(".position")).to_have_text(f"Step {number} of 5")
        expect(page.page.locator(".quiz")).to_be_visible()
        page.page.keyboard.press("PageDown")
        expect(page.page.locator(".reveal")).not_to_be_empty()
        expect(page.page.locator("#sentence")).not_to_contain_text("baseline")
        for part in (".lesson .text", ".quiz b", ".reveal", ".card >> nth=0", ".card >> nth=1"):
            expect(page.page.locator(part)).to_be_in_viewport(ratio=0.99)
        assert page.painted().page.locator(".plot").first.bounding_box()["height"] > height / 4
        page.page.keyboard.press("PageDown")
    expect(page.page.locator("#caveat")).to_be_hidden()


def test_a_teachers_folder_is_offered_to_every_visitor_and_has_links(visit, tmp_path):
    (tmp_path / "week 1 (b).toml").write_text(LESSON, "utf-8")
    with gaplab_server("--lessons", str(tmp_path)) as server:
        page = visit("?model=hours&tab=lessons", url=server.url)
        page.page.get_by_label("Lesson", exact=True).select_option(label="<b>Ma leçon</b>")
        page.page.wait_for_url("**/?v=1&lesson=week%201%20%28b%29&step=1")
        page.page.goto(server.url + "%3Fstep%3D2%26lesson%3Dweek%25201%2520(b)).")
        expect(page.page.locator(".lesson h3")).to_have_text("Later")
        page.page.close()


def test_a_step_switches_a_law_on_at_the_reveal_and_a_reload_keeps_it(visit):
    page = visit("?lesson=hundred-billion&step=2")
    before, after = (
        f"{engine.solve('budget', care_subsidy=share).statistics.employment_mothers:.1%}" for share in (0, 1)
    )
    expect(page.page.locator(".lesson .text")).to_contain_text("pays 100% of fees")
    expect(page.figure("employment_mothers")).to_have_text(before)
    page.press("It rises")
    expect(page.figure("employment_mothers")).to_have_text(after)
    expect(page.page.locator("#sentence")).to_contain_text("under the real law of 2024")
    page.page.wait_for_url("**revealed=1")
    page.page.reload()
    expect(page.page.locator(".reveal")).to_contain_text(" billion")
    expect(page.figure("employment_mothers")).to_have_text(after)
