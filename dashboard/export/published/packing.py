"""JSON as short text that cannot end a script element. assets/js/published/packing.js reads it.

Each distinct list or table is one item of a list, and {"@": n} stands for item n. The last item is the whole.
"""

import base64
import gzip
import json
import zlib
from typing import Any

_WORTH_SHARING = 24  # characters


def pack(value: Any) -> str:
    pool = Pool()
    whole = pool.add(value)
    return base64.b64encode(gzip.compress(f"[{','.join([*pool.items, whole])}]".encode(), mtime=0)).decode()


class Pool:
    def __init__(self) -> None:
        self.items: dict[str, int] = {}
        self._compressor, self._measured, self._bytes = zlib.compressobj(), 0, 0

    def add(self, value: Any) -> str:
        """The JSON that stands for the value."""
        if isinstance(value, dict):
            text = "{" + ",".join(f"{json.dumps(key)}:{self.add(part)}" for key, part in value.items()) + "}"
        elif isinstance(value, list | tuple) and any(isinstance(part, dict | list | tuple) for part in value):
            text = f"[{','.join(map(self.add, value))}]"
        else:
            text = json.dumps(value, separators=(",", ":"), allow_nan=False)
        return text if len(text) < _WORTH_SHARING else f'{{"@":{self.items.setdefault(text, len(self.items))}}}'

    @property
    def packed_size(self) -> int:
        """About the length that `pack` would give for all that was added."""
        new, self._measured = ",".join(list(self.items)[self._measured :]), len(self.items)
        self._bytes += len(self._compressor.compress(new.encode()) + self._compressor.flush(zlib.Z_SYNC_FLUSH))
        return self._bytes * 4 // 3
