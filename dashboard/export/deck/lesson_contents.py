"""All that a lesson shows, from which its slides, its worksheet and its answer key are made."""

from collections.abc import Sequence
from typing import NamedTuple

from dashboard.charts.card import Card
from dashboard.export.deck import findings
from dashboard.lessons.scales import LessonScales
from dashboard.lessons.slides import ANSWER_LABELS, Slide, slide_of
from dashboard.views.shared import headline, words
from dashboard.views.shared.cards import card_of
from dashboard.views.spec import load_view
from engine.errors import SolverError
from engine.parallel.executor import Progress, no_progress
from engine.scenarios.files import shipped_preset
from engine.scenarios.lessons import Lesson, Step
from engine.scenarios.observed import observed_result
from engine.scenarios.scenario import Scenario
from engine.scenarios.solving import solve_scenario


class Scene(NamedTuple):
    """What the model gives at one moment of a step."""

    key: object  # equal for scenes with the same charts
    headline: str
    charts: Sequence[Card]
    small_print: Sequence[str]
    settings: Sequence[str]  # what is shown, and what it is compared with


class Told(NamedTuple):
    number: int
    words: Slide
    asked: Scene | None  # before the reveal, if the step has a question
    outcome: Scene
    finding: str  # the question's answer, or else the headline

    @property
    def answer(self) -> str:
        """In a few words, to go before the reveal."""
        if self.words.doubt:
            return "No answer is wrong here."
        label = ANSWER_LABELS.get(self.words.answer, "Undefined")
        return "Answer:" if self.words.reveal.startswith(label) else f"Answer: {label.lower()}."


def lesson_contents(lesson: Lesson, progress: Progress = no_progress) -> list[Told]:
    """Raises SolverError at a step that has no result, since a handout cannot say so later."""
    scales, told = LessonScales(lesson, progress=progress), []
    for number, step in enumerate(lesson.steps, 1):
        progress(number - 1, len(lesson.steps))
        try:
            asked = _asking(step, scales) if step.question else None
            slide, outcome = slide_of(step), _scene(step, step.after, scales)
        except SolverError as error:
            raise SolverError(f"Step {number} of the lesson has no result. {error}") from None
        finding = (asked and findings.of_answer(step)) or outcome.headline
        told.append(Told(number, slide, asked, outcome, finding + " The direction is unsettled." * bool(slide.doubt)))
    return told


def _asking(step: Step, scales: LessonScales) -> Scene:
    """It names its world without the headline's figure, which may answer the question before."""
    scene, world = _scene(step, step.before, scales), headline.world_of(step.before, solve_scenario(step.before))
    return scene._replace(small_print=[f"The charts show {world.name}, before this step's change.", *scene.small_print])


def _scene(step: Step, scenario: Scenario, scales: LessonScales) -> Scene:
    results, charts = (solve_scenario(scenario), solve_scenario(step.before)), load_view(scenario.model).charts
    cards = {key: card_of(charts[key], *results, observed_result(scenario)) for key in step.charts}
    limits = scales.limits(cards)
    shown = [
        card._replace(
            limits=limits[key],
            guide=headline.naming_baseline(card.guide, step.compared),
            baseline_name=step.before.name,
        )
        for key, card in cards.items()
    ]
    return Scene(
        (step.charts, scenario.key, step.before.key),
        headline.sentence(scenario, step.before, *results, step.compared),
        shown,
        results[0].notes,
        _settings(step, scenario),
    )


def _settings(step: Step, scenario: Scenario) -> list[str]:
    preset = shipped_preset(scenario.model, scenario.preset)
    start, moved = _listed(step.before, preset), _listed(scenario, step.before)
    assumed = [
        f"{words.policy_title(dosed)} assumes: {dosed.policy.assumption}"
        for dosed in scenario.policies
        if dosed.policy.assumption
    ]
    return [
        f"The step starts from “{preset.name}”{', with ' * bool(start)}{start}.",
        *[f"It changes {moved}."] * bool(moved),
        *assumed,
    ]


def _listed(scenario: Scenario, baseline: Scenario) -> str:
    return "; ".join(f"{label} from {old} to {new}" for label, old, new in words.changes(scenario, baseline, False))
