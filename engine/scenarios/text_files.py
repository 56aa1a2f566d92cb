"""The one place where a user's TOML file becomes data, and where any text file's encoding is recognised."""

import codecs
import json
import os
import re
import tomllib
import unicodedata
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from engine.errors import InputError, quoted, unknown_name

MAX_TOML_BYTES = 256 * 1024
_NON_BREAKING = "\u00a0\u2007\u202f"
_KIND_NAMES = {str: "text in quotes", dict: "a table", list: "a list", int: "a whole number", bool: "true or false"}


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


def toml_rows(nested: Any, indent: str = "") -> str:
    """Nested lists with each innermost one on a line, where tomli_w would give every number a line."""
    if not isinstance(nested, list):
        return json.dumps(nested, ensure_ascii=False) if isinstance(nested, str) else repr(float(nested))
    if not any(isinstance(part, list) for part in nested):
        return f"[{', '.join(map(toml_rows, nested))}]"
    inner = indent + "    "
    return "[\n" + "".join(f"{inner}{toml_rows(part, inner)},\n" for part in nested) + f"{indent}]"


def names_a_file(given: object) -> bool:
    """Whether it is a path, and not the name of something shipped."""
    text = str(given)
    return isinstance(given, os.PathLike) or text.lower().endswith(".toml") or os.path.isfile(text)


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
        raise InputError(f"{name} is not valid TOML: {_odd_space(text, str(error)) or cause}.") from None
    except (RecursionError, ValueError):
        raise InputError(f"{name} is not valid TOML: a value is too long or nested too deeply.") from None


def marked_encoding(content: bytes) -> str:
    """The wide encoding that a file's first bytes give away, by a byte-order mark or by their zeros; else empty."""
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    # Digits, punctuation and line ends leave one byte of UTF-16 zero, on the same side whatever the language.
    even, odd = content[0:400:2], content[1:400:2]
    fewest = max(2 * min(even.count(0), odd.count(0)), len(even) / 20, 1)
    if odd.count(0) > fewest:
        return "utf-16-le"
    return "utf-16-be" if even.count(0) > fewest else ""


def _odd_space(text: str, error: str) -> str:
    """The cause, if the parser stopped at a space that only looks like one; word processors and web pages add them."""
    if place := re.search(r"at line (\d+), column (\d+)", error):
        line, column = int(place[1]), int(place[2])
        found = text.split("\n")[line - 1][column - 1 : column]
        if found and not found.isascii() and unicodedata.category(found) in ("Zs", "Cf"):
            kind = "a non-breaking space" if found in _NON_BREAKING else "an unusual or invisible space"
            return f"line {line} has {kind} (U+{ord(found):04X}) at column {column}. Type an ordinary space instead"
    return ""


def _decode(content: bytes, name: str) -> str:
    try:
        return content.decode(marked_encoding(content) or "utf-8-sig")
    except UnicodeDecodeError as error:
        line = content[: error.start].count(b"\n") + 1
        cause = "there is a non-breaking space, and " if content[error.start] == 0xA0 else ""
        raise InputError(f"{name}, line {line}: {cause}this is not UTF-8 text. Save the file as UTF-8.") from None
