"""What a phone asks the server for: one plain page and one websocket, with no Bokeh session behind them."""

import io
import json
import re
import secrets
from contextlib import suppress
from functools import cache
from typing import Any
from urllib.parse import urlsplit

from bokeh.server.util import check_allowlist
from tornado.web import Finish, RequestHandler
from tornado.websocket import WebSocketClosedError, WebSocketHandler

from dashboard.components.resources import read_asset, render
from dashboard.lessons.slides import ANSWER_LABELS
from dashboard.room.room import Room
from dashboard.room.rooms import ROOMS
from dashboard.server.visitors import VISITORS, plain_page, turn_away
from engine.errors import InputError

_COOKIE = "gaplab-seat"
_NO_CLASS = "There is no class at this address. Check it against the projector; the class may also have ended."


class _OfRoom(RequestHandler):
    room: Room

    def prepare(self) -> None:
        self.set_header("Cache-Control", "no-store")
        if not (room := ROOMS.by_code(self.path_args[0])):
            self.set_status(404)
            raise Finish(plain_page("No such class", _NO_CLASS))
        self.room = room


class _Page(_OfRoom):
    def get(self, code: str, stray: str) -> None:
        if stray or code != self.room.code:  # one spelling, since the page's own addresses and its cookie follow it
            self.redirect("../" * stray.count("/") + self.room.code)
        elif VISITORS.is_full():
            turn_away(self)
        else:
            if not _browser(self):
                # Random, and sent only to this class: it tells browsers apart, and says nothing else about them.
                seat = secrets.token_hex(16)
                self.set_cookie(_COOKIE, seat, path=self.request.path, expires_days=1, httponly=True, samesite="Lax")
            self.write(_phone_page())


class _Explore(_OfRoom):
    def get(self, code: str) -> None:
        self.redirect("../../" + self.room.settings_link)


class _QrCode(_OfRoom):
    def get(self, code: str) -> None:
        import segno  # only a presenter needs it

        picture = io.BytesIO()
        segno.make(self.room.address, micro=False).save(picture, "svg", light="#fff", omitsize=True)
        self.set_header("Content-Type", "image/svg+xml")
        self.write(picture.getvalue())


class _Phone(WebSocketHandler):
    """The only message that it takes is an answer."""

    _room: Room | None = None

    @property
    def ping_interval(self) -> float:
        return 25  # frees the seat of a phone that has gone, and keeps a proxy from closing a quiet one

    @property
    def max_message_size(self) -> int:
        return 200

    def check_origin(self, origin: str) -> bool:
        host, server = urlsplit(origin).netloc.lower(), self.application
        return super().check_origin(origin) or ("[" not in host and check_allowlist(host, server.websocket_origins))  # type: ignore[attr-defined]

    def open(self, *args: str, **kwargs: str) -> None:
        self.set_nodelay(True)
        if not (room := ROOMS.by_code(args[0])):
            self.dismiss("The class has ended.", for_good=True)
        elif not _browser(self):
            self.dismiss("To count each answer once, this page needs a cookie. Allow cookies, then reload.", True)
        elif VISITORS.is_full():
            self.dismiss(f"{VISITORS.why_full} This page will keep trying.", for_good=False)
        else:
            try:
                room.join(_browser(self), self)
            except InputError as error:
                return self.dismiss(f"{error} This page will keep trying.", for_good=False)
            self._room = room
            VISITORS.connected.add(self)

    def on_message(self, message: str | bytes) -> None:
        try:
            sent = json.loads(message)
            number, answer = sent["number"], str(sent["answer"])
        except (ValueError, KeyError, TypeError):
            return self.close(1003, "Not an answer")
        if self._room:
            self._room.answer(_browser(self), number, answer)

    def on_close(self) -> None:
        VISITORS.connected.discard(self)
        if self._room:
            self._room.leave(_browser(self), self)

    def show(self, view: dict[str, Any]) -> None:
        with suppress(WebSocketClosedError):
            self.write_message(json.dumps(view))

    def dismiss(self, why: str, for_good: bool) -> None:
        self.show({"dismissed": why, "forGood": for_good})
        self.close()


def _browser(handler: RequestHandler) -> str:
    seat = handler.get_cookie(_COOKIE) or ""
    return seat if re.fullmatch("[0-9a-f]{32}", seat) else ""


@cache
def _phone_page() -> str:
    return render("phone.html", answers=ANSWER_LABELS, read_asset=read_asset)


ROUTES: list[tuple[Any, ...]] = [
    (r"/join/(\w+)/socket", _Phone),
    (r"/join/(\w+)/explore", _Explore),
    (r"/join/(\w+)/qr\.svg", _QrCode),
    (r"/join/(\w*)([/.,;)]*)", _Page),
]
