"""One class: its step, its phones and their answers. Only the event loop's thread touches it."""

import time
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Protocol

from dashboard.lessons.place import Place
from dashboard.lessons.slides import ANSWER_LABELS, Slide
from dashboard.room.door import Door

MAX_TABS = 3  # of one browser
MAX_QUESTIONS = 200


class Phone(Protocol):
    def show(self, view: dict[str, Any]) -> None: ...

    def dismiss(self, why: str, for_good: bool) -> None: ...


class Presenter(Protocol):
    def hear_class(self) -> None:
        """Somebody came, left or answered."""

    def lose_class(self, why: str) -> None: ...


@dataclass
class Question:
    number: int  # an answer names it, so that a late one cannot land on the next question
    lesson: str
    step: int
    slide: Slide
    answers: dict[str, str] = field(default_factory=dict)  # by browser
    final: set[str] = field(default_factory=set)  # the browsers whose answer was in at a reveal

    @property
    def tally(self) -> dict[str, int]:
        counts = Counter(self.answers.values())
        return {answer: counts[answer] for answer in ANSWER_LABELS}


class Room:
    def __init__(self, code: str, key: str, address: str, starter: str, clock: Callable[[], float] = time.time) -> None:
        """Students know the `code`, which ends the `address`. Only the presenter's tab knows the `key`.

        `starter` is the network address that the class was started from.
        """
        self.code, self.key, self.address, self.starter, self._clock = code, key, address, starter, clock
        self.door = Door(starter, clock)
        self.presenter: Presenter | None = None
        self.place: Place | None = None
        self.settings_link = ""  # the presenter's settings, for students to explore
        self.question: Question | None = None
        self.is_tally_shown = False
        self.used_at = clock()
        self._slide: Slide | None = None
        self._questions: dict[tuple[str, int], Question] = {}
        self._phones: dict[str, dict[Phone, str]] = {}  # by browser: each connection, and the name of its tab
        self._answered: set[str] = set()

    @property
    def size(self) -> int:
        """How many browsers are connected."""
        return len(self._phones)

    @property
    def answered_questions(self) -> list[Question]:
        return [question for question in self._questions.values() if question.answers]

    def show(self, place: Place, slide: Slide) -> None:
        self.used_at = self._clock()
        if (place, slide) == (self.place, self._slide):
            return
        self.place, self._slide, self.is_tally_shown = place, slide, place.revealed
        self.question = self._question_at(place, slide) if slide.question else None
        if self.question and place.revealed:
            self.question.final.update(self.question.answers)
        shared = self._shared_view()
        for browser in list(self._phones):
            self._show_to(browser, shared)

    def join(self, browser: str, phone: Phone, sender: str = "", tab: str = "") -> None:
        """Raises InputError if it may not enter now. A browser that has answered keeps its seat while it is away."""
        self.door.admit(browser, sender, self._answered | self._phones.keys())
        tabs = self._phones.setdefault(browser, {})
        for earlier in [earlier for earlier, name in tabs.items() if tab and name == tab]:
            del tabs[earlier]  # the tab gave it up for dead, and an answer still stuck in it may be out of date
            earlier.dismiss("The connection is lost. Trying again…", for_good=False)
        if len(tabs) >= MAX_TABS:
            del tabs[oldest := next(iter(tabs))]
            oldest.dismiss("This class is open in other tabs. Reload this one to use it.", for_good=True)
        tabs[phone] = tab
        self._show_to(browser, self._shared_view())
        self._tell_presenter()

    def leave(self, browser: str, phone: Phone) -> None:
        if phone in self._phones.get(browser, ()):
            del self._phones[browser][phone]
            if not self._phones[browser]:
                del self._phones[browser]
            self._tell_presenter()

    def answer(self, browser: str, number: object, answer: str) -> bool:
        """It replaces the browser's earlier answer. Taken or not, the phone is shown what counts.

        Returns whether it counts, as one that is sent again may have done since before its question closed.
        """
        question = self.question
        if question and question.number == number and answer in ANSWER_LABELS and self._may_answer(browser):
            question.answers[browser] = answer
            self._answered.add(browser)
            self._tell_presenter()
        self._show_to(browser, self._shared_view())
        return any(
            asked.number == number and asked.answers.get(browser) == answer for asked in self._questions.values()
        )

    def hand_to(self, presenter: Presenter) -> None:
        if self.presenter not in (None, presenter):
            self._drop_presenter("The class is now led from another tab. Reload this one to lead it from here.")
        self.presenter, self.used_at = presenter, self._clock()

    def close(self, why: str) -> None:
        phones, self._phones = self._phones, {}
        for phone in set().union(*phones.values()):
            phone.dismiss("The class has ended.", for_good=True)
        self._drop_presenter(why)

    def _question_at(self, place: Place, slide: Slide) -> Question | None:
        """None once the class has asked all the questions that it may."""
        where = (place.key, place.index)
        if where not in self._questions and len(self._questions) < MAX_QUESTIONS:
            self._questions[where] = Question(len(self._questions), place.lesson.title, place.index + 1, slide)
        return self._questions.get(where)

    def _may_answer(self, browser: str) -> bool:
        return bool(self.question and self.place and self.place.is_asking and browser not in self.question.final)

    def _shared_view(self) -> dict[str, Any]:
        """All that a phone is told. Before the reveal it has neither the model's answer nor the others'."""
        place, slide, question = self.place, self._slide, self.question
        if not (place and slide):
            return {}
        view: dict[str, Any] = {
            "lesson": place.lesson.title,
            "position": [place.index + 1, len(place.lesson.steps)],
            "title": slide.title,
            "text": slide.text,
        }
        if question:
            view |= {"question": slide.question, "number": question.number}
        if question and place.revealed:
            view["verdict"] = {
                "answer": slide.answer,
                "text": slide.reveal,
                "doubt": slide.doubt,
                "tally": question.tally,
            }
        return view

    def _show_to(self, browser: str, shared: dict[str, Any]) -> None:
        personal = {"mine": self.question.answers.get(browser, "") if self.question else ""}
        for phone in list(self._phones.get(browser, ())):
            phone.show(shared | personal | {"open": self._may_answer(browser)})

    def _tell_presenter(self) -> None:
        if self.presenter:
            self.presenter.hear_class()

    def _drop_presenter(self, why: str) -> None:
        presenter, self.presenter = self.presenter, None
        if presenter:
            presenter.lose_class(why)
