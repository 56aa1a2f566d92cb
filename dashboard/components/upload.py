"""A file chooser. Files arrive in pieces, so that an oversized one gets a message, not a broken connection."""

import base64
from collections.abc import Callable
from weakref import WeakSet

from dashboard.components.base import Component, drawn_by, stylesheets

MOST_HELD_BYTES = 10**9
FULL = "The server is holding as many visitors' files as it can. Try again when others have closed their pages."
_ALWAYS_ROOM_BYTES = 300_000  # so that a full server still opens a scenario or a lesson
_MOST_FILES = 24  # two years of a monthly survey
_shares: WeakSet["Share"] = WeakSet()


class Share:
    """A part of the memory that all visitors' files may take together. For the event loop only."""

    def __init__(self) -> None:
        self._sizes: dict[str, int] = {}

    def hold(self, what: str, size: int) -> bool:
        """Whether there is room for this, in place of whatever had its name before."""
        self._sizes.pop(what, None)
        if size > _ALWAYS_ROOM_BYTES and size + sum(sum(share._sizes.values()) for share in _shares) > MOST_HELD_BYTES:
            return False
        self._sizes[what] = size
        _shares.add(self)
        return True

    def clear(self) -> None:
        self._sizes.clear()


class Receiver:
    """Gathers the pieces of one file in memory. Its `receive` is the action that assets/js/upload.js calls."""

    def __init__(self, limit: int, on_file: Callable[[bytes, str], None], on_error: Callable[[str], None]) -> None:
        self.limit, self._on_file, self._on_error = limit, on_file, on_error
        self._content, self._share = bytearray(), Share()

    def receive(self, name: str, size: int, offset: int, piece: str) -> None:
        if offset == 0:
            self.clear()
        if offset != len(self._content):  # the rest of a file already refused
            return
        self._content += base64.b64decode(piece)
        if max(size, len(self._content)) > self.limit:
            self.clear()
            limit = f"{self.limit // 10**6} MB" if self.limit >= 10**6 else f"{self.limit // 1024} KB"
            self._on_error(f"{name[:100]} is larger than the limit of {limit}.")
        elif not self._share.hold("pieces", len(self._content)):
            self.clear()
            self._on_error(FULL)
        elif len(self._content) >= size:
            content = bytes(self._content)
            self.clear()
            self._on_file(content, name[:100])

    def clear(self) -> None:
        self._content.clear()
        self._share.clear()


class BatchReceiver:
    """Gathers files that were chosen together, which share one limit. One refusal refuses them all."""

    def __init__(
        self, limit: int, on_files: Callable[[dict[str, bytes]], None], on_error: Callable[[str], None]
    ) -> None:
        self.limit, self._on_files, self._on_error = limit, on_files, on_error
        self._one, self._share = Receiver(limit, self._add, self._refuse), Share()
        self._files: dict[str, bytes] = {}
        self._expected = 0  # none once the batch is refused

    def receive(self, name: str, size: int, offset: int, piece: str, index: int, count: int) -> None:
        if index == offset == 0:
            self.clear()
            self._expected = count
        if self._expected > _MOST_FILES:
            self._refuse(f"At most {_MOST_FILES} files can be chosen at once.")
        elif self._expected and self._files and self._held() + size > self.limit:
            self._refuse(f"Together the files are larger than the limit of {self.limit // 10**6} MB.")
        elif self._expected:
            self._one.receive(name, size, offset, piece)

    def clear(self) -> None:
        self._files, self._expected = {}, 0
        self._one.clear()
        self._share.clear()

    def _held(self) -> int:
        return sum(map(len, self._files.values()))

    def _add(self, content: bytes, name: str) -> None:
        self._files[f"{len(self._files) + 1}. {name}" if name in self._files else name] = content
        if len(self._files) >= self._expected:
            files = self._files
            self.clear()
            self._on_files(files)
        elif not self._share.hold("files", self._held()):
            self._refuse(FULL)

    def _refuse(self, reason: str) -> None:
        self.clear()
        self._on_error(reason)


class Upload(Component):
    _esm = drawn_by("upload")

    def __init__(
        self, label: str, accept: str, receive: Callable[..., None], limit: int, multiple: bool = False
    ) -> None:
        super().__init__({"upload": receive}, stylesheets=stylesheets(), sizing_mode=None, align="end")
        self.show(label=label, accept=accept, limit=limit, multiple=multiple)
