"""Education as numbers in order, whether the file gives numbers, labelled codes or words."""

import re
from collections.abc import Sequence
from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from engine.errors import InputError, quoted
from engine.result import Array
from engine.survey.meanings.categories import Categories, categories_of, stacked
from engine.survey.meanings.declared import rows_with, split_list
from engine.survey.meanings.numbers import read_numbers, read_scale
from engine.survey.meanings.screening import Screening
from engine.survey.meanings.suspects import FEWEST_TO_JUDGE
from engine.survey.options import Ambiguous, some
from engine.survey.tables.cells import is_missing, show_code, tidy, words
from engine.survey.tables.column import Column, Mask
from engine.survey.tables.vocabulary import lists, phrases

_MOST_LEVELS, _MOST_ORDERED = 200, 30
_FAR_RANKS = 3
_ENOUGH = 200_000
_FALL, _SURE = 0.2, 3.5  # a fall in log pay that is asked about, once that many standard errors are taken off it


class Education(NamedTuple):
    values: Array  # for the columns end to end; NaN where unknown
    names: dict[float, str]  # of the values that have one

    def name(self, value: float) -> str:
        return self.names.get(value) or show_code(value)


def read_education(screening: Screening, roles: Sequence[str], answered: Mask, needed: bool) -> Education:
    """Words of unknown order are asked about if education is `needed`, and otherwise left out with a note."""
    column = stacked(screening, roles)
    ordered = screening.options.education_order or column.order
    numbered = not ordered and _is_numbered(screening, roles, column, answered)
    if numbered and _codes_follow_labels(screening, column, needed):
        values = np.concatenate([read_scale(screening, role, read_numbers(screening, role).values) for role in roles])
        texts = zip(column.cells, column.texts, strict=True)
        names = {
            cell.number.value: re.sub(r"^\[.*?\] ", "", text.strip())
            for cell, text in texts
            if cell.number and cell.label
        }
        return Education(values, names)
    absent = np.concatenate([screening.absent(role, keeping=("none",)) for role in roles])
    found = categories_of(column, absent | ~answered)
    try:
        ranks = _ranks(
            found, screening.options.education_order or column.order, bool(screening.options.education_order)
        )
    except Ambiguous:
        if needed or numbered or screening.options.education_order:
            raise
        screening.notes.append(f"The levels under {quoted(column.header)} are words whose order has not been given.")
        return Education(np.full(len(column), np.nan), {})
    levels = np.unique(ranks, return_inverse=True)[1].astype(float)
    labels = found.labels()
    names = {
        level: " / ".join(labels[i] for i in np.flatnonzero(levels == level)) for level in np.unique(levels).tolist()
    }
    screening.notes.append(f"Education under {quoted(column.header)}, lowest first: {some(list(names.values()))}.")
    return Education(np.append(levels, np.nan)[found.index], names)


def _is_numbered(screening: Screening, roles: Sequence[str], column: Column, answered: Mask) -> bool:
    """Whether every answer has a number that orders it. That of "4 years of college" does not."""
    declared = np.concatenate([screening.declared[role] for role in roles])
    cells = [column.cells[place] for place in np.unique(column.places[answered & ~declared])]
    worded = [c for c in cells if not (c.number or is_missing(c.text) or " ".join(words(c.text)) in phrases("missing"))]
    counted = {cell.label for cell in cells if cell.text[:1].isdigit() and re.match(r"(years?|yrs?) ", cell.label)}
    return len(counted) < 2 and (not worded or all(map(screening.ignores_text, roles)))


def _codes_follow_labels(screening: Screening, column: Column, needed: bool) -> bool:
    """Stata's encode and SPSS's AUTORECODE number words by the alphabet, and some surveys put the highest first."""
    coded = sorted(
        (cell.number.value, cell.label) for cell in column.cells[:_MOST_LEVELS] if cell.number and cell.label
    )
    ranks = [rank for _, label in coded if (rank := _usual_ranks().get(_essence(label))) is not None]
    if screening.takes_all("skill") or (not needed and ranks == sorted(ranks, reverse=True)):
        return True  # spouses' correlation is the same in reverse
    # Neighbouring words, such as "graduate" and "master", are ranked differently from country to country.
    return max((earlier - later for earlier, later in combinations(ranks, 2)), default=0) < _FAR_RANKS


