"""Numbers as people type them, in a box or after a flag. Links and files have their own, strict format.

assets/js/typed_numbers.js reads the sliders' boxes by the same rule, since a published file has no Python.
"""

import math
import re
from contextlib import suppress

from engine.declarations import Statistic
from engine.errors import InputError, quoted

_SIGNED = re.compile(r"([-+]?)\$?(.*)", re.DOTALL)
_DECIMAL = re.compile(r"(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?", re.ASCII | re.IGNORECASE)
_GROUPED = re.compile(r"([1-9]\d{0,2}([,. '’])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?", re.ASCII)


def readings(text: str, whole_amount: bool = False) -> list[str]:
    """What the text could mean, as plain numbers: none, one, or two for the likes of 1,400.

    A lone point is a decimal point. But in a `whole_amount`, which the page itself writes as 1,311, it is the comma
    that is beyond doubt, and 1.400 that has two readings.
    """
    sign, digits = _SIGNED.findall(re.sub(r"\s", " ", text).strip().replace("−", "-"))[0]
    found = [sign + digits.replace(",", ".")] if _DECIMAL.fullmatch(digits) else []
    if grouped := _GROUPED.fullmatch(digits):
        whole, mark, decimals = grouped.groups()
        thousands = sign + whole.replace(mark, "") + (f".{decimals}" if decimals else "")
        if not found or (whole_amount and mark == ","):
            return [thousands]
        if whole_amount or mark == ",":
            return [found[0].rstrip("0").rstrip("."), thousands]
    return found


def plain_number(text: str, name: str) -> str:
    """In the format of links and files. Text that is no number is left for `name`'s own check to refuse."""
    return _the_one(readings(text), text, f"For {name}, ")


def read_budget(text: str) -> float:
    return _number(readings(text), text, "The budget must be a number of billions such as 100 or 2.5")


def read_target(text: str, statistic: Statistic, now: float | None) -> float:
    """A value of the statistic as the page shows it, so a percentage is in per cent, with or without the sign."""
    demand = f"The target must be a number such as {statistic.show(1 if now is None else now)}"
    if not statistic.format.endswith("%"):
        return _number(readings(text, whole_amount=statistic.format == ",.0f"), text, demand)
    found = readings(text.rstrip().removesuffix("%"))
    if len(found) == 1 and "%" not in text and 0 < abs(float(found[0])) <= 1:  # 0.75 may be meant as 75%
        found.append(f"{100 * float(found[0]):.12g}")
    return _number(found, text, demand, unit="%") / 100


def _number(found: list[str], text: str, demand: str, unit: str = "") -> float:
    plain = _the_one(found, text, unit=unit)
    with suppress(ValueError):
        if math.isfinite(number := float(plain)):
            return number
    raise InputError(f"{demand}, not {quoted(text)}.")


def _the_one(found: list[str], text: str, lead: str = "", unit: str = "") -> str:
    if len(found) > 1:
        either = " or ".join(number + unit for number in found)
        raise InputError(f"{lead}“{text.strip()}” could mean {either}. Type the one that you mean.")
    return found[0] if found else text
