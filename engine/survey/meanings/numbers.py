"""Whole columns as numbers. One cell's doubts are settled by the others, or by the user."""

import re
from typing import NamedTuple

import numpy as np

from engine.errors import InputError, quoted
from engine.result import Array
from engine.survey.meanings import suspects
from engine.survey.meanings.declared import ANY_TEXT, EVERY_VALUE
from engine.survey.meanings.screening import Screening
from engine.survey.meanings.suspects import FEWEST_TO_JUDGE, Suspects, Tally
from engine.survey.options import DECIMAL_MARKS, Ambiguous
from engine.survey.tables.cells import Cell, Number, is_missing, read_duration, read_number, words
from engine.survey.tables.column import Column, Mask
from engine.survey.tables.roles import AMOUNTS, kind_of
from engine.survey.tables.vocabulary import convention, mentions, phrases

_LARGEST = 1e100  # so that squares and sums stay finite
_NUMERIC = (*AMOUNTS, "skill", "value", "standard_error")
_MOST_BANDS, _MOST_BANDS_OF_PAY = 20, 40


class Numbers(NamedTuple):
    values: Array  # NaN where missing or unreadable
    unreadable: Mask


def read_numbers(screening: Screening, role: str) -> Numbers:
    """As written, less what is blank or declared missing."""
    column, absent = screening.columns[role], screening.absent(role)
    mark = _decimal_mark(screening, role, absent)
    by_text = [_value(cell.number, mark) for cell in column.cells]
    if kind_of(role) == "hours":
        durations = [None if cell.number and not cell.label else read_duration(cell.text) for cell in column.cells]
        by_text = [value if hours is None else hours for value, hours in zip(by_text, durations, strict=True)]
        if (timed := column.by_row([hours is not None for hours in durations])).any():
            screening.notes.append(f"Read as hours and minutes: {column.example(timed)}.")
    values = np.where(absent, np.nan, column.numbers(by_text))
    return Numbers(values, np.isnan(values) & ~absent)


def clear_of_codes(screening: Screening, role: str, numbers: Numbers, in_use: Mask) -> None:
    """Blanks the codes for missing among hours, pay or weights. Doubts arise only in the rows `in_use`."""
    column = screening.columns[role]
    values, unreadable = numbers
    if (huge := np.abs(values) > _LARGEST).any():
        raise InputError(f"A number is too large in {column.example(huge)}.")
    _check_unreadable(screening, role, unreadable, in_use)
    open_to_doubt = in_use & np.isfinite(values) & ~screening.vouched(role)
    labelled = column.by_row([bool(cell.label) for cell in column.cells]) & open_to_doubt & (values != 0)
    plain_label = column.by_row([bool(cell.label) and _leaves_number(cell) for cell in column.cells]) & labelled
    if (labelled & ~plain_label).sum() > (open_to_doubt & (values > 0)).sum() / 2:
        raise _bands(screening, role, f"most of its numbers have labels, as in {column.example(labelled)}")
    if (labelled & ~plain_label).any():
        screening.doubt(role, labelled & ~plain_label, values)
    if plain_label.any():
        screening.notes.append(f"Read as the number beside the words: {column.example(plain_label)}.")

    known = convention(column.header)
    documented = [code for code in known.get("missing", ()) if (open_to_doubt & (values == code)).any()]
    screening.remove(role, values, Suspects(documented, []), "as in the survey's codebook")
    tally = Tally(values[in_use])
    hours = kind_of(role) == "hours"
    if kind_of(role) != "weight" and not screening.takes_all(role) and _are_band_numbers(screening, role, tally):
        raise _bands(screening, role, f"it holds only whole numbers up to {tally.largest():.0f}")
    period = screening.options.hours_per
    found = suspects.in_hours(tally, period) if hours else suspects.in_amounts(tally, repeating=role == "weight")
    vouched = values[in_use & ~open_to_doubt]
    # Whoever says that 999 is a code for hours has passed it over for pay, where it may be an ordinary amount.
    passed_over = [value for value in screening.missing_elsewhere(role) if value < tally.largest() and not hours]
    explained = [*known.get("real", ()), *passed_over, *np.unique(values[labelled])]
    real = [value for value in found.doubtful if value in explained and not (values[labelled] == value).any()]
    if real:
        screening.notes.append(f"Read as real values, not as codes: {column.example(np.isin(values, real))}.")
    certain = [value for value in found.certain if value not in vouched]
    doubtful = np.setdiff1d(found.doubtful, np.append(explained, vouched)).tolist()
    why = "being more hours than there are" if hours else "being far beyond every other value"
    screening.remove(role, values, Suspects(certain, doubtful), why)
    if (negative := (values < 0) & in_use).any():
        screening.notes.append(f"Negative, so not used: {column.example(negative)}.")


