"""Slides, a worksheet and its answer key as HTML files that need nothing else, and that a browser prints."""

from collections.abc import Sequence

from dashboard.charts.card import Card
from dashboard.components.resources import render
from dashboard.export.deck import layout, measuring
from dashboard.export.deck.charts import alt_text, picture_of
from dashboard.export.deck.credits import limits_of, sources_of
from dashboard.export.deck.lesson_contents import Told
from dashboard.export.deck.pages import TONES, Deck
from dashboard.export.picture import data_address
from dashboard.lessons.slides import ANSWER_LABELS
from dashboard.views.shared.words import NOT_A_FORECAST
from engine.parallel.executor import Progress, no_progress
from engine.scenarios.lessons import Lesson

_ON_PAPER = (250, 160)  # points; two charts stand side by side


def printed_slides(deck: Deck, progress: Progress = no_progress) -> str:
    slides, pictures = layout.slides_of(deck), {}
    for number, slide in enumerate(slides):
        progress(number, len(slides))
        for part in slide.parts:
            if isinstance(part, layout.Picture):
                pictures[number, part.box] = _picture(part.card, picture_of(part.card, *part.box[2:], "svg"))
    progress(len(slides), len(slides))
    return render(
        "printed_slides.html",
        title=deck.title,
        slides=slides,
        pictures=pictures,
        layout=layout,
        tones=TONES,
        type=measuring,
    )


def handout(lesson: Lesson, steps: Sequence[Told], is_key: bool, progress: Progress = no_progress) -> str:
    """The worksheet stops at the last question, since the steps that sum up would give the answers away."""
    last = max((step.number for step in steps if step.asked), default=len(steps))
    shown, seen = list[object](), list[object]()
    for step in steps if is_key else steps[:last]:
        progress(len(shown), len(steps))
        scene = step.outcome if is_key else step.asked or step.outcome
        cards = () if scene.key in seen else scene.charts
        seen.append(scene.key)
        shown.append((step, scene, [_picture(card, picture_of(card, *_ON_PAPER, "svg", 0.85)) for card in cards]))
    progress(len(steps), len(steps))
    return render(
        "worksheet.html",
        lesson=lesson,
        is_key=is_key,
        steps=shown,
        choices=ANSWER_LABELS.values(),
        not_a_forecast=NOT_A_FORECAST,
        limits=limits_of(lesson.model) if is_key else (),
        sources=sources_of(lesson.model),
    )


def _picture(card: Card, svg: bytes) -> dict[str, str]:
    source = data_address(svg, "image/svg+xml")
    return {"title": card.title, "guide": card.guide, "alt": alt_text(card), "source": source}
