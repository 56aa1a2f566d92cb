"""From a file's bytes to delimited UTF-8 text, within the limits. Nothing is written to disk."""

import codecs
import csv
import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from copy import copy
from typing import Any

from engine.errors import InputError, quoted
from engine.parallel.executor import Progress
from engine.scenarios.text_files import marked_encoding

MAX_BYTES = 100_000_000
MAX_UNZIPPED_BYTES = 250_000_000
MAX_ROWS = 1_048_576  # a full spreadsheet
_MAX_CELLS = 30_000_000  # empty ones included, which a workbook does not store
_FOREIGN = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel workbook",
    b"%PDF": "a PDF",
    b"\x1f\x8b": "compressed",
    b"<stata_dta>": "a Stata file",
    b"$FL2": "an SPSS file",
    b"PAR1": "a Parquet file",
}


def check_size(size: int, name: str) -> None:
    if size > MAX_BYTES:
        raise InputError(f"{name} is larger than the limit of {MAX_BYTES // 10**6} MB. Keep only the columns needed.")


def is_workbook(content: bytes) -> bool:
    return content.startswith(b"PK\x03\x04")


def plain_text(content: bytes, name: str, encoding: str = "") -> tuple[bytes, tuple[str, ...]]:
    """A text file as UTF-8 with plain line ends, and a note if its encoding had to be assumed."""
    for start, kind in _FOREIGN.items():
        if content.startswith(start):
            raise InputError(f"{name} is {kind}. Save it as CSV or xlsx.")
    notes: tuple[str, ...] = ()
    marked = encoding or marked_encoding(content)
    try:
        text = content.decode(marked or "utf-8")
        content = text.lstrip("\ufeff").rstrip("\x1a\0").encode()
    except LookupError:
        raise InputError(f"Unknown encoding {quoted(encoding)}. Examples are cp1250, cp1251 and shift_jis.") from None
    except ValueError:
        if marked:
            raise InputError(f"{name} is not valid {marked} text.") from None
        content, notes = _best_effort(content.removeprefix(codecs.BOM_UTF8))
    if content.count(b"\0") > len(content) / 500 + 1:  # a stray one is only a bad character in its cell
        raise InputError(f"{name} is neither text nor an xlsx workbook. Save it as CSV or xlsx.")
    content = content.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    _check_rows(content.count(b"\n", 0, -1) + 1, name)
    return content, notes


class Workbook:
    """An xlsx file's sheets, each as comma-separated text."""

    def __init__(self, content: bytes, name: str) -> None:
        import openpyxl  # slow to import

        warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions, which are not read
        self._name = name
        with self._refusing_damage():
            with zipfile.ZipFile(io.BytesIO(content)) as archive:  # which never yields more than these sizes
                unzipped = sum(member.file_size for member in archive.infolist())
            if unzipped > MAX_UNZIPPED_BYTES:
                limit = MAX_UNZIPPED_BYTES // 10**6
                raise InputError(f"{name} unzips to more than the limit of {limit} MB. Save the sheet as CSV.")
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
        shown_first = sorted(book.worksheets, key=lambda sheet: sheet.sheet_state != "visible")
        self._sheets = {sheet.title: sheet for sheet in shown_first}
        self.sheet_names = tuple(self._sheets)

    def text(self, sheet: str, progress: Progress, most_rows: int | None = None) -> bytes:
        out = io.StringIO()
        writer = csv.writer(out, lineterminator="\n")
        stated, cells = self._sheets[sheet].max_row or 0, 0
        _check_rows(stated, self._name)
        with closing(self._rows(sheet)) as rows:
            for count, row in enumerate(rows, 1):
                cells += len(row)
                _check_rows(count, self._name)
                if cells > _MAX_CELLS or out.tell() > MAX_BYTES:
                    raise InputError(f"{self._name} has too much in {quoted(sheet)}. Keep only the columns needed.")
                writer.writerow(map(_cell_text, row))
                if count == most_rows:
                    break
                if count % 2000 == 0:
                    progress(count, max(count, stated))
        return out.getvalue().encode(errors="replace")

    def _rows(self, sheet: str) -> Any:
        with self._refusing_damage():
            # Some programs state a sheet's size wrongly, and openpyxl would cut the rows to fit.
            unsized = copy(self._sheets[sheet])
            unsized.reset_dimensions()
            yield from unsized.iter_rows(values_only=True)

    @contextmanager
    def _refusing_damage(self) -> Iterator[None]:
        try:
            yield
        except InputError:
            raise
        except Exception:  # damaged zip or XML can raise nearly anything
            raise InputError(f"{self._name} is damaged or not an xlsx workbook. Save it as CSV or xlsx.") from None


def _cell_text(value: object) -> str:
    if isinstance(value, float):
        if value.is_integer() and abs(value) < 1e15:
            return str(int(value))
        return repr(value) if "e" in repr(value) else f"{value!r}e0"  # so that 1.234 cannot pass for thousands
    return "" if value is None else " ".join(str(value).split())


def _best_effort(content: bytes) -> tuple[bytes, tuple[str, ...]]:
    """Digits and English words are the same in every code page, so a wrong guess garbles only other text."""
    text = content.decode(errors="replace")
    damaged = text.count("\ufffd")
    if len(text) - len(text.encode("ascii", errors="ignore")) > 2 * damaged:
        return text.encode(), ("Some characters of the file are damaged, and show as \ufffd.",)
    note = "The file is not Unicode, so its text was read as Western European (cp1252)."
    return content.decode("cp1252", errors="replace").encode(), (note,)


def _check_rows(rows: int, name: str) -> None:
    if rows > MAX_ROWS:
        raise InputError(f"{name} has more rows than the limit of {MAX_ROWS:,}. Use a random sample of them.")
