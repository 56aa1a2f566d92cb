"""A user's file as headers and rows, found among titles, notes and blank lines."""

import csv
import io
from array import array
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.errors import InputError, quoted, unknown_name
from engine.parallel.executor import Progress, no_progress
from engine.survey import decoding, roles
from engine.survey.cells import read_number, tidy
from engine.survey.moment_names import moment_named

_SEPARATORS = ",;\t|"
_HEAD_ROWS = 40  # the header is looked for among these
_LONGEST_LINE = 200_000
_MOST_SHEETS_SEARCHED = 20
_SUMMARIES = {"total", "totals", "grand total", "sum", "mean", "average"}


class Column(NamedTuple):
    header: str
    cells: list[str]  # each distinct one, in order of appearance
    places: NDArray[np.intc]  # each row's place in `cells`
    lines: NDArray[np.intc]  # each row's line in the file

    def line_of(self, cell: int) -> int:
        return int(self.lines[np.argmax(self.places == cell)])


@dataclass(frozen=True, eq=False)
class Table:
    name: str
    headers: tuple[str, ...]
    layout: str  # the guess at what a row holds: a key of ROLES
    text: bytes = field(repr=False)
    separator: str
    header_line: int
    sheet: str = ""
    sheets: tuple[str, ...] = ()  # none for a text file
    notes: tuple[str, ...] = ()

    def guessed_roles(self, layout: str | None = None) -> dict[str, str]:
        """Role → header, for the roles that exactly one column suggests."""
        return {role: found[0] for role, found in self.suggestions(layout or self.layout).items() if len(found) == 1}

    def suggestions(self, layout: str) -> dict[str, list[str]]:
        found = roles.matches(self.headers, layout)
        if layout == "moments" and (named := self._columns_naming_moments()):
            found["moment"] = named
            taken = {*named, *found.get("standard_error", ())}
            found.setdefault("value", [header for header in self.headers if header not in taken])
        return found

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """(Line, cells) under the header, each as wide as it. Blank rows and repeats of the header are left out."""
        width, header = len(self.headers), None
        for line, row in _records(self.text, self.separator, self.name):
            if line <= self.header_line:
                header = row
            elif row != header:
                if len(row) > width and not self.sheets:
                    self._check_overflow(line, row)
                yield line, row if len(row) == width else (row + [""] * width)[:width]

    def columns(self, headers: Mapping[str, str], progress: Progress = no_progress) -> tuple[dict[str, Column], int]:
        """The columns for role → header, with each distinct cell kept once; and how many rows were totals."""
        lines, total, summaries = array("i"), self.text.count(b"\n") + 1, 0
        stores: list[tuple[int, dict[str, int], array[int]]]
        stores = [(self.headers.index(header), {}, array("i")) for header in headers.values()]
        for line, row in self.rows():
            if next(filter(None, row), "").strip(" :").lower() in _SUMMARIES:
                summaries += 1
                continue
            lines.append(line)
            for position, seen, index in stores:
                index.append(seen.setdefault(row[position], len(seen)))
            if len(lines) % 20_000 == 0:
                progress(line, total)
        if not lines:
            raise InputError(f"{self.name} has no rows under its header.")
        columns = {
            role: Column(headers[role], list(seen), np.asarray(index), np.asarray(lines))
            for role, (_, seen, index) in zip(headers, stores, strict=True)
        }
        return columns, summaries

    def _columns_naming_moments(self) -> list[str]:
        head = [row for _, row in islice(self.rows(), 5)]
        return [header for i, header in enumerate(self.headers[:20]) if any(moment_named(row[i]) for row in head)]

    def _check_overflow(self, line: int, row: list[str]) -> None:
        width = len(self.headers)
        if "".join(row[width:]).strip() and _numbers_in(row) > 1:  # a footnote may run on; data may not
            raise InputError(
                f"{self.name}, line {line}: {len(row)} cells under {width} headers. "
                f"A value with {self.separator!r} in it must be in double quotes."
            )


def read_table(
    content: bytes, name: str, sheet: str = "", encoding: str = "", progress: Progress = no_progress
) -> Table:
    """Read CSV or xlsx, told apart by content. `name` is only shown; it is never opened."""
    name = "".join(c for c in name if c.isprintable())[:100] or "The file"
    decoding.check_size(len(content), name)
    if decoding.is_workbook(content):
        return _from_workbook(decoding.Workbook(content, name), name, sheet, progress)
    if sheet:
        raise InputError(f"{name} is not a workbook, so it has no sheet {quoted(sheet)}.")
    text, notes = decoding.plain_text(content, name, encoding)
    return _with_moments_in_rows(replace(_find_table(text, name, _SEPARATORS), notes=notes))


def _from_workbook(book: decoding.Workbook, name: str, sheet: str, progress: Progress) -> Table:
    names, notes = book.sheet_names, []
    if sheet and sheet not in names:
        raise unknown_name("sheet", sheet, names)
    if not names:
        raise InputError(f"{name} has no sheet of cells.")
    if not sheet:
        sheet = max(names[:_MOST_SHEETS_SEARCHED], key=lambda sheet: _promise(book, sheet))
        notes = [f"Read the sheet {quoted(sheet)}, of {roles.some(names)}."] if len(names) > 1 else []
    table = _find_table(book.text(sheet, progress), name, ",")
    return _with_moments_in_rows(replace(table, sheet=sheet, sheets=names, notes=tuple(notes)))


