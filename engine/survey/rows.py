"""Survey rows as workers and couples, with an account of the rows that are left out."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.errors import InputError, quoted
from engine.result import Array
from engine.survey.columns import Mask, Numbers, read_categories, read_numbers, read_sexes
from engine.survey.options import Options
from engine.survey.roles import SPOUSES
from engine.survey.table import Column

Indices = NDArray[np.intp]
_NUMERIC = ("hours", "earnings", "skill", "weight")
_LARGEST = 1e100  # so that squares and sums stay finite
_LIKELY_MISSING = (-9999, -999, -99, -9, 999, 9999, 99999, 999998, 999999, 9999998, 9999999, 99999999)


class People(NamedTuple):
    woman: Mask
    hours: Array
    earnings: Array
    skill: Array
    occupation: Indices  # −1 if unknown
    weight: Array
    unit: Indices  # what is resampled whole: a person, or a couple


@dataclass(frozen=True, eq=False)
class Survey:
    workers: People  # those with positive hours and earnings
    wives: People  # working or not, each beside her husband
    husbands: People
    units: int
    rows_used: int
    dropped: Mapping[str, int]  # reason → rows
    notes: tuple[str, ...]


def read_survey(columns: Mapping[str, Column], separator: str, options: Options) -> Survey:
    """From the columns of person rows or of couple rows, by role."""
    numeric = {role: column for role, column in columns.items() if role.endswith(_NUMERIC)}
    rows = _Rows(columns, read_numbers(numeric, separator, options), options)
    return _from_people(rows) if "sex" in columns else _from_couples(rows)


class _Rows:
    """The columns, and which rows are still in. A dropped row counts under the first reason that it meets."""

    def __init__(self, columns: Mapping[str, Column], numbers: Mapping[str, Numbers], options: Options) -> None:
        self.columns, self.numbers, self.options = columns, numbers, options
        self.count = len(next(iter(columns.values())).places)
        self.kept = np.ones(self.count, dtype=bool)
        self.dropped: dict[str, int] = {}
        self.notes = [note for role in numbers for note in self._doubts(role)]

    def drop(self, where: Mask, reason: str) -> None:
        if count := int((where & self.kept).sum()):
            self.dropped[reason] = count
            self.kept &= ~where

    def require_positive(self, role: str, unless: Mask | bool = False) -> None:
        if role in self.numbers:
            values, unreadable = self.numbers[role]
            asked = ~np.asarray(unless)
            self.drop(unreadable & asked, f"{role} not a number")
            self.drop(np.isnan(values) & asked, f"{role} missing")
            self.drop((values <= 0) & asked, f"{role} zero or negative")

    def people(self, prefix: str, woman: Mask, unit: Indices) -> People:
        hours, earnings, skill = (self._values(prefix + role, np.nan) for role in ("hours", "earnings", "skill"))
        occupation = self.categories(prefix + "occupation")
        hours = np.where(hours < 0, np.nan, hours)
        return People(woman, hours, earnings, skill, occupation, self._values("weight", 1.0), unit)

    def categories(self, role: str) -> Indices:
        return read_categories(self.columns[role], self.options) if role in self.columns else np.full(self.count, -1)

    def example(self, role: str, where: Mask) -> str:
        column, row = self.columns[role], np.argmax(where)
        cell = quoted(column.cells[column.places[row]].strip(), 30)
        return f"{_rows(where.sum())} under {quoted(column.header)}, such as {cell} on line {column.lines[row]}"

    def survey(self, workers: People, wives: People, husbands: People) -> Survey:
        for sex, present in (("woman", workers.woman), ("man", ~workers.woman)):
            if not present.any():
                reasons = "".join(f" Dropped {_rows(count)}: {reason}." for reason, count in self.dropped.items())
                raise InputError(" ".join([f"No {sex} has positive hours and earnings.{reasons}", *self.notes]))
        # Number the units afresh, so that dropped rows leave no trace in the bootstrap.
        used = np.unique(np.concatenate([workers.unit, wives.unit]))
        workers, wives, husbands = (p._replace(unit=np.searchsorted(used, p.unit)) for p in (workers, wives, husbands))
        return Survey(workers, wives, husbands, used.size, int(self.kept.sum()), self.dropped, tuple(self.notes))

    def _values(self, role: str, default: float) -> Array:
        return self.numbers[role].values if role in self.numbers else np.full(self.count, default)

    def _doubts(self, role: str) -> list[str]:
        values, unreadable = self.numbers[role]
        if (huge := np.abs(values) > _LARGEST).any():
            raise InputError(f"A number is too large in {self.example(role, huge)}.")
        notes = [f"Not a number, so taken as missing: {self.example(role, unreadable)}."] if unreadable.any() else []
        known = values[np.isfinite(values)]
        for end in {known.min(), known.max()} if known.size else ():
            if end in _LIKELY_MISSING and (end > 0 or role.endswith("skill")):
                notes.append(f"Read as a number, but perhaps a code for missing: {self.example(role, values == end)}.")
        return notes


def _from_people(rows: _Rows) -> Survey:
    woman, man = read_sexes(rows.columns["sex"], rows.options)
    missing = rows.categories("sex") < 0
    rows.drop(missing, "sex missing")
    if (unknown := ~(woman | man | missing)).any():
        rows.notes.append(f"Read as neither woman nor man: {rows.example('sex', unknown)}.")
    rows.drop(unknown, "sex not recognised")
    rows.require_positive("weight")
    wife, husband = _spouses(rows, woman)
    unit = np.arange(rows.count)
    unit[husband] = wife
    people = rows.people("", woman, unit)
    informative = _informative(_take(people, wife), _take(people, husband))
    wife, husband = wife[informative], husband[informative]
    married = np.zeros(rows.count, dtype=bool)
    married[wife] = married[husband] = True
    rows.require_positive("hours", unless=married)
    rows.require_positive("earnings", unless=married)
    if idle := int((married & ~_working(people)).sum()):
        rows.notes.append(f"{idle:,} spouses lack positive hours or earnings, and count only in spouses' correlations.")
    if "skill" in rows.columns and "couple" not in rows.columns:
        rows.notes.append("Skill is not used: it gives spouses' sorting only with a column that identifies couples.")
    return rows.survey(_take(people, rows.kept & _working(people)), _take(people, wife), _take(people, husband))


def _from_couples(rows: _Rows) -> Survey:
    rows.require_positive("weight")
    unit = np.arange(rows.count)
    wives, husbands = (rows.people(f"{spouse}_", np.full(rows.count, spouse == "wife"), unit) for spouse in SPOUSES)
    informative = _informative(wives, husbands)
    rows.drop(~(informative | _working(wives) | _working(husbands)), "no working spouse, and nothing known of both")
    idle = [int((rows.kept & ~_working(people)).sum()) for people in (wives, husbands)]
    if any(idle):
        rows.notes.append(
            f"{idle[0]:,} wives and {idle[1]:,} husbands lack positive hours or earnings, "
            "and count only in spouses' correlations."
        )
    working = (_take(people, rows.kept & _working(people)) for people in (wives, husbands))
    workers = People(*map(np.concatenate, zip(*working, strict=True)))
    return rows.survey(workers, _take(wives, rows.kept & informative), _take(husbands, rows.kept & informative))


def _spouses(rows: _Rows, woman: Mask) -> tuple[Indices, Indices]:
    """The rows of wives and of their husbands: couples whose identifier has exactly one woman and one man."""
    couple = np.where(rows.kept, rows.categories("couple"), -1)
    women, men = (np.flatnonzero((couple >= 0) & sex) for sex in (woman, ~woman))
    counts = np.array([np.bincount(couple[own], minlength=couple.max() + 1) for own in (women, men)])
    paired = (counts == 1).all(0)
    if others := int((~paired & (counts.sum(0) > 1)).sum()):
        rows.notes.append(f"{others:,} couples are not one woman and one man, so their members count as individuals.")
    wife, husband = (own[paired[couple[own]]] for own in (women, men))
    return wife[np.argsort(couple[wife])], husband[np.argsort(couple[husband])]


def _informative(wives: People, husbands: People) -> Mask:
    return np.isfinite(wives.hours + husbands.hours) | np.isfinite(wives.skill + husbands.skill)


def _working(people: People) -> Mask:
    return (people.hours > 0) & (people.earnings > 0)


def _take(people: People, which: Mask | Indices) -> People:
    return People._make(column[which] for column in people)


def _rows(count: int) -> str:
    return f"{count:,} row{'' if count == 1 else 's'}"
