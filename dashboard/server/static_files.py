"""Static files, compressed once and then kept, so that a class that arrives together costs little."""

import gzip
from functools import lru_cache
from pathlib import Path
from typing import Any

from tornado.web import StaticFileHandler

_TEXT = (".js", ".css", ".svg")
_plain_get = StaticFileHandler.get


def install() -> None:
    """For Bokeh's and Panel's handlers too, which are Tornado's with other folders."""
    StaticFileHandler.get = _get  # type: ignore[method-assign]


async def _get(self: Any, path: str, include_body: bool = True) -> None:
    headers = self.request.headers
    self.set_header("Vary", "Accept-Encoding")
    if (
        not include_body
        or not path.endswith(_TEXT)
        or "Range" in headers
        or "gzip" not in headers.get("Accept-Encoding", "")
    ):
        await _plain_get(self, path, include_body)
        return
    self.get_content = lambda *_: ()  # Tornado still checks the path, sets the headers and answers "not modified"
    await _plain_get(self, path)
    if self.get_status() == 200 and not self._finished:
        file = Path(self.absolute_path)
        content = _compressed(file, file.stat().st_mtime_ns)
        self.set_header("Content-Encoding", "gzip")
        self.set_header("Content-Length", len(content))
        self.write(content)


@lru_cache(maxsize=256)
def _compressed(file: Path, changed_at: int) -> bytes:
    return gzip.compress(file.read_bytes(), 6, mtime=0)
