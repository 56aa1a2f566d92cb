"""Stata, SPSS, SAS and Parquet files. Their libraries are slow to import, and a damaged file can crash them."""

import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import Any, NamedTuple

from engine.errors import InputError
from engine.survey.formats.archives import Content, check_unpacked, most_unpacked
from engine.survey.formats.frames import Frames, Labels
from engine.survey.formats.headings import distinct
from engine.survey.limits import Limits
from engine.survey.tables.cells import cell_text

_STRETCH_ROWS = 500_000
_TIME = re.compile(r"(?:[DM]?TIME|HHMM|HOUR|MMSS|TOD|[BE]8601TM|TIMEAMPM)[0-9.]*", re.IGNORECASE)
_STATA_TIME = re.compile(r"%-?t[cC][_!]*(?:HH|Hh|hH|hh)[^YyDdNn]*")


class Format(NamedTuple):
    kind: str
    start: bytes  # a pattern for the file's first bytes
    reader: str = ""  # pyreadstat's function
    seeks: bool = False  # whether that can start at any row without reading those before it


_PARQUET = Format("a Parquet file", rb"PAR1[\x00-\x1f]")
_FORMATS = (
    _PARQUET,
    Format("a Stata file", rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01", "read_dta", seeks=True),
    Format("an SPSS file", rb"\$FL[23]", "read_sav"),
    Format("an SPSS portable file", rb".{0,200}SPSS PORT FILE.*SPSSPORT", "read_por"),
    Format("a SAS file", rb"\x00{12}\xc2\xea\x81\x60", "read_sas7bdat"),
    Format("a SAS transport file", rb"HEADER RECORD\*{7}LIB", "read_xport"),
)
_UNREAD = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel workbook",
    b"%PDF": "a PDF",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"Rar!": "a RAR archive",
    b"\x28\xb5\x2f\xfd": "compressed with Zstandard",
    b"RDX": "an R workspace",
    b"X\n\0\0\0": "an R data file",
    b"ARROW1": "a Feather file",
    b"SQLite format": "an SQLite database",
    bytes(12) + b"\xc2\xea\x81\x63": "a SAS catalogue, which holds labels but no rows",
}


def format_of(content: Content) -> Format | None:
    """None for what may be text."""
    start = content.start()
    for mark, kind in _UNREAD.items():
        if start.startswith(mark):
            raise InputError(f"{content.name} is {kind}. Save the data as CSV or xlsx.")
    if start[257:262] == b"ustar":
        raise InputError(f"{content.name} is a tar archive. Unpack it first.")
    return next((form for form in _FORMATS if re.match(form.start, start, re.DOTALL)), None)


def open_format(content: Content, form: Format, encoding: str, limits: Limits) -> tuple[Frames, dict[str, str]]:
    """The file's columns, and what it says that each one is."""
    if form is _PARQUET:
        return _open_parquet(content.at_hand(), limits), {}
    return _open_statistical(content.at_hand(), form, encoding, limits)


