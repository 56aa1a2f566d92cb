"""Keeps the server's connections within the files that the system lets it open.

A browser holds about six idle connections beside its websocket. Past the limit, accepting fails over and over.
"""

import socket
import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any

from tornado.httpserver import HTTPServer
from tornado.iostream import IOStream
from tornado.netutil import add_accept_handler

IDLE_SECONDS = 10
_WANTED_FILES = (10240, 4096, 1024)  # macOS may refuse more than the first, whatever its hard limit says
_WINDOWS_SOCKETS = 512  # Python's select() takes no more
_OWN_FILES = 48  # for logs, imports, compiled code and exports
_LOADING_FILES = 48  # never given to websockets, so that pages still load, if only to say that the server is full


def install() -> int:
    """Call before the server is made. Returns how many websockets it can hold."""
    room = max(_raise_file_limit() - _OWN_FILES, _LOADING_FILES + 16)
    HTTPServer.configure(_Server, room=room, idle_connection_timeout=IDLE_SECONDS)
    return room - _LOADING_FILES


def _raise_file_limit() -> int:
    if sys.platform == "win32":
        return _WINDOWS_SOCKETS
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if soft == resource.RLIM_INFINITY:
        return _WANTED_FILES[0]
    for wanted in _WANTED_FILES:
        wanted = max(soft, wanted if hard == resource.RLIM_INFINITY else min(wanted, hard))
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
            return wanted
    return soft


class _Stream(IOStream):
    on_release: Callable[["_Stream"], None]

    def close_fd(self) -> None:
        super().close_fd()
        self.on_release(self)


class _Server(HTTPServer):
    """When files run short it closes idle connections. If there are none, newcomers wait in the system's queue."""

    def initialize(self, *args: Any, room: int, **kwargs: Any) -> None:  # type: ignore[override]
        super().initialize(*args, **kwargs)
        self._room = room
        self._listeners: list[socket.socket] = []
        self._stop_accepting: list[Callable[[], None]] = []
        self._streams: set[IOStream] = set()
        self._requests: dict[IOStream, int] = {}  # how many each has begun to wait for; websockets have left it

    def add_sockets(self, sockets: Iterable[socket.socket]) -> None:
        self._listeners += sockets
        self._accept_if_there_is_room()

    def start_request(self, server_conn: Any, request_conn: Any) -> Any:
        stream = server_conn.stream
        if not stream.closed():
            self._requests[stream] = self._requests.pop(stream, 0) + 1  # the longest idle stay in front
            if self._requests[stream] > 1 and self._is_full():
                stream.close()
        return super().start_request(server_conn, request_conn)

    def on_close(self, server_conn: Any) -> None:
        super().on_close(server_conn)
        self._requests.pop(server_conn.stream, None)
        self._accept_if_there_is_room()

    def _is_full(self) -> bool:
        # A connection that is not yet a websocket counts twice, since it may hold open the file that it is sent.
        return len(self._streams) + len(self._requests) + 2 > self._room

    def _accept(self, connection: socket.socket, address: Any) -> None:
        stream = _Stream(connection, max_buffer_size=self.max_buffer_size, read_chunk_size=self.read_chunk_size)
        stream.on_release = self._release
        self._streams.add(stream)
        self._requests[stream] = 0
        self.handle_stream(stream, address)
        while self._is_full() and (idle := self._longest_idle()):
            idle.close()
        if self._is_full():
            while self._stop_accepting:
                self._stop_accepting.pop()()

    def _longest_idle(self) -> IOStream | None:
        """Of those that have been answered once: on these, a browser quietly repeats a request that is cut off."""
        return next((stream for stream, count in self._requests.items() if count > 1 and stream.reading()), None)

    def _release(self, stream: IOStream) -> None:
        self._streams.discard(stream)
        self._requests.pop(stream, None)
        self._accept_if_there_is_room()

    def _accept_if_there_is_room(self) -> None:
        if not self._stop_accepting and not self._is_full():
            self._stop_accepting = [add_accept_handler(listener, self._accept) for listener in self._listeners]
