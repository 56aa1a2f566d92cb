"""The account of one reading: which cells count as missing, what was done, and what must still be asked."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np

from engine.errors import quoted
from engine.result import Array
from engine.survey.meanings.declared import ANY_TEXT, EVERY_VALUE, Code, read_codes, rows_with
from engine.survey.meanings.suspects import Suspects, Tally, is_heaped
from engine.survey.options import Ambiguous, Options
from engine.survey.tables.cells import Cell, is_missing, phrase, read_number, show_code, tidy
from engine.survey.tables.column import Column, Mask, count_rows
from engine.survey.tables.roles import AMOUNTS, kind_of
from engine.survey.tables.vocabulary import mentions, phrases

_MOST_NAMED = 8


class Screening:
    def __init__(
        self, columns: Mapping[str, Column], separator: str, options: Options, derived: Collection[str] = ()
    ) -> None:
        """The columns of `derived` roles have lost their codes for missing already."""
        self._derived = derived
        self.columns, self.separator, self.options = columns, separator, options
        self.by_codebook = False  # a recipe vouches for what pay is
        self.notes: list[str] = []
        self.warnings: list[str] = []  # of codes that match no cell
        self.doubts: list[str] = []  # reasons to distrust the reading, which do not stop it
        self.caveats: list[str] = []  # what a result must not be quoted without
        self._missing, self._real = (read_codes(words, columns) for words in (options.missing, options.keep))
        self._questions: list[str] = []
        self._doubted: list[str] = []
        self.declared = {role: np.zeros(len(column), dtype=bool) for role, column in columns.items()}
        for code in self._missing:
            self._declare(code)

    def roles_of(self, kind: str) -> list[str]:
        """One for rows of people, and up to two for rows of couples."""
        return [role for role in self.columns if kind_of(role) == kind]

    def absent(self, role: str, keeping: Sequence[str] = ()) -> Mask:
        """Rows that are blank, or declared missing, or say so in words. `keeping` are words that mean more here."""
        column = self.columns[role]
        blank = column.by_row([is_missing(cell.text) and cell.text not in keeping for cell in column.cells])
        worded = column.by_row([_says_missing(cell, kind_of(role) in AMOUNTS) for cell in column.cells])
        worded &= ~(blank | self.declared[role] | self.vouched(role))
        if worded.any():
            self.notes.append(f"Taken as missing, as the cells say: {column.example(worded)}.")
        return blank | worded | self.declared[role]

    def vouched(self, role: str) -> Mask:
        """Rows whose value the user calls real."""
        return self._listed_as_real(role) | self.takes_all(role)

    def _listed_as_real(self, role: str) -> Mask:
        column = self.columns[role]
        found = np.zeros(len(column), dtype=bool)
        for code in self._real:
            if code.covers(role) and code.text != EVERY_VALUE:
                found |= rows_with(column, code.text)
        return found

    def missing_elsewhere(self, role: str) -> list[float]:
        numbers = (read_number(tidy(code.text)) for code in self._missing if not code.covers(role))
        return [number.value for number in numbers if number]

    def takes_all(self, role: str) -> bool:
        return any(code.covers(role) and code.text == EVERY_VALUE for code in self._real)

    def ignores_text(self, role: str) -> bool:
        return any(code.covers(role) and code.text == ANY_TEXT for code in self._missing)

    def remove(self, role: str, values: Array, suspects: Suspects, why: str) -> None:
        """Blank the certain codes in `values`, and keep the doubtful ones for the question."""
        header = quoted(self.columns[role].header)
        if suspects.certain:
            self.notes.append(f"Taken as missing under {header}, {why}: {_tallied(values, suspects.certain)}.")
            values[np.isin(values, suspects.certain)] = np.nan
        if suspects.doubtful:
            self._questions.append(f"{header} has {_tallied(values, suspects.doubtful)}")
            self._doubted.append(f"{role}={','.join(map(show_code, suspects.doubtful[:200]))}")

    def doubt(self, role: str, where: Mask, values: Array) -> None:
        """Ask about labelled numbers."""
        self._questions.append(f"there is a label in {self.columns[role].example(where)}")
        self._doubted.append(f"{role}={','.join(map(show_code, np.unique(values[where])[:200]))}")

    def ask(self) -> None:
        """All doubts in one question, so that one answer settles the file."""
        if self._questions:
            message = f"Some values may be codes for a missing answer: {'; '.join(self._questions)}."
            raise Ambiguous(f"{message} Say whether they are missing or real.", "code", self._doubted)

    def _declare(self, code: Code) -> None:
        if code.text == ANY_TEXT:
            return
        found = {role: rows_with(column, code.text) for role, column in self.columns.items() if code.covers(role)}
        settled = found.keys() & self._derived
        found = {role: rows & ~self._listed_as_real(role) for role, rows in found.items() if role not in settled}
        if not code.role and "couple" in found and found["couple"].sum() <= 2:  # one couple's own number
            del found["couple"]
        found = {role: rows for role, rows in found.items() if rows.any()}
        if not found and not settled and not is_missing(tidy(code.text)):
            where = f"under {code.role}" if code.role else "in the columns used"
            self.warnings.append(f"The code for missing {quoted(code.text)} matches no cell {where}.")
        if not code.role and len({kind_of(role) for role in found}) > 1:
            found = self._narrowed(code, found)
        for role, rows in found.items():
            self.declared[role] |= rows
            self.notes.append(f"Taken as missing, as you said: {self.columns[role].example(rows)}.")

    def _narrowed(self, code: Code, found: dict[str, Mask]) -> dict[str, Mask]:
        """999 may be a code for hours, and also someone's real pay."""
        number = read_number(tidy(code.text))
        if number is None or number.value <= 0:
            return found
        tallies = {role: self._tally(role, number.value) for role in found if kind_of(role) in (*AMOUNTS, "skill")}
        ordinary = {role: tally for role, tally in tallies.items() if tally.values[0] < number.value < tally.values[-1]}
        coded = [role for role in found if role not in ordinary]
        for role, tally in ordinary.items():
            example = self.columns[role].example(found[role])
            if not coded or kind_of(role) in ("hours", "skill") or is_heaped(tally, number.value, found[role].sum()):
                raise Ambiguous(
                    f"The code for missing {quoted(code.text)} would also remove what may be real values: {example}. "
                    "Give it for each role in which it means missing, and not for all.",
                    "missing",
                    [f"{affected}={code.text}" for affected in coded or [role]],
                )
            self.notes.append(f"Kept as real, being as common as the amounts around it: {example}.")
        return {role: found[role] for role in coded}

    def _tally(self, role: str, value: float) -> Tally:
        """Of the positive numbers, less the other codes for missing."""
        column = self.columns[role]
        values = column.as_written()
        listed = [number.value for code in self._missing if (number := read_number(tidy(code.text)))]
        return Tally(np.append(values[(values > 0) & ~np.isin(values, listed)], value))


def _says_missing(cell: Cell, amount: bool) -> bool:
    """A zero labelled "N/A" is a real zero of an amount, and "N/A or no schooling" a real level of education."""
    if cell.number and not cell.label:
        return False
    if cell.number and amount:
        return bool(cell.number.value) and mentions(cell.label, "missing")
    return phrase(cell.label or cell.text) in phrases("missing")


def _tallied(values: Array, codes: Sequence[float]) -> str:
    named = [f"{show_code(code)} in {count_rows((values == code).sum())}" for code in codes[:_MOST_NAMED]]
    return ", ".join(named) + (f" and {len(codes) - _MOST_NAMED:,} more" if len(codes) > _MOST_NAMED else "")
