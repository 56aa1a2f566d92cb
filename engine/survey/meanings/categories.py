"""Whole columns as categories: occupations, couples' identifiers, and the groundwork for sex and education."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.result import Array
from engine.survey.meanings import suspects
from engine.survey.meanings.screening import Screening
from engine.survey.meanings.suspects import Suspects, Tally
from engine.survey.tables.cells import code, show_code
from engine.survey.tables.column import LARGEST_EXACT, Column, Indices, Mask


@dataclass(frozen=True, eq=False)
class Categories:
    """Those with a number come first, in its order, and then those that are only words."""

    column: Column
    index: Indices  # each row's category; −1 if it is missing
    numbers: Array  # of each category; NaN for words
    first_rows: Indices

    def names(self) -> list[str]:
        return [self.column.text(row) for row in self.first_rows]

    def labels(self) -> list[str]:
        """The names without a bracketed code."""
        return [re.sub(r"^\[[-0-9.]+\] (?=\S)", "", name) for name in self.names()]

    def rows_of(self, marked: Sequence[bool] | Mask) -> Mask:
        return np.append(marked, False).astype(bool)[self.index]


def categories_of(column: Column, absent: Mask) -> Categories:
    """The cells "1", "01" and "1.0" are one category, and so are "Clerk" and "clerk"."""
    keys = [cell.text if cell.label else code(text) for cell, text in zip(column.cells, column.texts, strict=True)]
    numbers = column.numbers(_numbers(column, keys))
    numbered, index = np.isfinite(numbers) & ~absent, np.full(len(column), -1)
    values, first, index[numbered] = np.unique(numbers[numbered], return_index=True, return_inverse=True)
    worded, seen = ~numbered & ~absent, dict[str, int]()
    word_of_text = np.array([seen.setdefault(key, len(seen)) for key in keys])
    _, first_worded, places = np.unique(word_of_text[column.places[worded]], return_index=True, return_inverse=True)
    index[worded] = values.size + places
    first_rows = np.append(np.flatnonzero(numbered)[first], np.flatnonzero(worded)[first_worded])
    return Categories(column, index, np.append(values, np.full(first_worded.size, np.nan)), first_rows)


def without_negative_codes(screening: Screening, role: str, absent: Mask) -> Mask:
    """No survey numbers its categories below zero, except to say that there is no answer."""
    column = screening.columns[role]
    negative = column.as_written() < 0
    negative &= ~absent & ~screening.vouched(role)
    if negative.any():
        screening.notes.append(f"Negative, so taken as missing: {column.example(negative)}.")
    return absent | negative


def read_occupations(screening: Screening, roles: Sequence[str], working: Mask) -> Categories:
    """One numbering for the columns of `roles`, end to end, as `working` is. Only workers have an occupation."""
    column = stacked(screening, roles)
    absent = np.concatenate([without_negative_codes(screening, role, screening.absent(role)) for role in roles])
    found = categories_of(column, absent | ~working)
    numbers = np.append(found.numbers, np.nan)[found.index]
    doubtful = suspects.in_categories(Tally(numbers)).doubtful
    for role, values in zip(roles, np.split(numbers, len(roles)), strict=True):
        labelled = screening.columns[role].by_row([bool(cell.label) for cell in screening.columns[role].cells])
        unexplained = values[~(screening.vouched(role) | labelled)]
        screening.remove(role, values, Suspects([], [value for value in doubtful if value in unexplained]), "")
    return found


def stacked(screening: Screening, roles: Sequence[str]) -> Column:
    first, *others = (screening.columns[role] for role in roles)
    return first.followed_by(others[0]) if others else first


def _numbers(column: Column, keys: list[str]) -> list[float]:
    """Each text's number. A label's number counts only if no other label has it: "1-ab" and "1-cd" are two names."""
    numbers, labels = [], dict[float, set[str]]()
    for cell, key in zip(column.cells, keys, strict=True):
        value = cell.number.value if cell.number else np.nan
        if cell.label:
            labels.setdefault(value, set()).add(cell.label)
        elif cell.number and (abs(value) >= LARGEST_EXACT or key.removesuffix("e0") != show_code(value)):
            value = np.nan  # "1.10" is not "1.1" in an identifier
        numbers.append(value)
    if all(len(of_value) == 1 for of_value in labels.values()):
        return numbers
    return [np.nan if cell.label else value for cell, value in zip(column.cells, numbers, strict=True)]
