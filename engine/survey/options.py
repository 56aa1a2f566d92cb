"""What a user can say to settle a file that reads in more than one way."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from engine.errors import InputError, quoted, unknown_name

DECIMAL_MARKS = {"point": ".", "comma": ","}
PAY_KINDS = ("hourly", "total", "log-hourly", "log-total")
# What hours are divided by to give a week's.
WEEKS_IN = {"day": 1 / 5, "week": 1.0, "month": 52 / 12, "year": 52.0, "week-in-tenths": 10.0}
BLANK_KINDS = ("jobless", "unknown")
ALL_AGES = "all"
LISTS = ("missing", "keep", "education_order", "means")
_AGES = re.compile(r"([0-9]{1,4}) ?(?:-|–|\.\.|to) ?([0-9]{1,4})")


@dataclass(frozen=True)
class Options:
    women: str = ""  # the sex column's code for women, or a list of them
    men: str = ""
    decimal: str = ""  # a key of DECIMAL_MARKS
    missing: tuple[str, ...] = ()  # codes for a missing value: "999", "997,998" or "hours=999"
    keep: tuple[str, ...] = ()  # values that only look like such codes, in the same forms
    pay: str = ""  # one of PAY_KINDS: what the column of earnings holds
    hours_per: str = ""  # a key of WEEKS_IN
    education_order: tuple[str, ...] = ()  # the levels, lowest first
    child: str = ""  # the code for having a young child, or a list of them
    ages: str = ""  # such as "25-54", or ALL_AGES; by default a file with children or pensioners is cut
    blank: str = ""  # one of BLANK_KINDS: what people with neither hours nor pay are
    means: tuple[str, ...] = ()  # what a role's codes stand for: "at_work=1:yes,2:yes" or "earnings=1:5000,2:15000"

    def __post_init__(self) -> None:
        for kind, given, known in (
            ("decimal mark", self.decimal, DECIMAL_MARKS),
            ("kind of pay", self.pay, PAY_KINDS),
            ("period", self.hours_per, WEEKS_IN),
            ("meaning of a blank", self.blank, BLANK_KINDS),
        ):
            if given and given not in known:
                raise unknown_name(kind, given, known)
        if self.ages not in ("", ALL_AGES) and not (self.age_range and self.age_range[0] <= self.age_range[1]):
            raise InputError(f"The ages must be a range such as 25-54, or {ALL_AGES}, not {quoted(self.ages)}.")
        for name in LISTS:  # a lone string would be read letter by letter
            given = getattr(self, name)
            listed = [given] if isinstance(given, str | int | float) else given
            object.__setattr__(self, name, tuple(str(word) for word in listed if word != ""))

    @property
    def age_range(self) -> tuple[int, int] | None:
        ends = _AGES.fullmatch(str(self.ages).strip())
        return (int(ends[1]), int(ends[2])) if ends else None


class Ambiguous(InputError):
    """A question for the user. The message names no flag or widget: each front end adds its own from `option`.

    `option` is a field of Options, and `choices` are values for it; or "code", if they go in either `missing` or
    `keep`; or "means", for the codes of `role` that need a meaning; or "column", for the column of `role`;
    or "required", for that of a role which this fit cannot do without; or "sheet".
    """

    def __init__(self, message: str, option: str, choices: Sequence[str] = (), role: str = "") -> None:
        super().__init__(message)
        self.option = option
        self.choices = tuple(choices)
        self.role = role

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (str(self), self.option, self.choices, self.role)


def some(names: Sequence[str], most: int = 25) -> str:
    return ", ".join(quoted(name, 30) for name in names[:most]) + (", …" if len(names) > most else "")
