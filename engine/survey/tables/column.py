"""One column as its file holds it, before anything is made of it."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.errors import quoted
from engine.result import Array
from engine.survey.tables.cells import Cell, read_cell, show_code

Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]
LARGEST_EXACT = 2**53  # a longer identifier must stay text


@dataclass(frozen=True, eq=False)
class Column:
    """A row holds either a plain number, or one of the distinct `texts`, of which the first is the blank."""

    header: str
    plain: Array  # NaN where the row holds text
    texts: list[str]
    places: NDArray[np.int32]  # each row's place in `texts`; 0 where it holds a plain number
    lines: NDArray[np.int32] | None = None  # each row's line, in a file that has lines
    decimal: str = ""  # the mark that the plain numbers were written with
    order: tuple[str, ...] = ()  # of the texts, if the file states one

    def __len__(self) -> int:
        return self.places.size

    @cached_property
    def cells(self) -> list[Cell]:
        return [read_cell(text) for text in self.texts]

    def by_row(self, by_text: Sequence[bool]) -> Mask:
        """The rows whose text is marked."""
        if not any(by_text):
            return np.zeros(len(self), dtype=bool)
        return np.array(by_text, dtype=bool)[self.places] & np.isnan(self.plain)

    def numbers(self, by_text: Sequence[float]) -> Array:
        """Each row's number, given each text's."""
        return np.where(self.places > 0, np.array(by_text)[self.places], self.plain)

    def as_written(self) -> Array:
        """Each row's number or the code before its label, with no doubt settled; NaN for words."""
        return self.numbers([cell.number.value if cell.number else np.nan for cell in self.cells])

    def without(self, rows: Mask) -> "Column":
        """With those rows blank."""
        return replace(self, plain=np.where(rows, np.nan, self.plain), places=np.where(rows, 0, self.places))

    def at(self, rows: Indices) -> "Column":
        """In that order; a row of −1 is blank."""
        lines = None if self.lines is None else self.lines[rows]
        return replace(self, plain=self.plain[rows], places=self.places[rows], lines=lines).without(rows < 0)

    def text(self, row: int) -> str:
        if not np.isnan(self.plain[row]):
            return show_code(self.plain[row])
        return re.sub(r"^(-?[0-9.]+)e0$", r"\1", self.texts[self.places[row]].strip())  # as `cell_text` spells it

    def place(self, row: int) -> str:
        return f"row {row + 1}" if self.lines is None else f"line {self.lines[row]}"

    def example(self, where: Mask) -> str:
        row = int(np.argmax(where))
        cell = quoted(self.text(row), 30)
        return f"{count_rows(where.sum())} under {quoted(self.header)}, such as {cell} on {self.place(row)}"

    def followed_by(self, other: "Column") -> "Column":
        """Wives' and husbands' columns as one, so that their categories are the same."""
        both = ColumnBuilder()
        for column in (self, other):
            both.add(column.plain, column.texts, column.places)
        lines = None if self.lines is None or other.lines is None else np.concatenate([self.lines, other.lines])
        return replace(both.build(f"{self.header} and {other.header}", lines), order=self.order)


class ColumnBuilder:
    """Gathers a column from stretches of rows."""

    def __init__(self) -> None:
        self._seen = {"": 0}
        self._plain: list[Array] = []
        self._places: dict[int, NDArray[np.int32]] = {}  # by first row, for the stretches with text
        self._rows = 0

    def add(self, plain: Array, texts: Iterable[str], places: NDArray[Any]) -> None:
        """A place of −1 is a blank."""
        known = [self._seen.setdefault(text, len(self._seen)) for text in texts]
        self._places[self._rows] = np.array([*known, 0], dtype=np.int32)[places]
        self.add_numbers(plain)

    def add_numbers(self, plain: Array) -> None:
        self._plain.append(plain)
        self._rows += plain.size

    def add_texts(self, texts: Iterable[str], places: NDArray[Any]) -> None:
        self.add(np.broadcast_to(np.nan, places.size), texts, places)

    def build(self, header: str, lines: NDArray[np.int32] | None = None, decimal: str = "") -> Column:
        plain, places = np.concatenate(self._plain), np.zeros(self._rows, dtype=np.int32)
        for start, stretch in self._places.items():
            places[start : start + stretch.size] = stretch
        self._plain, self._places = [], {}  # or the largest files would be held twice
        return Column(header, plain, list(self._seen), places, lines, decimal)


def count_rows(count: int) -> str:
    return f"{count:,} row{'' if count == 1 else 's'}"
