"""A drawing's numbers as rows."""

import math
from typing import NamedTuple

from dashboard.charts.geometry import floats
from dashboard.charts.spec import Bars, Curves, Drawing, Heatmap, Series, Surface
from dashboard.charts.style import series_label
from engine.declarations import show_number

Cell = str | float


class Table(NamedTuple):
    header: list[str]
    rows: list[list[Cell]]
    formats: list[str]  # per column, for its numbers

    def as_text(self) -> list[list[str]]:
        return [
            [
                cell if isinstance(cell, str) else show_number(cell, spec)
                for cell, spec in zip(row, self.formats, strict=True)
            ]
            for row in self.rows
        ]


def tabulate(drawing: Drawing) -> tuple[Table, str]:
    """The table, and what its values measure."""
    if isinstance(drawing, Curves):
        return _curves(drawing), drawing.y_axis.label
    if isinstance(drawing, Bars):
        named = [pair for series in drawing.series for pair in _with_band(series, "range")]
        columns = [floats(values).tolist() for _, values in named]
        rows = [[name.replace("\n", " "), *row] for name, *row in zip(drawing.categories, *columns, strict=True)]
        header = [drawing.category_label or "Category", *(label for label, _ in named)]
        return Table(header, rows, [drawing.value_axis.format] * len(header)), drawing.value_axis.label
    return _cells(drawing), drawing.value_axis.label


def _curves(curves: Curves) -> Table:
    columns: list[tuple[str, dict[tuple[float, int], float]]] = []
    for series in curves.series:
        x = _numbered_repeats(floats(curves.x if series.x is None else series.x).tolist())
        columns += [(label, dict(zip(x, floats(y).tolist(), strict=True))) for label, y in _with_band(series, "band")]
    positions = sorted({x for _, column in columns for x in column if not math.isnan(x[0])})
    names: dict[float, Cell] = {rank: name.replace("\n", " ") for rank, name in enumerate(curves.x_axis.names, 1)}
    rows: list[list[Cell]] = [[names.get(x[0], x[0]), *(column.get(x, "") for _, column in columns)] for x in positions]
    header = [curves.x_axis.label, *(label for label, _ in columns)]
    return Table(header, rows, [curves.x_axis.format] + [curves.y_axis.format] * len(columns))


def _with_band(series: Series, word: str) -> list[tuple[str, object]]:
    name = series_label(series)
    return [(name, series.y), *zip((f"{name}, {word} from", f"{name}, {word} to"), series.band or (), strict=False)]


def _numbered_repeats(values: list[float]) -> list[tuple[float, int]]:
    """A curve may pass the same x twice; each pass keeps its own row."""
    seen: dict[float, int] = {}
    numbered = []
    for value in values:
        seen[value] = seen.get(value, 0) + 1
        numbered.append((value, seen[value]))
    return numbered


def _cells(drawing: Heatmap | Surface) -> Table:
    if isinstance(drawing, Heatmap):
        header, formats = [drawing.x_label, drawing.y_label], ["", ""]
        xs, ys = list[Cell](drawing.columns), list[Cell](drawing.rows)
    else:
        header, formats = [drawing.x_axis.label, drawing.y_axis.label], [drawing.x_axis.format, drawing.y_axis.format]
        xs, ys = floats(drawing.x).tolist(), floats(drawing.y).tolist()
    layers = [(drawing.value_axis.label, floats(drawing.values).tolist())]
    if isinstance(drawing, Heatmap) and drawing.before is not None:
        layers.append((f"{drawing.value_axis.label} (baseline)", floats(drawing.before).tolist()))
    rows = [[x, y, *(values[j][i] for _, values in layers)] for i, x in enumerate(xs) for j, y in enumerate(ys)]
    return Table([*header, *(label for label, _ in layers)], rows, formats + [drawing.value_axis.format] * len(layers))
