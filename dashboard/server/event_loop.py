"""Runs callbacks on one page's event loop, each sent to the browser as a single message."""

import threading
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import panel as pn

from dashboard.server.turns import TURNS

Callback = Callable[[], None]


class PageLoop:
    def __init__(self, document: Any, on_error: Callable[[Exception], None]) -> None:
        self._document, self._on_error = document, on_error
        self._timer: Any = None
        self._lock = threading.Lock()
        # Panel drops changes made between sending a page and hearing that it is ready, so those wait here.
        self._early: list[Callback] | None = []
        pn.state.onload(self._on_ready)

    def run(self, callback: Callback) -> None:
        """From the event loop: run it now."""
        if self._document is not None and not self._kept_for_later(callback):
            with TURNS.page_first(), pn.io.hold(self._document):
                try:
                    callback()
                except Exception as error:
                    self._on_error(error)

    def post(self, callback: Callback) -> None:
        """From any thread: run it soon."""
        if (document := self._document) is not None and not self._kept_for_later(callback):
            with suppress(AttributeError, RuntimeError):  # the tab closed meanwhile
                document.add_next_tick_callback(partial(self.run, callback))

    def set_timer(self, callback: Callback, milliseconds: int) -> None:
        """There is one timer; setting it again replaces it."""
        self.clear_timer()
        self._timer = self._document.add_timeout_callback(partial(self.run, callback), milliseconds)

    def clear_timer(self) -> None:
        if self._timer is not None:
            with suppress(ValueError):  # it has already run
                self._document.remove_timeout_callback(self._timer)
            self._timer = None

    def close(self) -> None:
        self._document = self._timer = self._early = None

    def _kept_for_later(self, callback: Callback) -> bool:
        with self._lock:
            if self._early is not None:
                self._early.append(callback)
            return self._early is not None

    def _on_ready(self) -> None:
        with self._lock:
            waiting, self._early = self._early or [], None
        for callback in waiting:
            self.post(callback)
