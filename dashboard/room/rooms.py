"""The classes that this process holds: how many there may be, and for how long."""

import secrets
import time
from collections.abc import Callable

from tornado.ioloop import PeriodicCallback

from dashboard.room.room import Room
from dashboard.server.addresses import as_others_reach
from engine.errors import InputError

MAX_CLASSES = 20
IDLE_HOURS = 4
NEEDS_ONE_PROCESS = (
    "A class cannot be started on this server. Its answers are kept in one process's memory, and with --processes "
    "each phone could reach another. Start gaplab without --processes: one process serves hundreds of phones."
)
_CODE_LETTERS = "BCDFGHJKMNPQRSTVWXZ"  # no vowels, so no words, and nothing that looks like a digit
_CODE_LENGTH = 4


class Rooms:
    def __init__(self, clock: Callable[[], float] = time.time) -> None:
        self._clock = clock  # the wall's, which runs on while a laptop sleeps
        self._rooms: dict[str, Room] = {}
        self._address, self._processes = "127.0.0.1", 1

    def serve_at(self, address: str, processes: int) -> None:
        """Call once in each server process."""
        self._address, self._processes = address, processes
        PeriodicCallback(self.expire, 60_000).start()

    def open(self, page_address: str) -> Room:
        """`page_address` is where the presenter's browser has the page, up to its last slash."""
        if self._processes > 1:
            raise InputError(NEEDS_ONE_PROCESS)
        if len(self._rooms) >= MAX_CLASSES:
            self._close_an_abandoned_one()
        while (code := "".join(secrets.choice(_CODE_LETTERS) for _ in range(_CODE_LENGTH))) in self._rooms:
            pass
        address = f"{as_others_reach(page_address, self._address)}join/{code}"
        room = self._rooms[code] = Room(code, secrets.token_urlsafe(24), address, self._clock)
        return room

    def by_code(self, code: str) -> Room | None:
        return self._rooms.get(code.upper())

    def by_key(self, key: str) -> Room | None:
        given = key.encode(errors="replace")
        return next((room for room in self._rooms.values() if secrets.compare_digest(room.key.encode(), given)), None)

    def close(self, room: Room, why: str) -> None:
        if self._rooms.pop(room.code, None):
            room.close(why)

    def expire(self) -> None:
        for room in list(self._rooms.values()):
            if self._clock() - room.used_at > IDLE_HOURS * 3600:
                self.close(room, f"The class ended, because it stood still for {IDLE_HOURS} hours.")

    def _close_an_abandoned_one(self) -> None:
        for room in self._rooms.values():
            if not (room.presenter or room.size or room.answered_questions):
                return self.close(room, "")
        raise InputError(f"This server already holds {MAX_CLASSES} classes, which is its limit. End one of them first.")


ROOMS = Rooms()
