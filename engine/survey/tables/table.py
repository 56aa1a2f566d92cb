"""A user's data as headers, with columns that are read only when asked for."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from engine.parallel.executor import Progress
from engine.survey.tables import roles, weights
from engine.survey.tables.cells import is_missing, numbers_in, tidy
from engine.survey.tables.column import Column
from engine.survey.tables.moment_names import moment_named
from engine.survey.tables.vocabulary import period_named

HEAD_ROWS = 50
_MOST_SEARCHED = 200  # columns


class Columns(NamedTuple):
    by_header: dict[str, Column]
    summaries: int = 0  # rows left out because they are totals
    notes: tuple[str, ...] = ()


class Source(Protocol):
    @property
    def head(self) -> list[list[str]]:
        """The first rows, as text."""

    def read(self, headers: Sequence[str], progress: Progress) -> Columns: ...


@dataclass(frozen=True, eq=False)
class Table:
    name: str
    headers: tuple[str, ...]
    layout: str  # the guess at what a row holds: a key of ROLES
    source: Source = field(repr=False)
    separator: str = ""  # of a text file
    sheet: str = ""
    sheets: tuple[str, ...] = ()  # of a workbook, or the files of an archive that holds several
    notes: tuple[str, ...] = ()
    descriptions: Mapping[str, str] = field(default_factory=dict)  # header → its label in Stata, SPSS or SAS

    def guessed_roles(self, layout: str | None = None) -> dict[str, str]:
        """Role → header, for the roles that exactly one column plainly has."""
        layout = layout or self.layout
        found = {role: suggested[0] for role, suggested in self.suggestions(layout).items() if len(suggested) == 1}
        if layout != "moments" and (weight := self.weight_for(found)).sure:
            found["weight"] = weight.candidates[0]
        return roles.with_one_kind_of_pay(found)

    def suggestions(self, layout: str) -> dict[str, list[str]]:
        """Role → the headers that suggest it, for every role but the weight."""
        found = roles.matches(self.headers, layout)
        if layout == "moments" and (named := self._columns_naming_moments()):
            found["moment"] = named
            taken = {*named, *found.get("standard_error", ())}
            found.setdefault("value", [header for header in self.headers if header not in taken])
        if layout == "people" and "pay_period" not in found and (periods := self._columns_naming_periods()):
            found["pay_period"] = periods
        return found

    def weight_for(self, taken: Mapping[str, str]) -> weights.Guess:
        return weights.guess(self.headers, taken, self.descriptions, self._holds_numbers)

    def first_cells(self, header: str) -> list[str]:
        """Less the blank ones."""
        position = self.headers.index(header)
        return [row[position] for row in self.source.head if not is_missing(tidy(row[position]))]

    def _holds_numbers(self, header: str) -> bool:
        cells = self.first_cells(header)
        return numbers_in(cells) >= len(cells) / 2

    def _columns_naming_periods(self) -> list[str]:
        def names_periods(cells: set[str]) -> bool:
            return len(cells) > 1 and all(
                len(cell) > 1 and period_named(cell) for cell in cells
            )  # M and H may be sexes

        return [header for header in self.headers[:_MOST_SEARCHED] if names_periods(set(self.first_cells(header)))]

    def _columns_naming_moments(self) -> list[str]:
        head = self.source.head[:5]
        return [header for i, header in enumerate(self.headers[:20]) if any(moment_named(row[i]) for row in head)]
