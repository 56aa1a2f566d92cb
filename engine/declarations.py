"""How a model declares its parameters and statistics.

Sliders, flags, link checks and the reference docs all read these declarations. A parameter's default is
not declared here: it is its value in the model's default preset, beside its source.
"""

import math
import numbers
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import param

from engine.errors import InputError, quoted, unknown_name

Value = float | int | bool | str
MISSING = "n/a"
_SMALL_LETTERS = {"^": dict(zip("fm", "ᶠᵐ", strict=True)), "_": dict(zip("0123456789", "₀₁₂₃₄₅₆₇₈₉", strict=True))}


class Quantity(param.Number):
    """A number with hard `bounds`, a usual `slider` range, and a `group` that it folds away under."""

    __slots__ = ("group", "log", "symbol", "whole")
    # Always set here, where param's own types allow None.
    name: str
    label: str
    doc: str
    bounds: tuple[float, float]
    softbounds: tuple[float, float]

    def __init__(
        self,
        label: str,
        doc: str,
        *,
        bounds: tuple[float, float],
        slider: tuple[float, float],
        group: str,
        symbol: str = "",
        log: bool = False,
        whole: bool = False,
    ) -> None:
        super().__init__(default=None, label=label, doc=doc, bounds=bounds, softbounds=slider)
        self.symbol, self.group, self.log, self.whole = symbol, group, log, whole

    def check(self, value: object) -> float:
        """The value as a number within the bounds. Text such as "0.5" is read."""
        low, high = self.bounds
        number = _as_number(value)
        if math.isnan(number):
            raise InputError(f"{self.name} must be a number, not {quoted(value)}.")
        if not low <= number <= high:
            raise InputError(f"{self.name} must be between {low:g} and {high:g}, not {number:.12g}.")
        if self.whole and not number.is_integer():
            raise InputError(f"{self.name} must be a whole number, not {number:.12g}.")
        return int(number) if self.whole else number

    def slider_range(self, *including: float) -> tuple[float, float]:
        """The usual range, stretched to hold the given values."""
        ends = (*self.softbounds, *including)
        return min(ends), max(ends)

    def grid(self, points: int, *including: float) -> list[float]:
        """Values across the slider, spaced as the slider spaces them."""
        low, high = self.slider_range(*including)
        values = (np.geomspace if self.log else np.linspace)(low, high, points)
        return sorted({round(value) for value in values}) if self.whole else values.tolist()


class Switch(param.Boolean):
    """A policy or variant that is on or off."""

    __slots__ = ("group", "symbol")
    name: str
    label: str
    doc: str

    def __init__(self, label: str, doc: str, *, group: str) -> None:
        super().__init__(default=False, label=label, doc=doc)
        self.symbol, self.group = "", group

    def check(self, value: object) -> bool:
        word = str(value).strip().lower()
        if word in ("true", "on", "yes", "1", "1.0"):
            return True
        if word in ("false", "off", "no", "0", "0.0"):
            return False
        raise InputError(f"{self.name} must be true or false, not {quoted(value)}.")


class Choice(param.String):
    """One of a few named `options`, each mapped to its plain-language label."""

    __slots__ = ("group", "options", "symbol")
    name: str
    label: str
    doc: str

    def __init__(self, label: str, doc: str, *, options: Mapping[str, str], group: str) -> None:
        super().__init__(default="", label=label, doc=doc)
        self.symbol, self.group, self.options = "", group, dict(options)

    def check(self, value: object) -> str:
        if not isinstance(value, str) or value not in self.options:
            raise unknown_name(self.name, value, self.options)
        return value


Declaration = Quantity | Switch | Choice


@dataclass(frozen=True)
class Statistic:
    """A number that a model reports. `format` is a Python format such as ".2f" or ".1%"."""

    label: str
    unit: str
    format: str
    meaning: str

    def show(self, value: float | None) -> str:
        return show_number(value, self.format)

    def show_change(self, change: float | None) -> str:
        """A signed difference; that of two percentages is in points."""
        return show_number(change, "+" + self.format).replace("%", " pts")


def show_number(value: float | None, spec: str) -> str:
    """A number with a true minus sign and no sign on zero, or a mark that it is missing."""
    if value is None or not math.isfinite(value):
        return MISSING
    unsigned = "z" + spec.removeprefix("+")
    text = format(value, unsigned)
    wants_plus = spec.startswith("+") and value > 0 and text != format(0.0, unsigned)
    return "+" + text if wants_plus else text.replace("-", "−")


def show_value(declaration: Declaration, value: Value) -> str:
    """A parameter's value for people to read."""
    if isinstance(declaration, Switch):
        return "on" if value else "off"
    if isinstance(declaration, Choice):
        return declaration.options[str(value)]
    return show_number(float(value), ".4g")


def plain_symbol(declaration: Declaration) -> str:
    """For places with no markup: ψ^F becomes ψᶠ and γ_1 γ₁, where Unicode has the letters."""
    for mark, letters in _SMALL_LETTERS.items():
        base, found, small = declaration.symbol.partition(mark)
        if found and all(letter in letters for letter in small.lower()):
            return base + "".join(letters[letter] for letter in small.lower())
    return declaration.symbol.replace("_", "")


def _as_number(value: Any) -> float:
    if type(value) is float:
        return value
    if isinstance(value, bool) or not isinstance(value, str | numbers.Real):
        return math.nan
    try:
        return float(value.replace("−", "-") if isinstance(value, str) else value)
    except ValueError:
        return math.nan
    except OverflowError:
        return math.inf
