"""A lesson's current step: its text, the class's prediction, the reveal, and the slider to play."""

from dashboard.components.base import Actions, Component, drawn_by, stylesheets


class LessonCard(Component):
    _esm = drawn_by("lessonCard")

    def __init__(self, actions: Actions) -> None:
        super().__init__(actions, stylesheets=stylesheets("sliders", "tally", "lesson"))
