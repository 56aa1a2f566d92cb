"""The files that the commands and the page ask for."""

from dashboard.export.brief import brief_contents
from dashboard.export.deck.lesson_contents import lesson_contents
from dashboard.export.deck.of_brief import brief_deck
from dashboard.export.deck.of_lesson import lesson_deck
from dashboard.export.deck.powerpoint import powerpoint
from dashboard.export.deck.printing import handout, printed_slides
from engine.parallel.executor import Executor, Progress, no_progress
from engine.scenarios.lessons import Lesson
from engine.scenarios.scenario import Scenario


def lesson_file(lesson: Lesson, kind: str, progress: Progress = no_progress) -> bytes:
    """`kind` is "pptx", or to print, "slides", "worksheet" or "answers"."""
    steps = lesson_contents(lesson, _half(progress, 0))
    drawing = _half(progress, 1)
    if kind in ("worksheet", "answers"):
        return handout(lesson, steps, kind == "answers", drawing).encode()
    deck = lesson_deck(lesson, steps)
    return powerpoint(deck, drawing) if kind == "pptx" else printed_slides(deck, drawing).encode()


def brief_slides(
    scenario: Scenario,
    baseline: Scenario,
    executor: Executor | None = None,
    progress: Progress = no_progress,
    sampling_error: bool = True,
    paid_for: bool = False,
) -> bytes:
    """As `policy_brief`, but for PowerPoint."""
    brief = brief_contents(scenario, baseline, executor, _half(progress, 0), sampling_error, paid_for)
    return powerpoint(brief_deck(brief, scenario, baseline), _half(progress, 1))


def _half(progress: Progress, number: int) -> Progress:
    """Solving fills the first half of the bar, and drawing the second."""
    return lambda done, total: progress(50 * number + 50 * done // max(total, 1), 100)
