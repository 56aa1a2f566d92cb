"""Where a visitor is in a lesson."""

from dataclasses import dataclass, field, replace

from dashboard.lessons.shelf import TOUR
from engine.scenarios.lessons import Lesson, Step
from engine.scenarios.scenario import Scenario

TAB = "lessons"


@dataclass(frozen=True)
class Place:
    key: str  # the lesson's, on the shelf
    lesson: Lesson = field(repr=False)
    index: int = 0
    revealed: bool = False

    @property
    def step(self) -> Step:
        return self.lesson.steps[self.index]

    @property
    def is_tour(self) -> bool:
        return self.key == TOUR

    @property
    def is_asking(self) -> bool:
        return bool(self.step.question) and not self.revealed

    @property
    def scenario(self) -> Scenario:
        """The settings to show, against the step's `before`. A question's sliders move only on the reveal."""
        return replace(self.step.before, name=self.step.after.name) if self.is_asking else self.step.after

    def compared(self, baseline: Scenario) -> str:
        """Words for the baseline, such as "with childcare alone". Empty if it is not the step's."""
        return self.step.compared if baseline.key == self.step.before.key else ""

    def moved(self, forward: bool) -> "Place":
        """A reveal is a stop of its own, so one press too many can be taken back."""
        if self.is_asking if forward else self.revealed:
            return replace(self, revealed=forward)
        index = self.index + (1 if forward else -1)
        if not 0 <= index < len(self.lesson.steps):
            return self
        return replace(self, index=index, revealed=not forward and bool(self.lesson.steps[index].question))