def _open_parquet(content: Content, limits: Limits) -> Frames:
    try:
        from pyarrow import parquet
    except ModuleNotFoundError:
        cause = "is a Parquet file, and its reader, pyarrow, is not installed: there is none for Windows on ARM"
        raise InputError(f"{content.name} {cause}. Save the data as CSV.") from None

    with _refusing_damage(content, _PARQUET), content.open() as file:
        opened = parquet.ParquetFile(file)
        names, rows = opened.schema_arrow.names, opened.metadata.num_rows
        sizes = _stated_sizes(opened.metadata)
    limits.check_rows(rows, content.name)
    # Only a few columns will be read, so together they may pass the limit that holds for each.
    check_unpacked(max([*sizes.values(), sizes.total() // 4]), most_unpacked(content, limits), content.name)

    def stretches(positions: list[int], most: int) -> Iterator[list[Any]]:
        wanted = [names[position] for position in positions]
        with _refusing_damage(content, _PARQUET), content.open() as file:
            # As dictionaries, or one long text repeated in every row would be copied as often.
            opened = parquet.ParquetFile(file, read_dictionary=[name for name in wanted if name in texts])
            for batch in opened.iter_batches(most or _STRETCH_ROWS, columns=wanted, use_threads=False):
                yield [_as_series(batch.column(name)) for name in wanted]

    texts = {field.name for field in opened.schema_arrow if str(field.type) in ("string", "large_string", "binary")}
    return Frames(content.name, distinct(names), rows, stretches)


def _as_series(column: Any) -> Any:
    """Dates go as text, since Python's own end with the year 9999."""
    is_date = str(column.type).startswith(("date", "timestamp"))
    return (column.cast("string") if is_date else column).to_pandas(integer_object_nulls=True)


def _stated_sizes(metadata: Any) -> Counter[str]:
    """Each column's bytes, once unpacked."""
    sizes: Counter[str] = Counter()
    for group in map(metadata.row_group, range(metadata.num_row_groups)):
        for chunk in map(group.column, range(group.num_columns)):
            sizes[chunk.path_in_schema] += chunk.total_uncompressed_size
    return sizes


def _open_statistical(content: Content, form: Format, encoding: str, limits: Limits) -> tuple[Frames, dict[str, str]]:
    import pyreadstat

    decoding = {"encoding": encoding} if encoding and form.reader != "read_por" else {}

    def read(source: Content = content, reader: str = form.reader, **which: Any) -> Any:
        file = io.BytesIO(source.plain) if isinstance(source.plain, bytes) else source.plain
        with _refusing_damage(source, form):
            return getattr(pyreadstat, reader)(file, **decoding, **which)

    _, about = read(metadataonly=True)
    names, rows = about.column_names, max(about.number_rows or 0, 0)
    limits.check_rows(rows, content.name)

    def stretches(positions: list[int], most: int) -> Iterator[list[Any]]:
        wanted = [names[position] for position in positions]
        step = most or (_STRETCH_ROWS if form.seeks and rows else limits.rows + 1)
        for offset in range(0, rows or 1, step):
            # As dates, times would wrap at 24 hours, and one impossible day in any column would stop the reading.
            frame, _ = read(usecols=wanted, row_offset=offset, row_limit=step, disable_datetime_conversion=True)
            limits.check_rows(len(frame), content.name)
            yield [_with_durations(frame[name], about.original_variable_types.get(name) or "") for name in wanted]

    labels: dict[str, Labels] = dict(about.variable_value_labels)
    if content.labels and form.reader == "read_sas7bdat":
        known = read(content.labels.at_hand(), "read_sas7bcat")[1].value_labels
        labels = {name: known[label_set] for name, label_set in about.variable_to_label.items() if label_set in known}
    headers = dict(zip(names, distinct(names), strict=True))
    by_header = {headers[name]: value_labels for name, value_labels in labels.items()}
    described = {headers[name]: text for name, text in about.column_names_to_labels.items() if text}
    return Frames(content.name, tuple(headers.values()), rows, stretches, by_header), described


def _with_durations(series: Any, shown_as: str) -> Any:
    """SPSS and SAS keep a time as seconds, and Stata as milliseconds."""
    in_stata = _STATA_TIME.fullmatch(shown_as)
    if series.dtype.kind not in "iuf" or not (in_stata or _TIME.fullmatch(shown_as)):
        return series
    seconds = series / (1000 if in_stata else 1)
    return seconds.map({value: _clock(value) for value in seconds.dropna().unique().tolist()})


def _clock(seconds: float) -> str:
    return cell_text(timedelta(seconds=seconds) if 0 <= seconds < 1e9 else seconds)


@contextmanager
def _refusing_damage(content: Content, form: Format) -> Iterator[None]:
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # each library has its own, and damage can raise nearly anything
        cause = " ".join(str(error).split())[:150].rstrip(".")
        raise InputError(f"{content.name} is {form.kind}, but is damaged or in another encoding: {cause}.") from None
