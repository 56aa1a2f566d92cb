"""The store of results that all visitors and threads share."""

import threading
from collections.abc import Callable, Hashable, Mapping
from typing import Any, TypeVar

from cachetools import LRUCache

from engine.result import Labelled

T = TypeVar("T")
MAX_BYTES = 64 * 2**20
# Python objects around the numbers, as measured with tracemalloc and rounded up.
_BYTES_PER_ENTRY, _BYTES_PER_ARRAY, _BYTES_PER_LABEL = 4096, 768, 32


class ResultCache:
    """Drops the least recently used entries beyond `max_bytes`."""

    def __init__(self, max_bytes: int) -> None:
        self._entries: LRUCache[Hashable, tuple[Any, int]] = LRUCache(max_bytes, lambda entry: entry[1])
        self._lock = threading.Lock()

    @property
    def used_bytes(self) -> float:
        return self._entries.currsize

    def get(self, key: Hashable, compute: Callable[[], T], size: Callable[[T], int]) -> T:
        with self._lock:
            entry = self._entries.get(key)
        if entry is not None:
            return entry[0]
        value = compute()  # outside the lock, so one slow solve holds nobody up
        entry = (value, size(value))
        if entry[1] <= self._entries.maxsize:
            with self._lock:
                self._entries[key] = entry
        return value

    def clear(self) -> None:
        with self._lock:
            self._entries.clear()


def bytes_held(arrays: Mapping[str, Labelled]) -> int:
    return _BYTES_PER_ENTRY + sum(
        _BYTES_PER_ARRAY + array.values.nbytes + _BYTES_PER_LABEL * sum(array.values.shape) for array in arrays.values()
    )


CACHE = ResultCache(MAX_BYTES)
