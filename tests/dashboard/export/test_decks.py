"""Decks and handouts, read back. tests/browser/test_slides.py checks that their text fits in a browser."""

import html
import io
import itertools
import re
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image
from pptx import Presentation
from pptx.enum.shapes import PP_PLACEHOLDER

import engine
from dashboard.charts.card import Card
from dashboard.charts.spec import Axis, Bars, Heatmap, Series
from dashboard.cli import main
from dashboard.export.brief import brief_contents
from dashboard.export.deck import findings, layout, printing
from dashboard.export.deck.charts import alt_text
from dashboard.export.deck.files import lesson_file
from dashboard.export.deck.lesson_contents import lesson_contents
from dashboard.export.deck.measuring import height
from dashboard.export.deck.of_brief import brief_deck
from dashboard.export.deck.of_lesson import lesson_deck
from dashboard.export.deck.pages import Deck, Page, Paragraph
from dashboard.export.deck.powerpoint import powerpoint
from dashboard.lessons import shelf
from dashboard.lessons.slides import slide_of
from engine.scenarios.catalogue import card
from engine.scenarios.files import shipped_preset
from engine.scenarios.lessons import lesson_from_file, shipped_titles
from engine.scenarios.policies import shipped_policies
from tests.driving import ROOT
from tests.fits import economy_fit
from tests.two_scenarios import two_scenarios

THIRD = ROOT / "tests" / "saved" / "lesson-v3.toml"
NAN = float("nan")
BARS = Card("Pay", "Taller is more.", Bars("Family", Axis("Change", ".1%"), ["Single", "Married"], []))


def bars(*series):
    return BARS._replace(drawing=replace(BARS.drawing, series=series))


def words_on(slide):
    return " ".join(shape.text_frame.text for shape in slide.shapes if shape.has_text_frame)


def set_words(deck):
    """All that its slides show, with no white space, since lines and slides break anywhere."""
    lines = []
    for part in (part for slide in layout.slides_of(deck) for part in slide.parts):
        if isinstance(part, layout.Text) and part.role == "Body":
            lines += part.paragraphs
    for part in (part for slide in layout.slides_of(deck) for part in slide.parts):
        if isinstance(part, layout.Table):
            lines += [line for row in part.rows for cell in row for line in cell]
        elif isinstance(part, layout.Text) and part.role != "Body":
            lines += part.paragraphs
    return squeezed(line.lead + line.text for line in lines)


def squeezed(texts):
    return "".join("".join(map(layout.one_line, texts)).split()).lower()


def assert_nothing_overflows(deck):
    for slide in layout.slides_of(deck):
        for part in slide.parts:
            left, top, width, tall = part.box
            assert 0 < left < left + width < layout.WIDTH
            assert 0 < top < top + tall < layout.HEIGHT
            if isinstance(part, layout.Text):
                assert height(part.paragraphs, part.size, width) <= tall + 1e-6
        for one, other in itertools.combinations((part.box for part in slide.parts), 2):
            is_beside = one.left + one.width <= other.left or other.left + other.width <= one.left
            assert is_beside or one.bottom <= other.top or other.bottom <= one.top


