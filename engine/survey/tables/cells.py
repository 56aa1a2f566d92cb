"""What one cell says: a number in any usual spelling, a word, or nothing."""

import datetime
import math
import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

MISSING = frozenset(
    {
        "", ".", "..", "...", "-", "--", "–", "—", "?", ":", "na", "n/a", "n.a.", "n.a", "n/d", "<na>", "nan", "null",
        "\\n", "none", "nil", "missing", "unknown", "#n/a", "#na", "#null!", "#value!", "#div/0!", "#ref!", "#num!",
    }
)  # fmt: skip
_STATA_MISSING = re.compile(r"\.[a-z]")
_CURRENCY = r"(?:[$€£¥₹₩₽₺₪]|us\$|r\$|usd|eur|gbp|chf|kr\.?|zł)"
_DECORATED = re.compile(rf"([+-]?) ?{_CURRENCY}? ?([+-]?)([0-9.,][0-9.,' ]*)(e[+-]?[0-9]+)? ?(%|{_CURRENCY})?")
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}")
_UNGROUPED = re.compile(r"([0-9]*)(?:([.,])([0-9]*))?")
_GROUPED = re.compile(r"([1-9][0-9]{0,2}([.,' ])(?:[0-9]{2,3}\2)*[0-9]{3})(?:(?!\2)([.,])([0-9]*))?")  # also lakhs
_PLAIN_SIGNS = str.maketrans({"−": "-", "’": "'", "\u200b": None, "\ufeff": None, "\u200e": None, "\u200f": None})
_LONGEST_NUMBER = 60
_CODE = r"(-?[0-9]+(?:[.,][0-9]+)*)"
_CODE_IN_BRACKETS = re.compile(rf"[\[(] ?{_CODE} ?[\])][ .:=-]*(.+)")  # [2] weiblich
_CODE_THEN_WORDS = re.compile(rf"{_CODE}[ .:=)(\[–-]*((?:\+|[^\W\d_]).*)")  # 99 (Topcode), 2. Female, 60+
_DURATIONS = (
    re.compile(r"(?:([0-9]+) days?,? )?([0-9]+):([0-5][0-9])(?::([0-5][0-9](?:\.[0-9]+)?))?(?: ?h)?"),
    re.compile(r"()(?:pt)?([0-9]+) ?(?:h|hrs?|hours?|std\.?) ?([0-5]?[0-9]) ?(?:m|mn|mins?|minutes?)?()"),
)


class Number(NamedTuple):
    value: float  # with any doubtful mark read as the decimal one
    decimal: str = ""  # the decimal mark that this spelling proves
    doubtful: str = ""  # the mark of "1,234" or "1.234", which may separate thousands instead


class Cell(NamedTuple):
    text: str  # tidied
    number: Number | None  # the whole cell, or the code before its label
    label: str = ""


def read_cell(cell: str) -> Cell:
    text = tidy(cell)
    if number := read_number(text):
        return Cell(text, number)
    found = _CODE_IN_BRACKETS.fullmatch(text[:300]) or _CODE_THEN_WORDS.fullmatch(text[:300])
    if found and (number := read_number(found[1])):
        return Cell(text, number, found[2].strip(" ()[]"))
    return Cell(text, None)


def read_duration(text: str) -> float | None:
    """The hours in a tidied cell such as "42:30" or "42h30"."""
    for form in _DURATIONS:
        if found := form.fullmatch(text[:_LONGEST_NUMBER]):
            days, hours, minutes, seconds = (float(part or 0) for part in found.groups())
            return 24 * days + hours + minutes / 60 + seconds / 3600
    return None


def cell_text(value: object) -> str:
    """A spreadsheet's or a data frame's value, spelled so that it reads back in one way only."""
    if isinstance(value, float):
        if value.is_integer() and abs(value) < 1e15:
            return str(int(value))
        return text if "e" in (text := repr(float(value))) or not math.isfinite(value) else f"{text}e0"
    if isinstance(value, datetime.datetime) and value.year in (1900, 1904):  # a duration that Excel shows as a time
        value = value - (datetime.datetime(1899, 12, 31) if value.year == 1900 else datetime.datetime(1904, 1, 1))
    if isinstance(value, datetime.timedelta) and (seconds := round(value.total_seconds())) >= 0:
        return f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    return "" if value is None else " ".join(str(value).split())


def show_code(value: float) -> str:
    return f"{value:.15g}"


def numbers_in(row: Sequence[str]) -> int:
    return sum(read_number(tidy(cell)) is not None for cell in row)


def tidy(cell: str) -> str:
    """A cell in lower case, without padding or the wrappers that make a spreadsheet keep it as text."""
    text = cell if cell.isascii() else unicodedata.normalize("NFKC", cell).translate(_PLAIN_SIGNS)
    text = " ".join(text.casefold().split())
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text.strip("'")


def is_missing(text: str) -> bool:
    return text in MISSING or bool(_STATA_MISSING.fullmatch(text))


def read_number(text: str) -> Number | None:
    """From a tidied cell; None if it is not a finite number."""
    if text.startswith("(") and text.endswith(")"):  # an accountant's minus
        text = "-" + text[1:-1]
    parts = _DECORATED.fullmatch(text) if len(text) <= _LONGEST_NUMBER else None
    if not parts or (parts[1] and parts[2]):
        return None
    digits, exponent = parts[3].rstrip(), parts[4] or ""
    if found := _UNGROUPED.fullmatch(digits):
        whole, mark, fraction = found.groups("")
    elif found := _GROUPED.fullmatch(digits):
        grouped, separator, mark, fraction = found.groups("")
        whole, mark = grouped.replace(separator, ""), mark or {".": ",", ",": "."}.get(separator, "")
    if not found or not whole + fraction:
        return None
    value = float(f"{parts[1]}{parts[2]}{whole}.{fraction}{exponent}") / (100 if parts[5] == "%" else 1)
    if not math.isfinite(value):
        return None
    if exponent:  # written by a program, so it says nothing about the cells that people typed
        return Number(value)
    return Number(value, doubtful=mark) if _EITHER_WAY.fullmatch(digits) else Number(value, mark)


def code(cell: str) -> str:
    """A category's code, so that "1", "01" and "1.0" are one."""
    text = tidy(cell)
    whole = re.fullmatch(r"(-?)0*([0-9]+)(?:[.,]0*)?", text) if len(text) <= _LONGEST_NUMBER else None
    return whole[1] + whole[2] if whole else text


def words(name: str) -> list[str]:
    """A header's words without accents: "Wife's hoursWorked" gives wife, hours, worked."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]{2})", " ", name[:200])
    plain = "".join(c for c in unicodedata.normalize("NFKD", tidy(spaced)) if not unicodedata.combining(c))
    return re.findall(r"[^\W_]+", re.sub(r"'s\b|'", "", plain))


def phrase(text: str) -> str:
    """Words alone, so that "Don't know." and "dont know" are one."""
    return " ".join(words(text))
