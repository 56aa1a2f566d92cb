"""The tab that runs lessons. Presenter mode is this tab, enlarged."""

from dataclasses import replace
from functools import partial
from typing import Any

from dashboard.components import widgets
from dashboard.components.lesson_card import LessonCard
from dashboard.components.upload import Receiver
from dashboard.tabs.charts import ChartsTab
from dashboard.tabs.moment import Moment
from dashboard.tabs.tab import Tab, Visit
from dashboard.views.shared import words
from dashboard.views.spec import ChartTab, load_view
from engine.analysis.statics import slider_names
from engine.result import Result
from engine.scenarios import lessons
from engine.scenarios.catalogue import card, load_model
from engine.scenarios.lessons import Lesson, Step
from engine.scenarios.scenario import Scenario
from engine.scenarios.solving import solve_scenario
from engine.scenarios.text_files import MAX_TOML_BYTES

_TOUR, _OWN = "", "*"


def chart_keys(model: str) -> list[str]:
    return list(load_view(model).charts)


class LessonsTab(Tab):
    def __init__(self, visit: Visit) -> None:
        self._visit = visit
        self._key, self._own = _TOUR, dict[str, Lesson]()
        self._lesson = _tour(visit.workspace.scenario)
        self._index, self._revealed, self._guess = 0, False, ""
        self._results: tuple[Result, Result] | None = None  # before and after the step
        self._spotlit: tuple[object, ChartsTab] | None = None
        receiver = Receiver(MAX_TOML_BYTES, self._load, visit.frame.notify)
        actions: dict[str, Any] = {
            "choose": self._choose,
            "go": self._go,
            "guess": self._reveal,
            "upload": receiver.receive,
        }
        self._card = LessonCard({name: visit.on_loop(action) for name, action in actions.items()})
        self._stage = widgets.column()
        self.layout = widgets.column(self._card, self._stage)

    @property
    def _step(self) -> Step:
        return self._lesson.steps[self._index]

    def show(self, moment: Moment) -> None:
        if moment.scenario.model != self._lesson.model:  # the visitor left the lesson for another model
            self._begin(_TOUR, _tour(moment.scenario))
        self._spotlight().show(moment)
        self._write()

    def rest(self, moment: Moment) -> None:
        self._spotlight().rest(moment)

    def _spotlight(self) -> ChartsTab:
        wanted = (self._lesson.model, self._step.charts)
        if self._spotlit is None or self._spotlit[0] != wanted:
            view = load_view(self._lesson.model)
            slow = any(chart.key in self._step.charts for tab in view.tabs if tab.slow for chart in tab.charts)
            spec = ChartTab("lesson", "", [view.charts[key] for key in self._step.charts], slow=slow)
            self._spotlit = (wanted, ChartsTab(self._visit, spec, "stage"))
            self._stage.objects = [self._spotlit[1].layout]
        return self._spotlit[1]

    def _choose(self, key: str) -> None:
        if key == _TOUR:
            self._begin(key, _tour(self._visit.workspace.scenario))
        else:
            self._begin(key, self._own.get(key) or lessons.shipped_lesson(key, chart_keys))

    def _load(self, content: bytes, name: str) -> None:
        self._own[_OWN] = lessons.lesson_from_bytes(content, name, chart_keys)
        self._choose(_OWN)

    def _begin(self, key: str, lesson: Lesson) -> None:
        self._key, self._lesson = key, lesson
        self._enter(0)

    def _go(self, by: int) -> None:
        """Forward reveals an open question before it leaves the step."""
        if by > 0 and self._step.question and not self._revealed:
            self._reveal("")
        elif 0 <= self._index + by < len(self._lesson.steps):
            self._enter(self._index + by)

    def _enter(self, index: int) -> None:
        self._index, self._revealed, self._guess, self._results = index, False, "", None
        step = self._step
        if self._key != _TOUR:
            start = replace(step.before, name=step.after.name) if step.question else step.after
            self._visit.workspace.open(start, step.before)
            self._visit.jobs.start("lesson", lambda _: _solve(step), partial(self._solved, step), keep=True)
        self._visit.redraw()
        self._write()

    def _solved(self, step: Step, results: tuple[Result, Result]) -> None:
        if step is self._step:
            self._results = results
            self._write()

    def _reveal(self, answer: str) -> None:
        self._revealed, self._guess = True, answer
        self._visit.workspace.open(self._step.after, self._step.before)
        self._write()

    def _write(self) -> None:
        step, results = self._step, self._results

        def text(template: str) -> str:
            if self._key == _TOUR:
                return template
            return lessons.fill_in(template, *results) if results else "…"

        own = {key: lesson.title for key, lesson in self._own.items()}
        self._card.show(
            lessons=list(({_TOUR: "Tour of this model's sliders"} | lessons.shipped_titles() | own).items()),
            key=self._key,
            model=self._lesson.model,
            summary=self._lesson.summary,
            position=[self._index + 1, len(self._lesson.steps)],
            title=text(step.title),
            text=text(step.text),
            question=step.question and text(step.question),
            verdict=self._verdict(*results) if results and self._revealed else None,
            play=step.play,
            fileLimit=MAX_TOML_BYTES,
        )

    def _verdict(self, before: Result, after: Result) -> dict[str, str]:
        """The model has the last word, even over a teacher's own answer."""
        step = self._step
        answer = lessons.model_answer(step.statistic, before, after)
        reveal = lessons.fill_in(step.reveal, before, after)
        if answer != step.answer:
            reveal += f" (The lesson expects “{step.answer}”, but the model gives “{answer or 'undefined'}”.)"
        return {"answer": answer or "", "guess": self._guess, "text": reveal}


def _solve(step: Step) -> tuple[Result, Result]:
    return solve_scenario(step.before), solve_scenario(step.after)


def _tour(scenario: Scenario) -> Lesson:
    """A step for each headline slider. It moves no setting, so a presenter can start from their own."""
    model = scenario.model
    charts, declared = tuple(load_view(model).key_charts[:2]), load_model(model).declared
    steps = (
        Step(words.parameter_label(model, name), declared[name].doc, charts, scenario, scenario, play=name)
        for name in slider_names(model, headline_only=True)
    )
    return Lesson("Tour", card(model).summary, model, tuple(steps))