@pytest.mark.slow
def test_a_lessons_deck_asks_and_then_answers_in_real_placeholders(tmp_path):
    assert main(["publish", "--lesson", str(THIRD), "--out", str(tmp_path / "a.pptx")]) == 0
    file = Presentation(tmp_path / "a.pptx")
    assert file.slide_width * 9 == file.slide_height * 16
    cover, question, answer, _, settled, *_ = file.slides
    before, after = (f"{engine.solve('hours', gamma=gamma).statistics.top_job_share:.1%}" for gamma in (0.9, 1.4))
    assert (cover.shapes.title.text, question.shapes.title.text) == ("An open question", "Women's share of top jobs?")
    assert after not in words_on(question) + question.notes_slide.notes_text_frame.text
    assert re.match(f"In a supposed .* {after}, down from {before} .*unsettled", answer.shapes.title.text)
    assert ("No answer is wrong" in words_on(answer), "Answer:" in words_on(answer)) == (True, False)
    assert "Answer: it rises." in words_on(settled)
    assert shipped_policies("hours")["flexible-jobs"].assumption in settled.notes_slide.notes_text_frame.text
    for slide in file.slides:
        assert slide.shapes.title.placeholder_format.type in (PP_PLACEHOLDER.TITLE, PP_PLACEHOLDER.CENTER_TITLE)
        assert all(shape.text_frame.text for shape in slide.placeholders)
        assert len({shape.shape_id for shape in slide.shapes}) == len(slide.shapes)
        assert card("hours").sources[0] in slide.notes_slide.notes_text_frame.text
    (picture,) = (shape for shape in answer.shapes if hasattr(shape, "image"))
    across, down = Image.open(io.BytesIO(picture.image.blob)).size
    assert across / picture.width.inches > 250
    assert across / down == pytest.approx(picture.width / picture.height, rel=0.01)
    assert re.match(r"Line chart: Women's share by job\. .*\d%", picture.element.nvPicPr.cNvPr.get("descr"))


@pytest.mark.slow
def test_a_reports_deck_has_the_engines_figures_in_a_table(tmp_path):
    assert main(["report", "hours", "--policy", "flexible-jobs", "--out", str(tmp_path / "a.pptx")]) == 0
    shapes = (shape for slide in Presentation(tmp_path / "a.pptx").slides for shape in slide.shapes)
    (table,) = (shape.table for shape in shapes if getattr(shape, "has_table", False))
    before, after = (engine.solve("hours", gamma=gamma).statistics.earnings_ratio for gamma in (0.9, 0.45))
    head, first = ([cell.text for cell in table.rows[number].cells] for number in (0, 1))
    assert (head[1:], first[1:]) == (["Before", "Flexible jobs"], [f"{before:.3f}", f"{after - before:+.3f}"])


@pytest.mark.slow
@pytest.mark.parametrize("key", shipped_titles())
def test_a_shipped_lesson_fits_with_a_slide_for_each_press_of_the_clicker(key):
    lesson = shelf.find(key)
    deck = lesson_deck(lesson, lesson_contents(lesson))
    assert_nothing_overflows(deck)
    assert len(layout.slides_of(deck)) == 2 + sum(1 + bool(step.question) for step in lesson.steps)
    for slide in map(slide_of, lesson.steps):
        assert all(squeezed([text]) in set_words(deck) for text in slide._replace(answer=""))


def with_every_policy(scenario):
    return scenario.with_policies(policy.at(1) for policy in shipped_policies(scenario.model).values()), scenario


BRIEFS = {
    "no change": lambda: (shipped_preset("workforce"),) * 2,
    "two presets": lambda: two_scenarios("hours")[::-1],
    "laws and what-ifs": lambda: with_every_policy(shipped_preset("budget")),
    "a fit with no children": lambda: with_every_policy(economy_fit("children")),
}


@pytest.mark.slow
@pytest.mark.parametrize("case", BRIEFS)
def test_a_briefs_deck_repeats_every_sentence_caveat_and_assumption(case):
    scenario, baseline = BRIEFS[case]()
    brief = brief_contents(scenario, baseline, sampling_error=False)
    deck = brief_deck(brief, scenario, baseline)
    assert_nothing_overflows(deck)
    said = [brief.title, brief.headline, card(scenario.model).caveat, *brief.caveats, *brief.notes, *brief.moves]
    said += [text for part in brief.summary for line in part.lines for text in line]
    said += [text for _, told in brief.facts for heading, text in told.items() if heading != "Its size"]
    said += [text for line, points in brief.checks for text in (line, *points)]
    said += [text for table in brief.tables for row in table.rows for text in (row.label, row.before, table.note)]
    shown = set_words(deck)
    assert [text for text in said if squeezed([text.rstrip(".")]) not in shown] == []
    assert not any(re.search(r"\b(nan|n/a)\b", page.title) for page in deck.pages)
    assert bool(brief.caveats) == ("fit" in case)
    for page in deck.pages:
        assert set(brief.caveats) <= set(page.notes)
        if page.table or page.charts:
            assert ("caveats at the start" in page.footnote) == bool(brief.caveats)


