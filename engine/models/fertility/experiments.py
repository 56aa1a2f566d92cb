"""What a result is compared with."""

from engine.models.fertility.inputs import FIRST_YEAR
from engine.models.shared.shipped import tables
from engine.result import Labelled, Result

_DATA = tables("fertility")


def us_data(result: Result) -> dict[str, Labelled]:
    """The US figures that the paper prints: each 1965 level, and the later one that its printed change implies."""
    series = {}
    for name, row in _DATA.items():
        points = {FIRST_YEAR: row["level"]}
        if "change" in row:
            points[row["until"]] = row["level"] * (1 + row["change"] / 100)
        series[name] = Labelled(list(points.values()), year=points)
    return series
