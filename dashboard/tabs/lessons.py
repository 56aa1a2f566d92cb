"""The tab that runs lessons. Presenter mode is this tab, enlarged."""

from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from dashboard.charts.card import Card
from dashboard.charts.scales import Limits
from dashboard.components import widgets
from dashboard.components.lesson_card import LessonCard
from dashboard.components.upload import Receiver
from dashboard.lessons import shelf
from dashboard.lessons.place import Place
from dashboard.lessons.scales import LessonScales
from dashboard.lessons.shelf import chart_keys
from dashboard.lessons.slides import Slide, slide_of
from dashboard.tabs.charts import ChartsTab
from dashboard.tabs.moment import Moment
from dashboard.tabs.tab import Tab, Visit
from dashboard.views.shared.headline import naming_baseline
from dashboard.views.spec import ChartTab, load_view
from engine.parallel.executor import Progress
from engine.scenarios.lessons import Lesson
from engine.scenarios.text_files import MAX_TOML_BYTES

__all__ = ["LessonsTab", "chart_keys"]


class _Prepared(NamedTuple):
    """A whole lesson, solved when it is opened, so that no step waits for its words or its scales."""

    key: str
    slides: list[Slide]
    scales: LessonScales


class LessonsTab(Tab):
    def __init__(self, visit: Visit) -> None:
        self._visit = visit
        self._upload: Place | None = None  # the start of the last lesson that came from a file
        self._guess: tuple[Place, str] | None = None
        self._wanted: object = None
        self._prepared: _Prepared | None = None
        self._limits: dict[str, Limits] = {}
        self._spotlit: tuple[object, ChartsTab] | None = None
        receiver = Receiver(MAX_TOML_BYTES, self._load, visit.frame.notify)
        actions: dict[str, Any] = {
            "choose": self._choose,
            "go": self._go,
            "guess": self._reveal,
            "upload": receiver.receive,
        }
        self._card = LessonCard({name: visit.on_loop(action) for name, action in actions.items()})
        self._stage = widgets.column(gap=0)
        self.layout = widgets.column(self._card, self._stage, gap=8)

    @property
    def _place(self) -> Place:
        return self._visit.workspace.place

    @property
    def _ready(self) -> _Prepared | None:
        return self._prepared if self._prepared and self._prepared.key == self._place.key else None

    def show(self, moment: Moment) -> None:
        self._write()
        if self._place.is_tour or self._ready:
            self._spotlight().show(moment)
        else:
            self._spotlit, self._stage.objects = None, []

    def rest(self, moment: Moment) -> None:
        if self._spotlit:
            self._spotlit[1].rest(moment)

    def _choose(self, key: str) -> None:
        if key == shelf.TOUR:
            self._enter(Place(key, shelf.tour(self._place.lesson.model)))
        else:
            self._enter(self._upload if self._upload and self._upload.key == key else Place(key, shelf.find(key)))

    def _load(self, content: bytes, name: str) -> None:
        self._choose(shelf.keep_upload(content, name))

    def _go(self, by: int) -> None:
        is_unseen = self._place.is_asking and not self._ready  # a question is never revealed before it is shown
        if by > 0 and (is_unseen or self._visit.teacher.show_tally()):
            return
        if (place := self._place.moved(by > 0)) != self._place:
            self._enter(place)

    def _reveal(self, answer: str) -> None:
        if self._place.is_asking:
            place = replace(self._place, revealed=True)
            self._enter(place, (place, answer))

    def _enter(self, place: Place, guess: tuple[Place, str] | None = None) -> None:
        self._guess = guess
        self._visit.workspace.open_step(place)
        self._write()

    def _write(self) -> None:
        place = self._place
        if place.is_tour:
            slide = Slide(place.step.title, place.step.text)
        else:
            self._prepare(place)
            slide = self._ready.slides[place.index] if self._ready else Slide("…", "")
        if not place.is_tour and place.key not in shelf.titles():
            self._upload = Place(place.key, place.lesson)
        uploads = {self._upload.key: self._upload.lesson.title} if self._upload else {}
        guess = self._guess[1] if self._guess and self._guess[0] == place else ""
        verdict = {"answer": slide.answer, "guess": guess, "text": slide.reveal, "doubt": slide.doubt}
        self._card.show(
            lessons=list(({shelf.TOUR: shelf.tour(place.lesson.model).title} | shelf.titles() | uploads).items()),
            key=place.key,
            model=place.lesson.model,
            summary=place.lesson.summary,
            position=[place.index + 1, len(place.lesson.steps)],
            title=slide.title,
            text=slide.text,
            question=slide.question,
            verdict=verdict if place.revealed and slide.question else None,
            play=place.step.play,
            fileLimit=MAX_TOML_BYTES,
        )
        if place.is_tour or self._ready:
            self._visit.teacher.show(place, slide)

    def _prepare(self, place: Place) -> None:
        workspace = self._visit.workspace
        wanted = (place.key, workspace.show_change, workspace.show_survey)
        if wanted != self._wanted:
            self._wanted = wanted
            work = partial(_prepare, place.lesson, *wanted)
            self._visit.jobs.start("lesson", work, self._begin, label="Preparing the lesson", keep=True)

    def _begin(self, prepared: _Prepared) -> None:
        self._prepared = prepared
        self._visit.redraw()
        self._write()

    def _spotlight(self) -> ChartsTab:
        model, keys = self._place.lesson.model, self._place.step.charts
        if self._spotlit is None or self._spotlit[0] != (model, keys):
            view = load_view(model)
            slow = any(chart.key in keys for tab in view.tabs if tab.slow for chart in tab.charts)
            spec = ChartTab("lesson", "", [view.charts[key] for key in keys], slow=slow)
            self._spotlit = ((model, keys), ChartsTab(self._visit, spec, "stage", self._in_lesson))
            self._stage.objects = [self._spotlit[1].layout]
        return self._spotlit[1]

    def _in_lesson(self, cards: dict[str, Card], moment: Moment) -> dict[str, Card]:
        """On the lesson's scales, and with the baseline named."""
        if not self._ready:
            return cards
        if not moment.dragging or self._limits.keys() != cards.keys():
            self._limits = self._ready.scales.limits(cards)
        cards = {key: card._replace(limits=self._limits[key]) for key, card in cards.items()}
        if compared := self._place.compared(moment.baseline):
            for key, card in cards.items():
                guide = naming_baseline(card.guide, compared)
                cards[key] = card._replace(guide=guide, baseline_name=self._place.step.before.name)
        return cards


def _prepare(lesson: Lesson, key: str, show_change: bool, show_survey: bool, progress: Progress) -> _Prepared:
    scales = LessonScales(lesson, show_change, show_survey, progress)
    slides: list[Slide] = []
    for step in lesson.steps:
        progress(len(slides), len(lesson.steps))
        slides.append(slide_of(step))
    return _Prepared(key, slides, scales)
