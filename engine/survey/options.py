"""What a user can say to settle a file that reads in more than one way."""

from collections.abc import Sequence
from dataclasses import dataclass

from engine.errors import InputError, unknown_name

DECIMAL_MARKS = {"point": ".", "comma": ","}


@dataclass(frozen=True)
class Options:
    women: str = ""  # the sex column's code for women
    men: str = ""
    decimal: str = ""  # a key of DECIMAL_MARKS
    missing: tuple[str, ...] = ()  # further codes for a missing value, such as "999"

    def __post_init__(self) -> None:
        if self.decimal and self.decimal not in DECIMAL_MARKS:
            raise unknown_name("decimal mark", self.decimal, DECIMAL_MARKS)


class Ambiguous(InputError):
    """A question for the user. The message names no flag or widget: each front end adds its own from `option`."""

    def __init__(self, message: str, option: str, choices: Sequence[str] = (), role: str = "") -> None:
        super().__init__(message)
        self.option = option  # a field of Options, or "column" for the column of `role`
        self.choices = tuple(choices)
        self.role = role