def _promise(book: decoding.Workbook, sheet: str) -> tuple[bool, bool]:
    """Whether a sheet has every required column, and whether it has numbers under a header."""
    try:
        table = _find_table(book.text(sheet, no_progress, most_rows=2 * _HEAD_ROWS), sheet, ",")
        table = _with_moments_in_rows(replace(table, sheets=(sheet,)))
    except InputError:
        return False, False
    complete = table.suggestions(table.layout).keys() >= set(roles.REQUIRED[table.layout])
    return complete, any(_numbers_in(row) for _, row in table.rows())


def _find_table(text: bytes, name: str, separators: str) -> Table:
    """The separator and the row that look most like a header; of equals, the first."""
    candidates, refusal = [], None
    for separator in separators:
        head: list[tuple[int, list[str]]] = []
        try:
            for record in islice(_records(text[: 2 * _LONGEST_LINE], separator, name), _HEAD_ROWS):
                head.append(record)
        except InputError as error:  # perhaps only with this separator; if not, reading the rows will meet it again
            refusal = refusal or error
        for i, (line, row) in enumerate(head):
            if sum(bool(cell.strip()) for cell in row) > 1:
                candidates.append((_header_score(row, [row for _, row in head[i + 1 : i + 6]]), separator, line, row))
    if not candidates:
        raise refusal or InputError(
            f"{name} has no table: no row has two cells split by commas, semicolons or tabs."
            if text.strip()
            else f"{name} is empty."
        )
    _, separator, line, row = max(candidates, key=lambda candidate: candidate[0])
    if _is_a_moment(row):  # moments need no header
        line, row = next((at - 1, own) for _, mark, at, own in candidates if mark == separator and _is_a_moment(own))
        row = [*roles.ROLES["moments"], *[""] * len(row)][: len(row)]
    headers = _distinct(row)
    return Table(name, headers, roles.guess_layout(headers)[0], text, separator, line)


def _header_score(row: list[str], below: list[list[str]]) -> tuple[int, ...]:
    labels = [cell for cell in row if cell.strip() and not read_number(tidy(cell))]
    known = max(roles.guess_layout(labels)[1], sum(bool(moment_named(cell)) for cell in labels))
    over_numbers = bool(below) and _numbers_in(below[0]) > _numbers_in(row)
    over_moments = over_numbers and _is_a_moment(below[0]) and len(row) == len(below[0])
    as_wide = sum(len(other) == len(row) for other in below) > len(below) / 2
    return known if known > 1 else 0, over_moments, _is_a_moment(row), over_numbers and as_wide, len(labels)


def _with_moments_in_rows(table: Table) -> Table:
    """Recognise moments by their names, whether these run down a column or across the header."""
    if roles.guess_layout(table.headers)[1] == len(roles.REQUIRED[table.layout]):
        return table
    across = [i for i, header in enumerate(table.headers) if moment_named(header)]
    if len(across) < 2:
        return replace(table, layout="moments") if "value" in table.suggestions("moments") else table
    rows = list(islice((row for _, row in table.rows() if _numbers_in([row[i] for i in across])), 2))
    if len(rows) != 1:
        raise InputError(f"{table.name} has moments across its header, so it needs exactly one row of values.")
    out = io.StringIO()
    writer = csv.writer(out, delimiter=table.separator, lineterminator="\n")
    writer.writerows((table.headers[i], rows[0][i]) for i in across)
    return replace(table, headers=("moment", "value"), layout="moments", text=out.getvalue().encode(), header_line=0)


def _records(text: bytes, separator: str, name: str) -> Iterator[tuple[int, list[str]]]:
    """(First line, cells) of each row that is not blank."""
    reader = csv.reader(_lines(text, name), delimiter=separator, skipinitialspace=True)
    line, widest = 1, 2
    try:
        for row in reader:
            # A cell may span lines, but one that holds whole rows began with a stray quote.
            if reader.line_num > line and any(_holds_rows(cell, separator, widest) for cell in row):
                raise csv.Error
            widest = max(widest, len(row))
            if "".join(row).strip():
                yield line, row
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(f"{name}, line {line}: a double quote is not closed, or a cell is far too long.") from None


def _holds_rows(cell: str, separator: str, width: int) -> bool:
    later = [line.split(separator) for line in cell.split("\n")[1:3]]
    return any(len(cells) >= width and _numbers_in(cells) for cells in later)


def _lines(text: bytes, name: str) -> Iterator[str]:
    for number, line in enumerate(io.BytesIO(text), 1):
        if len(line) > _LONGEST_LINE:
            raise InputError(f"{name}, line {number}: longer than the limit of {_LONGEST_LINE:,} characters.")
        yield line.decode(errors="replace")


def _is_a_moment(row: Sequence[str]) -> bool:
    return len(row) > 1 and bool(moment_named(row[0])) and bool(_numbers_in(row[1:2]))


def _numbers_in(row: Sequence[str]) -> int:
    return sum(read_number(tidy(cell)) is not None for cell in row)


def _distinct(row: Sequence[str]) -> tuple[str, ...]:
    headers: dict[str, None] = {}
    for number, cell in enumerate(row, 1):
        header = " ".join(cell.split()) or f"column {number}"
        while header in headers:
            header += f" (column {number})"
        headers[header] = None
    return tuple(headers)
