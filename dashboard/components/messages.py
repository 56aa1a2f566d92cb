"""Sends a document's changes to its browser."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from bokeh.document.events import DocumentPatchedEvent
from panel.io.model import monkeypatch_events


@contextmanager
def as_one_message(document: Any) -> Iterator[None]:
    """Like Panel's `hold`, but through the socket's own `send_message`, at a fraction of the cost."""
    session = getattr(getattr(document, "session_context", None), "session", None)
    if session is None or document.callbacks.hold_value:
        yield
        return
    document.hold("combine")
    try:
        yield
    finally:
        held = document.callbacks._held_events
        changes = [event for event in held if isinstance(event, DocumentPatchedEvent)]
        held[:] = [event for event in held if not isinstance(event, DocumentPatchedEvent)]
        monkeypatch_events(changes)
        for connection in session._subscribed_connections if changes else ():
            connection._socket.send_message(connection.protocol.create("PATCH-DOC", changes))
        document.unhold()
