"""A chart's numbers, or any table, as CSV."""

import csv
import io
import math
from collections.abc import Iterable

from dashboard.charts.spec import Drawing
from dashboard.charts.table import Cell, tabulate
from dashboard.export.captions import Caption

_FORMULA_STARTS = ("=", "+", "-", "@")


def chart_csv(drawing: Drawing, caption: Caption) -> bytes:
    """One plain table: the title and settings are columns, since comment lines trip most readers."""
    table, measure = tabulate(drawing)
    context = {
        "chart": caption.title,
        "measure": measure,
        "model": caption.scenario.model,
        "scenario": caption.scenario_name,
        "baseline": caption.baseline_name,
        "changes": caption.changes,
    } | ({"bands": caption.bands} if caption.bands else {})
    return table_csv([*table.header, *context], ([*row, *context.values()] for row in table.rows))


def table_csv(header: Iterable[str], rows: Iterable[Iterable[Cell]]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(map(_cell, header))
    writer.writerows(map(_cell, row) for row in rows)
    return text.getvalue().encode("utf-8-sig")  # the mark tells spreadsheets that the Greek is UTF-8


def _cell(value: Cell) -> Cell:
    if isinstance(value, str):
        # A spreadsheet would run it as a formula.
        return "'" + value if value.lstrip().startswith(_FORMULA_STARTS) else value
    return "" if math.isnan(value) else value
