"""How a recipe makes one role's values from a file's columns. It is data: `meanings.deriving` does the work."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

BLANK = "blank"  # as a code: an empty cell
SAME = "same"  # as a meaning: the code's own number
OPERANDS = ("divide_by", "subtract_from", "if_blank")
LEAVE_OUT = "leave out: "  # before a reason, it stands among the roles for people who are not to be counted


@dataclass(frozen=True)
class Field:
    columns: tuple[str, ...]  # several are added up, or are the parts of one identifier
    missing: tuple[str, ...] = ()
    means: tuple[tuple[str, str], ...] = ()  # a code, and a number or a word; of two that match, the first counts
    divide_by: "float | Field | None" = None
    subtract_from: "float | Field | None" = None
    if_blank: "float | Field | None" = None  # the code that an empty cell stands for
    note: str = ""
    trusted: bool = False  # a codebook has listed every code, so no value is doubted

    @property
    def headers(self) -> list[str]:
        operands = (operand for key in OPERANDS if isinstance(operand := getattr(self, key), Field))
        return [*self.columns, *(header for operand in operands for header in operand.headers)]

    @property
    def title(self) -> str:
        """The sum that is done, such as "PY010G / (PL073 + PL074)"."""
        text = " + ".join(self.columns)
        if self.divide_by is not None:
            text = f"{_operand(Field(self.columns))} / {_operand(self.divide_by)}"
        return text if self.subtract_from is None else f"{_operand(self.subtract_from)} − {text}"

    def spelled(self, spell: Callable[[str], str]) -> "Field":
        """With each header as a file spells it."""
        operands: dict[str, Any] = {
            key: operand.spelled(spell) for key in OPERANDS if isinstance(operand := getattr(self, key), Field)
        }
        return replace(self, columns=tuple(map(spell, self.columns)), **operands)


Choices = Mapping[str, str | Field]  # by role; "" is no column


def _operand(operand: float | Field) -> str:
    if not isinstance(operand, Field):
        return f"{operand:g}"
    return operand.title if len(operand.headers) == 1 else f"({operand.title})"
