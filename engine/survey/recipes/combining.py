"""Several files as one table: those with the same columns one after another, and the others side by side."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from engine.errors import InputError
from engine.parallel.executor import Progress
from engine.survey.formats import opening
from engine.survey.formats.archives import EVERY_FILE, Content
from engine.survey.limits import Limits
from engine.survey.options import Ambiguous, some
from engine.survey.recipes.files import shipped_recipes
from engine.survey.recipes.recipe import Recipe
from engine.survey.tables import roles
from engine.survey.tables.cells import tidy
from engine.survey.tables.column import Column, Indices
from engine.survey.tables.identifiers import identities, numbered, rows_among
from engine.survey.tables.table import Columns, Table

_MOST_MEMBERS_SEARCHED = 20


def recognised(headers: Sequence[str]) -> Recipe | None:
    """The shipped recipe for these headers; of two, the one that reads more of them."""
    present = set(map(tidy, headers))
    fitting = [recipe for recipe in shipped_recipes().values() if recipe.recognises(headers)]
    return max(fitting, key=lambda recipe: len(recipe.headers & present), default=None)


def open_together(
    contents: Sequence[Content], sheet: str, encoding: str, recipe: Recipe | None, limits: Limits, progress: Progress
) -> Table:
    """Without a recipe, a shipped one may recognise the files."""
    if recipe:
        sheet, encoding = sheet or recipe.sheet, encoding or recipe.encoding
    tables = [table for content in contents for table in _tables_in(content, sheet, encoding, recipe, limits, progress)]
    alike: dict[frozenset[str], list[Table]] = {}
    for table in tables:
        alike.setdefault(frozenset(table.headers), []).append(table)
    stacks = [_stacked(group, limits) for group in alike.values()]
    if len(stacks) == 1:
        return stacks[0]
    return _joined(stacks, recipe or recognised([header for table in stacks for header in table.headers]))


def _tables_in(
    content: Content, sheet: str, encoding: str, recipe: Recipe | None, limits: Limits, progress: Progress
) -> list[Table]:
    """A publisher's archive may hold a codebook beside the data, or the data in parts."""
    try:
        return [opening.open_content(content, sheet, encoding, limits, progress)]
    except Ambiguous as question:
        if question.option != "sheet" or len(question.choices) > _MOST_MEMBERS_SEARCHED:
            raise
        members = list(_readable(content, question.choices, encoding, limits, progress))
        recipe = recipe or recognised([header for table in members for header in table.headers])
        if found := [table for table in members if recipe and _supplies(table, recipe)]:
            return found
        raise


def _readable(
    content: Content, names: Sequence[str], encoding: str, limits: Limits, progress: Progress
) -> Iterator[Table]:
    for name in (name for name in names if name != EVERY_FILE):
        try:
            yield opening.open_content(content, name, encoding, limits, progress)
        except InputError:
            if name.lower().endswith((".dta", ".sav", ".sas7bdat", ".parquet", ".gz")):  # a part of the data, surely
                raise


def _supplies(table: Table, recipe: Recipe) -> bool:
    keys = {tidy(name) for names in recipe.join for name in names}
    return bool(set(map(tidy, table.headers)) & (recipe.headers - keys))


def _stacked(tables: Sequence[Table], limits: Limits) -> Table:
    if len(tables) == 1:
        return tables[0]
    for place, table in enumerate(tables):
        for other in (other for other in tables[:place] if other.source.head == table.source.head):
            raise InputError(f"{other.name} and {table.name} begin with the same rows. Give each file once.")
    notes = [*(note for table in tables for note in table.notes), f"The rows of {len(tables)} files are read in turn."]
    return replace(
        tables[0], name=_name(tables), source=_Stack(tables, limits), notes=tuple(notes), sheet="", sheets=()
    )


def _joined(tables: Sequence[Table], recipe: Recipe | None) -> Table:
    if not (recipe and recipe.join):
        raise InputError(
            f"{_name(tables)} have different columns, so they cannot be read one after another. "
            "To join them side by side, give a recipe whose 'join' names the columns that they share."
        )
    used = [table for table in tables if _supplies(table, recipe) or not recipe.codebook] or tables
    unused, tables = (
        [f"{table.name} has no column that the recipe reads." for table in tables if table not in used],
        used,
    )
    # In the order of the keys' names, so that the order in which files are given changes nothing.
    keyed = sorted(((_keys(table, recipe), table) for table in tables), key=lambda pair: [at for at, _ in pair[0]])
    tables, keys = [table for _, table in keyed], [[header for _, header in found] for found, _ in keyed]
    for place, table in enumerate(tables):
        for other, others_keys in zip(tables[:place], keys, strict=False):
            shared = set(table.headers) & set(other.headers) - {*keys[place], *others_keys}
            if len(shared) > min(len(table.headers), len(other.headers)) / 2:
                raise InputError(
                    f"{other.name} and {table.name} seem to be two editions of one file. Give one at a time."
                )
    headers = tuple(dict.fromkeys(header for table in tables for header in table.headers))
    notes = (*(note for table in tables for note in table.notes), *unused)
    if len(tables) == 1:
        return replace(tables[0], notes=notes)
    described = {header: text for table in tables for header, text in table.descriptions.items()}
    layout, source = roles.guess_layout(headers)[0], _Join(tables, keys, headers)
    return Table(_name(tables), headers, layout, source, tables[0].separator, notes=notes, descriptions=described)


