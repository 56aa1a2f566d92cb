"""Runs callbacks on one page's event loop, each sent to the browser as a single message.

No other thread touches the document, not even to schedule a callback: Bokeh treats that as a change to the document,
and loses it if the event loop is sending other changes at that moment.
"""

from collections import deque
from collections.abc import Callable
from typing import Any

import panel as pn
from panel.io.state import set_curdoc
from tornado.ioloop import IOLoop

from dashboard.components.messages import as_one_message
from dashboard.server.turns import TURNS

Callback = Callable[[], None]


class PageLoop:
    def __init__(self, document: Any, on_error: Callable[[Exception], None]) -> None:
        self._document, self._on_error = document, on_error
        self._io = IOLoop.current()
        self._mail: deque[Callback] = deque()
        self._timer: object = None
        # Panel drops changes made between sending a page and hearing that it is ready, so those wait in the mail.
        self._is_ready = False
        pn.state.onload(self._on_ready)

    def run(self, callback: Callback) -> None:
        """From the event loop: run it now."""
        if not self._is_ready:
            self.post(callback)
        elif self._document is not None:
            with set_curdoc(self._document), TURNS.page_first(), as_one_message(self._document):
                try:
                    callback()
                except Exception as error:
                    self._on_error(error)

    def post(self, callback: Callback) -> None:
        """From any thread: run it soon."""
        if self._document is not None:
            self._mail.append(callback)
            self._io.add_callback(self._collect)

    def open_mail(self) -> None:
        """From the event loop: run what has been posted so far."""
        for _ in range(len(self._mail)):
            if self._mail:  # a callback may have closed the page, or opened the mail itself
                self.run(self._mail.popleft())

    def set_timer(self, callback: Callback, milliseconds: int) -> None:
        """There is one timer; setting it again replaces it."""

        def ring() -> None:
            if self._timer is timer:
                self._timer = None
                callback()

        self.clear_timer()
        timer = self._timer = self._io.call_later(milliseconds / 1000, self.post, ring)

    def clear_timer(self) -> None:
        if self._timer is not None:
            self._io.remove_timeout(self._timer)
            self._timer = None

    def close(self) -> None:
        self.clear_timer()
        self._document = None
        self._mail.clear()

    async def _collect(self) -> None:
        if self._is_ready and self._mail and self._document is not None:
            await self._document.session_context.session.with_document_locked(self.open_mail)

    def _on_ready(self) -> None:
        self._is_ready = True
        self._io.add_callback(self._collect)
