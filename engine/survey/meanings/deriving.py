"""A role's column, made from the file's columns as a recipe says."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fnmatch import translate

import numpy as np

from engine.errors import InputError, quoted
from engine.result import Array
from engine.survey.meanings.declared import rows_with
from engine.survey.meanings.numbers import read_numbers
from engine.survey.meanings.screening import Screening
from engine.survey.options import Options, some
from engine.survey.tables.cells import is_missing, read_number, tidy
from engine.survey.tables.column import Column, Mask
from engine.survey.tables.fields import BLANK, LEAVE_OUT, SAME, Field
from engine.survey.tables.identifiers import identities, numbered
from engine.survey.tables.roles import IDENTIFIERS, YES_OR_NO

_RANGE = re.compile(r"(-?[0-9]+(?:\.[0-9]+)?) ?\.\. ?(-?[0-9]+(?:\.[0-9]+)?)")


class Deriving:
    def __init__(self, columns: Mapping[str, Column], separator: str, decimal: str) -> None:
        self._columns, self._separator, self._options = columns, separator, Options(decimal=decimal)

    def column(self, role: str, field: Field) -> Column:
        first, *others = parts = self._parts(field)
        if role in YES_OR_NO or role.startswith(LEAVE_OUT):
            return _worded(first, field.means, _yes_or_no(first, field.means)) if field.means else first
        if field.means and not all(_is_number(meaning) for _, meaning in field.means):
            return _worded(first, field.means, "")
        if not (others or field.means) and field.divide_by is None and field.subtract_from is None:
            return first
        values = self._identifier(field, parts) if role in (*IDENTIFIERS, "couple") else self._amount(role, field)
        return Column(field.title, values, [""], np.zeros(values.size, dtype=np.int32), first.lines)

    def _parts(self, field: Field) -> list[Column]:
        columns = [self._columns[header] for header in field.columns]
        if field.if_blank is not None:
            columns = [_filled(column, self._operand(field.if_blank)) for column in columns]
        return [column.without(rows_in(column, field.missing)) if field.missing else column for column in columns]

    def _identifier(self, field: Field, parts: Sequence[Column]) -> Array:
        if field.divide_by is not None:  # drops its last digits
            return np.floor(self._amount("identifier", field))
        found = numbered(identities(*parts))
        return np.where(found < 0, np.nan, found)

    def _amount(self, role: str, field: Field) -> Array:
        values = np.sum([self._numbers(role, part, field.means) for part in self._parts(field)], axis=0)
        if field.divide_by is not None:
            divisor = self._operand(field.divide_by)
            values = np.where(values == 0, 0, values / np.where(divisor > 0, divisor, np.nan))
        return values if field.subtract_from is None else self._operand(field.subtract_from) - values

    def _operand(self, operand: float | Field) -> Array:
        return self._amount("value", operand) if isinstance(operand, Field) else np.array(operand)

    def _numbers(self, role: str, column: Column, means: Sequence[tuple[str, str]]) -> Array:
        given = np.full(len(column), np.nan)
        if means:
            numbers = [np.nan if meaning == SAME else float(meaning) for _, meaning in means]
            given = np.append(numbers, np.nan)[_places(column, means, others_allowed=False)]
            column = column.without(np.isfinite(given))
        kind = "hours" if role.endswith("hours") else "value"
        written, unreadable = read_numbers(Screening({kind: column}, self._separator, self._options), kind)
        if unreadable.any():
            raise InputError(f"The recipe needs numbers, but finds none in {column.example(unreadable)}.")
        return np.where(np.isfinite(given), given, written)


def rows_in(column: Column, codes: Sequence[str]) -> Mask:
    """A code is a value, a range such as 100..199, a pattern such as *GQ*, or the word for a blank."""
    found = np.zeros(len(column), dtype=bool)
    for code in codes:
        if ends := _RANGE.fullmatch(code):
            values = column.as_written()
            found |= (values >= float(ends[1])) & (values <= float(ends[2]))
        elif code == BLANK:
            found |= _blank(column)
        elif code == "*":
            found |= ~_blank(column)
        elif "*" in code:
            matches = re.compile(translate(re.sub(r"\*+", "*", code)), re.IGNORECASE).match
            found |= column.by_row([bool(matches(text)) for text in column.texts])
        else:
            found |= rows_with(column, code)
    return found


def _blank(column: Column) -> Mask:
    return column.by_row([len(text) < 20 and is_missing(text.strip().lower()) for text in column.texts])


def _filled(column: Column, codes: Array) -> Column:
    blank = _blank(column)
    return replace(column.without(blank), plain=np.where(blank, codes, column.plain))


def _is_number(meaning: str) -> bool:
    return meaning == SAME or bool(re.fullmatch(r"-?[0-9]+(\.[0-9]+)?(e[+-]?[0-9]{1,2})?", meaning))


def _yes_or_no(column: Column, means: Sequence[tuple[str, str]]) -> str:
    """What the codes that are not listed mean: no, unless those for no are listed too."""
    if odd := [meaning for _, meaning in means if meaning not in ("yes", "no")]:
        raise InputError(f"A code under {quoted(column.header)} can mean yes or no, not {quoted(odd[0])}.")
    if all(_RANGE.fullmatch(code) or read_number(tidy(code)) for code, _ in means):
        worded = np.isnan(column.as_written()) & ~_blank(column)
        if worded.sum() > len(column) / 2:  # or everybody would get a no
            raise InputError(f"The codes given are numbers, but there are words in {column.example(worded)}.")
    return "" if any(meaning == "no" for _, meaning in means) else "no"


def _worded(column: Column, means: Sequence[tuple[str, str]], otherwise: str) -> Column:
    """The meanings in place of the codes, in the order in which they were given."""
    words = list(dict.fromkeys(["", *(meaning for _, meaning in means), otherwise]))
    place = _places(column, means, others_allowed=bool(otherwise))
    places = np.array([*(words.index(meaning) for _, meaning in means), 0], dtype=np.int32)[place]
    places[(place < 0) & ~_blank(column)] = words.index(otherwise)
    return replace(column, plain=np.full(len(column), np.nan), texts=words, places=places, order=tuple(words[1:]))


def _places(column: Column, means: Sequence[tuple[str, str]], others_allowed: bool) -> np.ndarray:
    """Each row's place in `means`, or −1."""
    place = np.full(len(column), -1)
    for at, (code, _) in enumerate(means):
        place[(place < 0) & rows_in(column, [code])] = at
    if not others_allowed and (unlisted := (place < 0) & ~_blank(column)).any():
        codes = list(dict.fromkeys(column.text(row) for row in np.flatnonzero(unlisted)[:2000]))
        raise InputError(
            f"No meaning is given for the codes {some(codes, 12)}, in {column.example(unlisted)}. "
            "Give each a meaning, or say that it is missing."
        )
    return place
