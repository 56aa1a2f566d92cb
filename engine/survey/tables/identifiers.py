"""Columns that number people and households. Nearly every cell differs, so none is read one at a time."""

from collections.abc import Sequence

import numpy as np

from engine.result import Array
from engine.survey.tables.cells import MISSING
from engine.survey.tables.column import Column, Indices

_NUMBER = r"-?[0-9]{1,15}(?:\.0*)?"


def identities(*columns: Column) -> list[Array]:
    """For each column, numbers that are equal where the cells are, in one column or two; NaN where there is none."""
    import pandas  # slow to import

    texts = pandas.Series([text for column in columns for text in column.texts], dtype="string").str.strip()
    texts = texts.str.replace(r"^\[(-?[0-9]+)\] .*", r"\1", regex=True)  # a labelled number
    numeric = texts.str.fullmatch(_NUMBER).to_numpy(bool)
    by_text = texts.factorize()[0] + 0.5  # which no whole number equals
    by_text[numeric] = texts[numeric].astype(float)
    by_text[texts.str.lower().isin(MISSING).to_numpy(bool)] = np.nan
    parts = np.split(by_text, np.cumsum([len(column.texts) for column in columns])[:-1])
    found = [
        np.where(column.places > 0, part[column.places], column.plain)
        for column, part in zip(columns, parts, strict=True)
    ]
    return [np.where(values < 0, np.nan, values) for values in found]


def numbered(parts: Sequence[Array]) -> Indices:
    """From 0, one number for each combination of the parts; −1 where any is missing."""
    import pandas

    found = np.zeros(parts[0].size, dtype=np.intp)
    for place, part in enumerate(parts):
        codes, distinct = pandas.factorize(part)
        found = np.where((found < 0) | (codes < 0), -1, found * distinct.size + codes)
        if place:
            found[found >= 0] = pandas.factorize(found[found >= 0])[0]
    return found


def rows_among(keys: Indices, wanted: Indices) -> Indices:
    """For each of `wanted`, the row of `keys` that has its number, or −1. Both are as `numbered` gives them."""
    row = np.full(max(keys.max(), wanted.max()) + 2, -1)
    row[keys[keys >= 0]] = np.flatnonzero(keys >= 0)
    return row[wanted]