LONG = st.builds(lambda text, times: text * times, st.text(max_size=40), st.sampled_from([1, 8, 150]))


@settings(max_examples=25)
@given(title=LONG, kicker=LONG, lead=LONG, text=LONG, footnote=LONG, has_chart=st.booleans())
def test_any_text_stays_on_its_slides_and_none_is_lost(title, kicker, lead, text, footnote, has_chart):
    page = Page(title, kicker, [Paragraph(text, lead=lead)], [BARS] * has_chart, footnote=footnote, notes=[text])
    deck = Deck(title, [page, Page(title, body=page.body, is_cover=True)])
    assert_nothing_overflows(deck)
    shown = set_words(deck)
    assert all(squeezed([whole]) in shown for whole in (title, kicker, lead, text, footnote))


def test_a_users_text_stays_text_in_powerpoint():
    text = "<b>&amp;</b> \a\ufffe" + "W" * 300
    (slide,) = Presentation(
        io.BytesIO(powerpoint(Deck(text, [Page(" ", body=[Paragraph(text)], notes=[text])])))
    ).slides
    assert slide.placeholders[1].text == slide.notes_slide.notes_text_frame.text == "<b>&amp;</b> " + "W" * 300


def test_a_large_table_is_split_with_its_headings_and_keeps_every_cell():
    deck = Deck("", [Page("A", table=[[[Paragraph(f"{row}:{column}")] for column in range(14)] for row in range(40)])])
    assert_nothing_overflows(deck)
    cells = set()
    for slide in layout.slides_of(deck):
        rows = [[cell[0].text for cell in row] for row in slide.parts[1].rows]
        assert all(text.startswith("0:") for text in rows[0])
        assert all(row[0].endswith(":0") for row in rows)
        cells.update(*rows)
    assert len(cells) == 14 * 40


def test_the_worksheet_has_no_answer_and_the_key_has_them_all(monkeypatch):
    monkeypatch.setattr(printing, "picture_of", lambda *_: b"")
    lesson = lesson_from_file(THIRD, shelf.chart_keys)
    sheet, key = (html.unescape(lesson_file(lesson, kind).decode()) for kind in ("worksheet", "answers"))
    first, second, last = map(slide_of, lesson.steps)
    assert all(slide.question in sheet and slide.question in key for slide in (first, second))
    for secret in (first.reveal, first.doubt, second.reveal, last.text, "No answer is wrong", "Answer:"):
        assert (secret in sheet, secret in key) == (False, True), secret
    assert key.count("Answer:") == 1


def test_titles_name_the_largest_figure_and_say_when_its_direction_is_unsettled():
    women = Series("Women", [0.01, NAN], "women")
    men = Series("Men", [0.002, -0.03], "men", band=([0, -0.05], [0.01, 0.01]))
    assert findings.of_gains(bars(women, men)) == (
        "Pay: the largest change would be −3.0%, for “Married” (men), but even the direction is unsettled."
    )
    assert findings.of_gains(bars(women)) == "Pay: the largest change would be +1.0%, for “Single”."
    assert findings.of_reasons(bars(men)) == "The largest part of the change comes from “Single”."
    ghost = replace(men, y=[0.02, -0.031], ghost=True)
    assert findings.of_move(bars(men, ghost)) == "“Pay” would move most for “Single”: from 2.0% to 0.2%."
    assert findings.of_move(bars(men)) == findings.of_gains(bars(Series("", [NAN, 0]))) == ""


def test_alt_text_gives_the_numbers():
    assert alt_text(bars(Series("Women", [0.01, 0.02]))) == (
        "Bar chart: Pay. Taller is more. Change, by Family. Single: Women 1.0%; Married: Women 2.0%."
    )
    grid = Heatmap("Skill", "Job", Axis("Share", ".0%"), ["1", "2"], ["low", "top"], [[0.1, NAN], [0.7, 0.2]])
    assert alt_text(BARS._replace(drawing=grid)).endswith(
        "Highest: 70%, at Skill 1 and Job top. Lowest: 10%, at Skill 1 and Job low."
    )