def read_scale(screening: Screening, role: str, values: Array) -> Array:
    """Schooling, or a count, with a question about any number that stands apart."""
    column = screening.columns[role]
    if (huge := np.abs(values) > _LARGEST).any():
        raise InputError(f"A number is too large in {column.example(huge)}.")
    doubtful = np.setdiff1d(suspects.in_scale(Tally(values)).doubtful, values[screening.vouched(role)])
    screening.remove(role, values, Suspects([], doubtful.tolist()), "")
    return values


def _check_unreadable(screening: Screening, role: str, unreadable: Mask, in_use: Mask) -> None:
    """A stray word is no answer. But "40-45" or "Topcode" is one, and leaving those out would bend the means."""
    column = screening.columns[role]
    if not (unreadable & in_use).any():
        return
    if not screening.ignores_text(role):
        telling = [bool(re.search(r"\d", cell.text)) or mentions(cell.text, "top_codes") for cell in column.cells]
        lost = unreadable & in_use
        if lost.sum() <= max(2, 0.02 * in_use.sum()):
            lost &= column.by_row(telling)
        if lost.any():
            raise Ambiguous(
                f"{role} cannot be read as a number in {column.example(lost)}. Leaving such rows out could bend the "
                "results, so write numbers in their place, or say that they are missing.",
                "missing",
                [f"{role}={ANY_TEXT}"],
            )
    screening.notes.append(f"Not a number, so taken as missing: {column.example(unreadable & in_use)}.")


def _leaves_number(cell: Cell) -> bool:
    """Whether the label agrees with its number, as in "99 (Topcode)", "40 hours" or "[97] 97 or more"."""
    if read_duration(cell.text) is not None or mentions(cell.label, "top_codes"):
        return True
    stated = [read_number(text) for text in re.findall(r"\d(?:[\d.,]*\d)?", cell.label)]
    agrees = all(
        cell.number and number and cell.number.value in (number.value, 1000 * number.value) for number in stated
    )
    return agrees and phrases("units").issuperset(words(re.sub(r"\d", " ", cell.label)))


def _are_band_numbers(screening: Screening, role: str, tally: Tally) -> bool:
    values, counts = (
        array[(tally.values > 0) & (tally.values < 50) | tally.ordinary] for array in (tally.values, tally.counts)
    )
    numbered = 1 < values.size <= _MOST_BANDS and np.array_equal(values, np.arange(1, values.size + 1))
    # A card of pay may have unused bands. Pay by the hour may be as small as their numbers, but is seldom always whole.
    total = kind_of(role) == "earnings" and screening.options.pay != "hourly"
    if total and values.size > 2 and values[-1] <= _MOST_BANDS_OF_PAY and not (values % 1).any():
        numbered |= values[0] <= 5 and values.size >= 0.6 * (values[-1] - values[0] + 1)
    return numbered and counts.sum() >= FEWEST_TO_JUDGE


def _bands(screening: Screening, role: str, sign: str) -> Ambiguous:
    return Ambiguous(
        f"{quoted(screening.columns[role].header)} seems to number bands of {role}, not to give amounts: {sign}. "
        "Give each band's midpoint as its meaning, or say that these are real amounts.",
        "keep",
        [f"{role}={EVERY_VALUE}"],
        role,
    )


def _decimal_mark(screening: Screening, role: str, absent: Mask) -> str:
    if screening.options.decimal:
        return DECIMAL_MARKS[screening.options.decimal]
    column = screening.columns[role]
    doubtful = column.by_row([bool(cell.number and cell.number.doubtful) for cell in column.cells]) & ~absent
    if not doubtful.any():
        return "."
    others = (_proven(screening, other) for other in screening.columns if kind_of(other) in _NUMERIC)
    proven = _proven(screening, role) or set().union(*others)
    if len(proven) == 1:
        return min(proven)
    numbers = _numbers_in_use(column, ~absent)
    marks = {number.doubtful for number in numbers} - {""}
    # A program that writes three decimals gives them to every value; thousands would leave "950" bare.
    bare = any(number.value and not number.doubtful for number in numbers) or (np.abs(column.plain[~absent]) > 0).any()
    if screening.separator == "," and not bare and marks == {"."}:
        return "."
    row = int(np.argmax(doubtful))
    raise Ambiguous(
        f"{column.place(row).capitalize()} has {quoted(column.text(row))} under {quoted(column.header)}, where "
        f"{quoted('.' if '.' in column.text(row)[-8:] else ',')} could mark thousands or decimals. "
        "Say whether the decimal mark is a point or a comma.",
        "decimal",
        list(DECIMAL_MARKS),
    )


def _proven(screening: Screening, role: str) -> set[str]:
    column = screening.columns[role]
    return {column.decimal, *(number.decimal for number in _numbers_in_use(column, ~screening.declared[role]))} - {""}


def _numbers_in_use(column: Column, rows: Mask) -> list[Number]:
    cells = (column.cells[place] for place in np.unique(column.places[rows]))
    return [cell.number for cell in cells if cell.number and not is_missing(cell.text)]


def _value(number: Number | None, mark: str) -> float:
    if number is None:
        return np.nan
    return round(number.value * 1000, 6) if number.doubtful not in ("", mark) else number.value
