"""Whole columns as numbers, sexes or categories. One cell's doubts are settled by the others, or by the user."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.errors import InputError, quoted
from engine.result import Array
from engine.survey.cells import Number, code, is_missing, read_number, tidy, words
from engine.survey.options import DECIMAL_MARKS, Ambiguous, Options
from engine.survey.roles import some
from engine.survey.table import Column

Mask = NDArray[np.bool_]

_WOMEN = {
    "f",
    "w",
    "female",
    "females",
    "woman",
    "women",
    "fem",
    "femme",
    "frau",
    "weiblich",
    "mujer",
    "feminino",
    "femenino",
}
_MEN = {"m", "male", "males", "man", "men", "homme", "mann", "männlich", "hombre", "masculino"}
_YES, _NO = frozenset({"1", "true", "yes", "y"}), frozenset({"0", "false", "no", "n"})


class Numbers(NamedTuple):
    values: Array  # NaN where missing or unreadable
    unreadable: Mask


def read_numbers(columns: Mapping[str, Column], separator: str, options: Options) -> dict[str, Numbers]:
    absent = _missing_codes(options)
    texts = {role: [tidy(cell) for cell in column.cells] for role, column in columns.items()}
    if absent:
        texts = {role: ["" if code(text) in absent else text for text in own] for role, own in texts.items()}
    read = {role: [read_number(text) for text in own] for role, own in texts.items()}
    proven = {role: {number.decimal for number in own if number and number.decimal} for role, own in read.items()}
    found = {}
    for role, column in columns.items():
        mark = _decimal_mark(column, read[role], proven[role] or set().union(*proven.values()), separator, options)
        values = np.array([_value(number, mark) for number in read[role]])
        unreadable = np.array([not n and not is_missing(text) for n, text in zip(read[role], texts[role], strict=True)])
        found[role] = Numbers(values[column.places], unreadable[column.places])
    return found


def read_sexes(column: Column, options: Options) -> tuple[Mask, Mask]:
    """Which rows are women, and which men."""
    codes = read_codes(column, options)
    present = sorted(set(codes) - {""})
    women, men = _usual_codes(column.header, present)
    for given in filter(None, (options.women, options.men)):
        if code(given) not in present:
            raise InputError(f"No row has {quoted(given)} in {quoted(column.header)}, which holds {some(present)}.")
    if options.women and code(options.women) == code(options.men):
        raise InputError(f"{quoted(options.women)} cannot be the code for both women and men.")
    if options.women and code(options.women) not in women:
        women, men = {code(options.women)}, men - {code(options.women)}
    if options.men and code(options.men) not in men:
        women, men = women - {code(options.men)}, {code(options.men)}
    others = [own for own in present if own not in women | men]
    if len(present) < 2 or not (others or (women and men)):
        held = f"only {some(present)}" if present else "nothing"
        raise InputError(f"The column {quoted(column.header)} holds {held}; both women and men are needed.")
    if options.women or options.men:
        candidates = [own for own in others if read_number(own)] or others  # a footnote is no code
        if len(candidates) == 1:
            women, men = women or set(candidates), men or set(candidates)
    for option, found in (("women", women), ("men", men)):
        if not found:
            message = f"The column {quoted(column.header)} codes sex as {some(present)}. Say which means {option}."
            raise Ambiguous(message, option, others)
    is_woman, is_man = (np.array([own in found for own in codes])[column.places] for found in (women, men))
    return is_woman, is_man


def read_categories(column: Column, options: Options) -> NDArray[np.intp]:
    """A number for each row's category, or −1 where it is missing."""
    numbers = {"": -1}
    return np.array([numbers.setdefault(own, len(numbers) - 1) for own in read_codes(column, options)])[column.places]


def read_codes(column: Column, options: Options) -> list[str]:
    """The code of each distinct cell, empty where it is missing."""
    absent = _missing_codes(options)
    return ["" if is_missing(own) or own in absent else own for own in map(code, column.cells)]


def _missing_codes(options: Options) -> set[str]:
    return set(map(code, options.missing))


def _usual_codes(header: str, present: list[str]) -> tuple[set[str], set[str]]:
    women, men = ({own for own in present if own.rstrip(".") in usual} for usual in (_WOMEN, _MEN))
    yes, no = set(_YES.intersection(present)), set(_NO.intersection(present))
    named = set(words(header)) - {"is"}
    if yes and no and len(named) == 1:  # a column called "female" that holds 0 and 1
        if named <= _WOMEN:
            return yes, no
        if named <= _MEN:
            return no, yes
    if "h" in present and "m" in present:  # hombre and mujer
        return women, men - {"m"}
    return women, men


def _decimal_mark(
    column: Column, numbers: list[Number | None], proven: set[str], separator: str, options: Options
) -> str:
    if options.decimal:
        return DECIMAL_MARKS[options.decimal]
    doubtful = [(i, number.doubtful) for i, number in enumerate(numbers) if number and number.doubtful]
    if len(proven) == 1 or not doubtful:
        return min(proven, default=".")
    # A program that writes three decimals gives them to every value; thousands would leave "950" bare.
    bare = any(number and number.value and not number.doubtful for number in numbers)
    if separator == "," and not bare and all(mark == "." for _, mark in doubtful):
        return "."
    cell, mark = doubtful[0]
    text = column.cells[cell].strip()
    raise Ambiguous(
        f"Line {column.line_of(cell)} has {quoted(text)} under {quoted(column.header)}, where "
        f"{quoted(mark)} could mark thousands or decimals. Say whether the decimal mark is a point or a comma.",
        "decimal",
        list(DECIMAL_MARKS),
    )


def _value(number: Number | None, mark: str) -> float:
    if number is None:
        return np.nan
    return round(number.value * 1000, 6) if number.doubtful not in ("", mark) else number.value
