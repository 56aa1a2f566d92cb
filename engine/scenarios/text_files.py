"""The one place where a user's TOML file becomes data."""

import codecs
import re
import tomllib
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from engine.errors import InputError, quoted, unknown_name

MAX_TOML_BYTES = 256 * 1024
_KIND_NAMES = {str: "text in quotes", dict: "a table", list: "a list", int: "a whole number"}


@dataclass(frozen=True)
class TomlFile:
    """A parsed file that can point to the line of a key whose value is refused."""

    name: str
    text: str
    data: dict[str, Any]

    def at(self, key: str, after_line: int = 0) -> AbstractContextManager[None]:
        """Prefix any refusal raised inside with the file's name and the line of `key`."""
        return self._prefixing(lambda: self.line_of(key, after_line))

    def at_line(self, line: int) -> AbstractContextManager[None]:
        return self._prefixing(lambda: line)

    @contextmanager
    def _prefixing(self, find_line: Callable[[], int]) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            line = find_line()
            raise InputError(f"{self.name}{f', line {line}' if line else ''}: {error}") from None

    def line_of(self, key: str, after_line: int = 0) -> int:
        """The first line past `after_line` that sets the key or opens its table; else `after_line`."""
        pattern = re.compile(rf"""(?:^|[\[{{,.])\s*["']?{re.escape(key)}["']?\s*[=\].]""")
        for number, line in enumerate(self.text.split("\n")[after_line:], after_line + 1):
            if not line.lstrip().startswith("#") and pattern.search(line):
                return number
        return after_line

    def get(self, key: str, kind: type, default: Any = None) -> Any:
        """A top-level value of the given type; required unless it has a default."""
        with self.at(key):
            return typed(self.data, key, kind, default)

    def check_format(self, newest: int, keys: Collection[str]) -> None:
        """Refuse a version that this release cannot read, and any unknown top-level key."""
        with self.at("version"):
            if "version" not in self.data:
                raise InputError(f"the line 'version = {newest}' is missing from the top.")
            version = typed(self.data, "version", int)
            if not 1 <= version <= newest:
                raise InputError(f"this gaplab reads versions up to {newest}, not {quoted(version)}.")
        for key in self.data.keys() - {"version", *keys}:
            with self.at(key):
                raise unknown_name("key", key, keys)


def typed(table: Mapping[str, Any], key: str, kind: type, default: Any = None) -> Any:
    """A table's value of the given type; required unless it has a default."""
    value = table.get(key, default)
    if value is None:
        raise InputError(f"'{key}' is missing.")
    if type(value) is not kind:
        raise InputError(f"'{key}' must be {_KIND_NAMES[kind]}, not {quoted(value)}.")
    return value


def read_toml(path: Path) -> TomlFile:
    try:
        with path.open("rb") as file:
            return parse_toml(file.read(MAX_TOML_BYTES + 1), path.name)
    except OSError as error:
        raise InputError(f"Cannot read {quoted(str(path), 200)}: {error.strerror}.") from None


def parse_toml(content: bytes, name: str) -> TomlFile:
    """Parse UTF-8 or UTF-16, with or without a byte-order mark, whatever the line ends."""
    if len(content) > MAX_TOML_BYTES:
        raise InputError(f"{name} is larger than the limit of {MAX_TOML_BYTES // 1024} KB.")
    text = _decode(content, name).replace("\r\n", "\n").replace("\r", "\n")
    try:
        return TomlFile(name, text, tomllib.loads(text))
    except tomllib.TOMLDecodeError as error:
        last_line = text.rstrip("\n").count("\n") + 1
        cause = str(error).replace("at end of document", f"at line {last_line}, the end of the file")
        raise InputError(f"{name} is not valid TOML: {cause}.") from None
    except (RecursionError, ValueError):
        raise InputError(f"{name} is not valid TOML: a value is too long or nested too deeply.") from None


def _decode(content: bytes, name: str) -> str:
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif b"\0" in content[:2]:  # TOML starts with ASCII, so a zero byte gives UTF-16 away
        encoding = "utf-16-be" if content[0] == 0 else "utf-16-le"
    else:
        encoding = "utf-8-sig"
    try:
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content[: error.start].count(b"\n") + 1
        raise InputError(f"{name}, line {line}: this is not UTF-8 text. Save the file as UTF-8.") from None
