"""A page's side of the class that it leads. assets/js/classroom.js draws its state."""

from collections.abc import Callable
from typing import Any

from tornado.ioloop import IOLoop

from dashboard.components.frame import Frame
from dashboard.export.csv_file import table_csv
from dashboard.lessons.place import Place
from dashboard.lessons.slides import ANSWER_LABELS, Slide
from dashboard.room.room import MAX_QUESTIONS, Room
from dashboard.room.rooms import ROOMS
from dashboard.server.addresses import is_local
from dashboard.server.jobs import Post
from dashboard.session.links import write_link
from dashboard.session.workspace import Workspace
from engine.errors import InputError

_COUNT_EVERY = 0.25  # seconds; a hall that answers at once costs the page a few messages, not hundreds
_MAX_ADDRESS_LENGTH = 300
_COLUMNS = ("lesson", "step", "question", "answer", "students", "all_answers", "is_models_answer")


class Teacher:
    def __init__(
        self, frame: Frame, workspace: Workspace, post: Post, return_to: Callable[[Place], None], sender: str
    ) -> None:
        """`return_to` takes the page to the step that a resumed class is on. `sender` is the page's network address."""
        self._sender = sender
        self._frame, self._workspace, self._post, self._return_to = frame, workspace, post, return_to
        self._room: Room | None = None
        self._shown: tuple[Place, Slide] | None = None
        self._is_count_due = False

    def start(self, address: str) -> None:
        if not address.startswith(("http://", "https://")) or len(address) > _MAX_ADDRESS_LENGTH:
            raise InputError("This page's address is too long, or of the wrong kind, to give to a class.")
        if self._room is None:
            self._lead(ROOMS.open(address, self._sender))
            if self._shown:
                self.show(*self._shown)

    def resume(self, key: str) -> None:
        if not (room := ROOMS.by_key(key)):
            self._frame.show(room={"gone": key})
            raise InputError("The class that this tab led is over: it was ended, it expired, or the server restarted.")
        self._lead(room)
        if room.place:
            self._return_to(room.place)

    def end(self) -> None:
        """The answers are about to be forgotten, so the presenter gets them first."""
        if room := self._room:
            if room.answered_questions:
                self.download()
            self.close()
            ROOMS.close(room, "")
            self._frame.show(room={"gone": room.key})

    def lock(self, on: bool) -> None:
        """Keep newcomers out. A browser that has joined can still come and go."""
        if room := self._room:
            room.door.is_locked = bool(on)
            self._draw()

    def download(self) -> None:
        if room := self._room:
            rows = [
                (
                    asked.lesson,
                    asked.step,
                    asked.slide.question,
                    ANSWER_LABELS[answer],
                    count,
                    len(asked.answers),
                    is_right,
                )
                for asked in room.answered_questions
                for answer, count in asked.tally.items()
                for is_right in ["yes" if answer == asked.slide.answer else "unsettled" if asked.slide.doubt else "no"]
            ]
            self._frame.download(f"class-{room.code.lower()}-answers.csv", table_csv(_COLUMNS, rows))

    def show(self, place: Place, slide: Slide) -> None:
        """The Lessons tab shows this, and so the phones do."""
        self._shown = place, slide
        if room := self._room:
            is_new = room.place != place
            room.settings_link = write_link(self._workspace.scenario, self._workspace.baseline, "overview")
            room.show(place, slide)
            if is_new and slide.question and not room.question:
                self._frame.notify(f"A class takes {MAX_QUESTIONS} questions. To ask more, end it and start another.")
            self._draw()

    def show_tally(self) -> bool:
        """Put the class's answers on the screen, if a question is open and they are not there yet."""
        room = self._room
        if not (room and room.question and room.place == self._workspace.place) or room.is_tally_shown:
            return False
        room.is_tally_shown = True
        self._draw()
        return True

    def close(self) -> None:
        """The class carries on without this page, which may be reloading."""
        if self._room and self._room.presenter is self:
            self._room.presenter = None
        self._room = None

    def hear_class(self) -> None:
        if not self._is_count_due:
            self._is_count_due = True
            IOLoop.current().call_later(_COUNT_EVERY, self._post, self._draw_count)

    def lose_class(self, why: str) -> None:
        def say() -> None:
            self._frame.show(room=None)
            self._frame.notify(why, "warning")

        self._room = None
        self._post(say)

    def _lead(self, room: Room) -> None:
        if room is not self._room:
            self.close()
        self._room = room
        room.hand_to(self)
        self._draw()

    def _draw_count(self) -> None:
        self._is_count_due = False
        self._draw()

    def _draw(self) -> None:
        if room := self._room:
            self._frame.show(room=_state(room))


def _state(room: Room) -> dict[str, Any]:
    question = room.question
    return {
        "key": room.key,
        "code": room.code,
        "address": room.address,
        "isLocal": is_local(room.address),
        "size": room.size,
        "isLocked": room.door.is_locked,
        "admitted": room.door.admitted,
        "hasAnswers": bool(room.answered_questions),
        "answered": len(question.answers) if question else None,
        "tally": question.tally if question and room.is_tally_shown else None,
    }
