"""Users' files, read in a capped process: a small file can swell to any size, and a damaged one can crash a library.

Everything that touches the rows runs there. Only what is made of them comes back.
"""

import os
import pickle
import zlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from typing import NoReturn, TypeVar

from engine.errors import InputError
from engine.parallel.capped import CappedPool, run_capped
from engine.parallel.capped_child import Overrun, allow
from engine.parallel.executor import Progress, no_progress
from engine.survey.formats import opening
from engine.survey.formats.archives import content_of
from engine.survey.limits import (
    MOST_RETURNED_BYTES,
    PER_ROW_ON_DISK,
    UPLOADED,
    check_uploaded_headers,
    in_units,
)
from engine.survey.recipes.combining import open_together
from engine.survey.recipes.recipe import Recipe
from engine.survey.tables.moment_names import adopt, moment_names
from engine.survey.tables.table import Columns, Source, Table

T = TypeVar("T")
Path = str | os.PathLike[str]
Make = Callable[..., T]  # of a table and `progress=`; it must pickle

READERS = CappedPool(seats=2, imports=(__name__, "pandas", "openpyxl", "pyarrow.parquet"))
_LONGEST_HEAD_CELL = 200


class TooCostly(InputError):
    """The reading was ended, and another of the same columns would be too."""


def read_file(
    paths: Path | Sequence[Path],
    sheet: str,
    encoding: str,
    make: Make[T],
    progress: Progress = no_progress,
    recipe: Recipe | None = None,
) -> T:
    """What `make` makes of a file on disk, or of several together."""
    listed = [paths] if isinstance(paths, str | os.PathLike) else paths
    # Opened here, since no other process could read this one's pipe.
    contents, each = zip(*map(opening.content_at, listed), strict=True)
    limits = min(each, key=lambda limits: limits.file_bytes)
    with _refusing_overrun(" or ".join(content.name for content in contents)):
        work = partial(_from_file, partial(open_together, contents, sheet, encoding, recipe, limits), make)
        allowance = limits.allowance(sum(content.size for content in contents))
        return run_capped(_with_moment_names(work), allowance, progress)


@dataclass(frozen=True, eq=False)
class OpenUpload:
    """An upload between readings. It holds nothing unpacked, so it is little larger than what was sent."""

    table: Table  # with its first rows only
    kept_bytes: int  # besides the file
    _reopen: Callable[..., Table]
    _file_bytes: int

    def read(self, make: Make[T], progress: Progress = no_progress) -> tuple[T, int]:
        """What `make` makes of the whole table, and its size in bytes."""
        work = partial(_from_upload, self._reopen, self.table, make)
        return _in_a_reader(work, self.table.name, self._file_bytes, progress)


def open_upload(
    content: bytes, name: str, sheet: str = "", encoding: str = "", progress: Progress = no_progress
) -> OpenUpload:
    return open_uploads({name: content}, sheet, encoding, None, progress)


def open_uploads(
    files: Mapping[str, bytes], sheet: str, encoding: str, recipe: Recipe | None, progress: Progress = no_progress
) -> OpenUpload:
    """By name. Together they have the limits of one."""
    contents = [content_of(content, opening.shown(name)) for name, content in files.items()]
    name, sent = " and ".join(content.name for content in contents), sum(map(len, files.values()))
    UPLOADED.check_size(sent, name)
    reopen = partial(open_together, contents, sheet, encoding, recipe, UPLOADED)
    (table, packed_sheet), size = _in_a_reader(partial(_outline, reopen), name, sent, progress)
    if packed_sheet:
        reopen = partial(_sheet_again, packed_sheet, table.name)
    return OpenUpload(table, size, reopen, sent)


def _in_a_reader(work: Callable[[Progress], T], name: str, file_bytes: int, progress: Progress) -> tuple[T, int]:
    with _refusing_overrun(name):
        return READERS.run(_with_moment_names(partial(_weighed, work)), UPLOADED.allowance(file_bytes), progress)


def _with_moment_names(work: Callable[[Progress], T]) -> Callable[[Progress], T]:
    return partial(_knowing, moment_names(), work)


@contextmanager
def _refusing_overrun(name: str) -> Iterator[None]:
    try:
        yield
    except Overrun as overrun:
        advice = "It may be damaged, or hold far more than its size suggests. Save only the columns needed, as CSV."
        raise TooCostly(f"{name} cannot be read: reading it {overrun}. {advice}") from None


# What follows runs in the capped process.


def _knowing(names: tuple[str, ...], work: Callable[[Progress], T], progress: Progress) -> T:
    adopt(names)
    return work(progress)


def _from_file(open_files: Callable[[Progress], Table], make: Make[T], progress: Progress) -> T:
    table = open_files(progress)
    return make(replace(table, source=_AllowingForRows(table.source)), progress=progress)


@dataclass(frozen=True)
class _AllowingForRows:
    """A source whose rows raise the allowance, once they are there: a file may state any number."""

    source: Source

    @property
    def head(self) -> list[list[str]]:
        return self.source.head

    def read(self, headers: Sequence[str], progress: Progress) -> Columns:
        columns = self.source.read(headers, progress)
        allow(PER_ROW_ON_DISK.times(max(map(len, columns.by_header.values()), default=0)))
        return columns


@dataclass(frozen=True)
class _FirstRows:
    head: list[list[str]]

    def read(self, headers: Sequence[str], progress: Progress) -> NoReturn:
        raise TypeError("An upload's rows are read only through OpenUpload.read.")


def _outline(reopen: Callable[..., Table], progress: Progress) -> tuple[Table, bytes]:
    """With a workbook's sheet as packed text, which is many times quicker to read again."""
    table = reopen(progress=progress)
    check_uploaded_headers(table.headers, table.name)
    head = [[cell[:_LONGEST_HEAD_CELL] for cell in row] for row in table.source.head]
    text = opening.sheet_text(table)
    return replace(table, source=_FirstRows(head)), text and zlib.compress(text, 1)


def _sheet_again(packed: bytes, name: str, progress: Progress) -> Table:
    return opening.of_sheet(zlib.decompress(packed), name)


def _from_upload(reopen: Callable[..., Table], outline: Table, make: Make[T], progress: Progress) -> T:
    return make(replace(outline, source=reopen(progress=progress).source), progress=progress)


def _weighed(work: Callable[[Progress], T], progress: Progress) -> tuple[T, int]:
    try:
        result = work(progress)
    except InputError as refusal:  # a question quotes the file
        _returnable_size(refusal)
        raise
    return result, _returnable_size(result)


def _returnable_size(value: object) -> int:
    if (size := len(pickle.dumps(value, pickle.HIGHEST_PROTOCOL))) > MOST_RETURNED_BYTES:
        raise Overrun(f"leaves more than {in_units(MOST_RETURNED_BYTES)} to keep")
    return size
