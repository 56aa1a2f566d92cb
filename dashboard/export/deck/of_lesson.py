"""A lesson as a deck: a slide for each step, or two for a question and then its answer."""

from collections.abc import Iterator, Sequence

from dashboard.export.deck.credits import limits_of, sources_of
from dashboard.export.deck.lesson_contents import Scene, Told
from dashboard.export.deck.pages import Deck, Page, Paragraph
from dashboard.lessons.slides import ANSWER_LABELS
from dashboard.views.shared.words import NOT_A_FORECAST
from engine.scenarios.catalogue import card
from engine.scenarios.lessons import Lesson

_CHOICES = "  ·  ".join(ANSWER_LABELS.values()).replace(" ", "\N{NO-BREAK SPACE}")


def lesson_deck(lesson: Lesson, steps: Sequence[Told]) -> Deck:
    model, sources = lesson.model, sources_of(lesson.model)
    opening = [
        Paragraph(lesson.summary),
        Paragraph(f"A lesson with the model “{card(model).title}”", "muted", scale=0.8),
    ]
    closing = [*limits_of(model), Paragraph(sources, "muted", scale=0.75)]
    pages = [
        Page(lesson.title, body=opening, notes=[sources], is_cover=True),
        *(page for step in steps for page in _pages(step, len(steps), model)),
        Page(NOT_A_FORECAST, "How far to trust this", closing, notes=[sources]),
    ]
    return Deck(lesson.title, pages)


def _pages(step: Told, count: int, model: str) -> Iterator[Page]:
    words, place = step.words, f"Step {step.number} of {count}"

    def page(title: str, kicker: str, body: list[Paragraph], scene: Scene) -> Page:
        footnote = " ".join([*scene.small_print, NOT_A_FORECAST])
        notes = [scene.headline, *scene.settings, card(model).caveat, sources_of(model)]
        return Page(title, kicker.removesuffix(" · "), body, scene.charts, footnote=footnote, notes=notes)

    if step.asked is None:
        yield page(step.finding, f"{place} · {words.title}", [Paragraph(words.text)], step.outcome)
        return
    choices = Paragraph("", "accent", _CHOICES)
    yield page(words.question, f"{place} · Question · {words.title}", [Paragraph(words.text), choices], step.asked)
    answer = [
        Paragraph(words.question, "muted", scale=0.85),
        Paragraph(words.reveal, lead=step.answer),
        Paragraph(words.doubt, "doubt"),
    ]
    yield page(step.finding, f"{place} · Answer · {words.title}", answer, step.outcome)
