"""What one cell says: a number in any usual spelling, a word, or nothing."""

import math
import re
import unicodedata
from typing import NamedTuple

_MISSING = frozenset(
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


class Number(NamedTuple):
    value: float  # with any doubtful mark read as the decimal one
    decimal: str = ""  # the decimal mark that this spelling proves
    doubtful: str = ""  # the mark of "1,234" or "1.234", which may separate thousands instead


def tidy(cell: str) -> str:
    """A cell in lower case, without padding or the wrappers that make a spreadsheet keep it as text."""
    text = cell if cell.isascii() else unicodedata.normalize("NFKC", cell).translate(_PLAIN_SIGNS)
    text = " ".join(text.casefold().split())
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text.strip("'")


def is_missing(text: str) -> bool:
    return text in _MISSING or bool(_STATA_MISSING.fullmatch(text))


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
    whole = re.fullmatch(r"(-?)0*([0-9]+)(?:[.,]0*)?", text[:_LONGEST_NUMBER])
    return whole[1] + whole[2] if whole else text


def words(name: str) -> list[str]:
    """A header's words without accents: "Wife's hoursWorked" gives wife, hours, worked."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]{2})", " ", name[:200])
    plain = "".join(c for c in unicodedata.normalize("NFKD", tidy(spaced)) if not unicodedata.combining(c))
    return re.findall(r"[^\W_]+", re.sub(r"'s\b", "", plain))