def check_order(
    screening: Screening, education: Education, pay: Array, hours: Array, woman: Mask, needed: bool
) -> None:
    """Pay for an hour rises with education everywhere. A reversed order matters only if education is `needed`."""
    if screening.options.education_order or screening.takes_all("skill"):
        return
    rows = np.flatnonzero((pay > 0) & (hours > 0) & np.isfinite(education.values))
    rows = rows[:: 1 + rows.size // _ENOUGH]
    levels, rank = np.unique(education.values[rows], return_inverse=True)
    if not 1 < levels.size <= _MOST_ORDERED or rows.size < FEWEST_TO_JUDGE:
        return
    wage = np.log(pay[rows] / hours[rows])
    sex = woman[rows].astype(int)
    wage -= (np.bincount(sex, wage) / np.bincount(sex).clip(1))[sex]
    sizes = np.bincount(rank)
    means = np.bincount(rank, wage) / sizes
    variance = np.mean((wage - means[rank]) ** 2)
    trend = (rank - rank.mean()) @ wage / np.sqrt(rank.var() * rank.size * variance + 1e-12)  # its t statistic
    sign = -1 if trend < 0 and not needed else 1
    judged = sizes >= FEWEST_TO_JUDGE
    fall = sign * (means[:, None] - means) - _SURE * np.sqrt(variance * (1 / sizes[:, None] + 1 / sizes))
    fall = np.triu(fall * np.outer(judged, judged), 1)
    if fall.max() > _FALL or (needed and trend < -_SURE):
        low, high = np.unravel_index(fall.argmax(), fall.shape) if fall.max() > 0 else (0, -1)
        names = [education.name(level) for level in levels.tolist()]
        header = stacked(screening, screening.roles_of("skill")).header
        raise Ambiguous(
            f"The order of education under {quoted(header)} may be wrong: for an hour, {quoted(names[high])} earns "
            f"{np.expm1(means[high] - means[low]):+.0%} against {quoted(names[low])}. By pay, the order would be "
            f"{some([names[i] for i in np.argsort(means)], _MOST_ORDERED)}. List the levels, lowest first.",
            "education_order",
            names,
        )


def _ranks(found: Categories, order: Sequence[str], from_user: bool) -> list[int]:
    header = quoted(found.column.header)
    if found.numbers.size > _MOST_LEVELS:
        message = f"The column {header} mixes words with many numbers. Say that its words are missing."
        raise Ambiguous(message, "missing", ["skill=text"])
    names = found.names()
    if not order:
        known = [_usual_ranks().get(_essence(label)) for label in found.labels()]
        if None in known:
            message = f"The order of the levels under {header} is not known: {some(names)}. List them, lowest first."
            raise Ambiguous(message, "education_order", names)
        return [rank for rank in known if rank is not None]
    ranks: dict[int, int] = {}
    listed = [level for word in order for level in split_list(word, [found.column])] if from_user else order
    for rank, level in enumerate(listed):
        named = rows_with(found.column, level)
        if from_user and not named.any():
            raise InputError(f"No row has {quoted(level)} under {header}, which holds {some(names)}.")
        for i in np.flatnonzero(named[found.first_rows]).tolist():
            if ranks.setdefault(i, rank) != rank:
                raise InputError(f"The order of education names {quoted(tidy(level))} twice.")
    if left := [name for i, name in enumerate(names) if i not in ranks]:
        message = f"The order of education leaves out {some(left)}. Call those missing, or list every level."
        raise Ambiguous(message, "education_order", left)
    return [ranks[i] for i in range(len(names))]


@cache
def _usual_ranks() -> dict[str, int]:
    return {
        _essence(name): rank
        for rank, synonyms in enumerate(lists("words")["education"])
        for name in synonyms.split(",")
    }


def _essence(name: str) -> str:
    """Signs count: "<HS" is not "HS"."""
    spelled = name.replace("<", " less than ").replace(">", " more than ")
    return " ".join(word for word in words(spelled) if word not in phrases("education_filler"))