def _keys(table: Table, recipe: Recipe) -> list[tuple[int, str]]:
    """For each part of the key, which of its names this table has, and how it spells it."""
    spelled, found = {tidy(header): header for header in table.headers}, []
    for names in recipe.join:
        if not (present := [(at, spelled[tidy(name)]) for at, name in enumerate(names) if tidy(name) in spelled]):
            raise InputError(f"{table.name} cannot be joined to the other files: it has none of {some(names)}.")
        found.append(present[0])
    return found


def _name(tables: Sequence[Table]) -> str:
    first, *others = dict.fromkeys(table.name for table in tables)
    return f"{first} and {len(others)} other files" if len(others) > 1 else " and ".join([first, *others])


@dataclass(frozen=True, eq=False)
class _Stack:
    tables: Sequence[Table]
    limits: Limits

    @property
    def head(self) -> list[list[str]]:
        return self.tables[0].source.head

    def read(self, headers: Sequence[str], progress: Progress) -> Columns:
        parts, rows = [], 0
        for table in self.tables:
            parts.append(table.source.read(headers, progress))
            rows += len(parts[-1].by_header[headers[0]])
            self.limits.check_rows(rows, _name(self.tables))
        columns = {header: _end_to_end([part.by_header[header] for part in parts]) for header in headers}
        return Columns(columns, sum(part.summaries for part in parts), sum((part.notes for part in parts), ()))


@dataclass(frozen=True, eq=False)
class _Join:
    """Every row of every file is kept, so that children who are only in a register are there to be linked."""

    tables: Sequence[Table]
    keys: Sequence[Sequence[str]]
    headers: tuple[str, ...]

    @property
    def head(self) -> list[list[str]]:
        """Each file's own first rows, which need not be of the same people."""
        places = [
            next((at, t.headers.index(h)) for at, t in enumerate(self.tables) if h in t.headers) for h in self.headers
        ]
        heads = zip(*(table.source.head for table in self.tables), strict=False)
        return [[rows[at][position] for at, position in places] for rows in heads]

    def read(self, headers: Sequence[str], progress: Progress) -> Columns:
        left, found, joined_keys, notes = list(headers), dict[str, Column](), list[Column](), list[str]()
        for table, keys in zip(self.tables, self.keys, strict=True):
            own = [header for header in left if header in table.headers and header not in keys]
            left = [header for header in left if header not in own]
            read = table.source.read(list(dict.fromkeys([*keys, *own])), progress)
            columns, own_keys = {h: read.by_header[h] for h in own}, [read.by_header[key] for key in keys]
            notes += read.notes
            if joined_keys:
                ours, theirs = _matched(joined_keys, own_keys, table.name, notes)
                either = np.where(ours >= 0, ours, len(joined_keys[0]) + theirs)
                own_keys = [_end_to_end(pair).at(either) for pair in zip(joined_keys, own_keys, strict=True)]
                found = {header: column.at(ours) for header, column in found.items()}
                columns = {header: column.at(theirs) for header, column in columns.items()}
            found, joined_keys = found | columns, own_keys
        for keys in self.keys:
            found |= {key: replace(column, header=key) for key, column in zip(keys, joined_keys, strict=True)}
        return Columns({header: found[header] for header in headers}, 0, tuple(notes))


def _matched(ours: Sequence[Column], theirs: Sequence[Column], name: str, notes: list[str]) -> tuple[Indices, Indices]:
    """For each joined row, its row on either side, or −1. One side may repeat keys, as people do a household's."""
    key = numbered([np.concatenate(identities(*pair)) for pair in zip(ours, theirs, strict=True)])
    sides, by = np.split(key, [len(ours[0])]), ", ".join(column.header for column in theirs)
    repeats = [np.bincount(side + 1)[1:].max(initial=0) > 1 for side in sides]
    if all(repeats):
        raise InputError(f"{name} cannot be joined by {by}: several rows have the same values, in both files.")
    many, one = sides[::-1] if repeats[1] else sides
    match = rows_among(one, many)
    alone = np.flatnonzero(np.bincount(match + 1, minlength=one.size + 1)[1:] == 0)
    if (shared := int((match >= 0).sum())) < min(many.size, one.size) / 2:
        raise InputError(
            f"{name} cannot be joined by {by}: only {shared:,} rows have a match in the other file. "
            "Check that the files are of the same survey and year."
        )
    others = many.size - shared + alone.size
    notes.append(f"{name} is joined by {by}: {shared:,} rows match, and {others:,} are in one file only.")
    rows = np.append(np.arange(many.size), np.full(alone.size, -1)), np.append(match, alone)
    return (rows[1], rows[0]) if repeats[1] else rows


def _end_to_end(columns: Sequence[Column]) -> Column:
    marks = {column.decimal for column in columns}
    whole = reduce(Column.followed_by, columns)
    return replace(whole, header=columns[0].header, decimal=marks.pop() if len(marks) == 1 else "")
