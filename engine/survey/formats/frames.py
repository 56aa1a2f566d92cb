"""Columns of a pandas data frame, be it the user's own or one that a library reads from a file."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np

from engine.errors import InputError
from engine.parallel.executor import Progress
from engine.result import Array
from engine.survey.tables.cells import cell_text, read_cell, show_code
from engine.survey.tables.column import LARGEST_EXACT, ColumnBuilder
from engine.survey.tables.table import HEAD_ROWS, Columns

Labels = Mapping[Any, str]  # code → what it means


@dataclass(frozen=True, eq=False)
class Frames:
    name: str
    headers: tuple[str, ...]
    rows: int  # 0 if the file does not say
    # Given columns' positions and the most rows wanted (0 for all), yields a series for each, stretch by stretch.
    stretches: Callable[[list[int], int], Iterator[list[Any]]]
    labels: Mapping[str, Labels] = field(default_factory=dict)  # by header

    @cached_property
    def head(self) -> list[list[str]]:
        first = next(self.stretches(list(range(len(self.headers))), HEAD_ROWS), [])
        return [list(map(_text, row)) for row in zip(*(series.tolist() for series in first), strict=True)]

    def read(self, headers: Sequence[str], progress: Progress) -> Columns:
        builders, orders, done = {header: ColumnBuilder() for header in headers}, {}, 0
        for stretch in self.stretches([self.headers.index(header) for header in headers], 0):
            for header, series in zip(headers, stretch, strict=True):
                _add(builders[header], series, self.labels.get(header, {}))
                if getattr(series.dtype, "ordered", False):
                    orders[header] = tuple(map(_text, series.cat.categories))
            done += len(stretch[0])
            progress(done, max(done, self.rows))
        if not done:
            raise InputError(f"{self.name} has no rows under its header.")
        return Columns({h: replace(builder.build(h), order=orders.get(h, ())) for h, builder in builders.items()})


def _add(builder: ColumnBuilder, series: Any, labels: Labels) -> None:
    if series.dtype.kind in "iuf":
        values = series.to_numpy(float, na_value=np.nan, copy=True)
        if not (np.abs(values) >= LARGEST_EXACT).any():
            _add_numbers(builder, _as_typed(values), labels)
            return
    try:
        places, found = series.factorize()
    except (TypeError, NotImplementedError):  # lists and other values that no cell could hold
        places, found = series.astype(str).factorize()
    builder.add_texts([_labelled(_text(value), labels.get(value, "")) for value in found.tolist()], places)


def _add_numbers(builder: ColumnBuilder, values: Array, labels: Labels) -> None:
    """A labelled number becomes text such as "[2] Female", and is then read as it would be in a CSV file."""
    codes = sorted(code for code in labels if not isinstance(code, str) and np.isfinite(code))
    if not codes:
        builder.add_numbers(values)
        return
    nearest = np.searchsorted(codes, values).clip(max=len(codes) - 1)
    labelled = np.array(codes)[nearest] == values
    used, places = np.unique(nearest[labelled], return_inverse=True)
    by_row = np.full(values.size, -1)
    by_row[labelled] = places
    texts = [_labelled(show_code(codes[i]), labels[codes[i]]) for i in used]
    builder.add(np.where(labelled, np.nan, values), texts, by_row)


def _as_typed(values: Array) -> Array:
    """Single precision turns 9999.99 into 9999.990234375, which would match no code."""
    broken = values % 1 > 0
    if broken.any() and (values[broken].astype(np.float32) == values[broken]).all():
        found, places = np.unique(values[broken].astype(np.float32), return_inverse=True)
        values[broken] = found.astype(str).astype(float)[places]
    return values


def _labelled(code: str, label: str) -> str:
    if not label.strip():
        return code
    as_cell = read_cell(label)
    if as_cell.label and label.startswith("[") and as_cell.number == read_cell(code).number:
        return label.strip()
    return f"[{code}] {label}"


def _text(value: object) -> str:
    if isinstance(value, str):  # first, since an identifier may have millions
        return " ".join(value.split())
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    return cell_text(float(value) if isinstance(value, Decimal) else value)
