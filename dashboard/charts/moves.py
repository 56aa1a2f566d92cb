"""What moved in a heatmap since the baseline. assets/js/charts/moves.js marks the page's cells by the same rule."""

from typing import NamedTuple

import numpy as np

from dashboard.charts.geometry import floats
from dashboard.charts.scales import Limits
from dashboard.charts.spec import Heatmap
from engine.declarations import show_number
from engine.result import Array

_LEAST_FULL_MOVE = 0.04  # of the colour scale. Below it no triangle fills its cell, so a slight change looks slight
_LEAST_SHOWN = 0.1  # of the move that fills a cell
_TRIANGLE = np.array([(-0.24, -0.3), (0.24, -0.3), (0, 0.3)])  # at its largest, in cells


class Moves(NamedTuple):
    """Triangles as (corner, x or y), each with an area in proportion to its cell's change."""

    rose: list[Array]
    fell: list[Array]
    key: str


def moves_of(heatmap: Heatmap, limits: Limits) -> Moves:
    changes = np.nan_to_num(floats(heatmap.values) - floats(heatmap.before))
    most = float(np.abs(changes).max())
    shares = changes / max(_LEAST_FULL_MOVE * (limits[1] - limits[0]), most)
    rose, fell = (
        [(x, y) + sign * np.sqrt(abs(shares[y, x])) * _TRIANGLE for y, x in np.argwhere(sign * shares >= _LEAST_SHOWN)]
        for sign in (1, -1)
    )
    if not rose and not fell:
        return Moves([], [], "Hardly any cell moved")
    scale, unit = (100, " pts") if heatmap.value_axis.is_percent else (1, "")
    size = show_number(float(f"{scale * most:.2g}"), ",.12g")  # two digits, and no exponent for thousands
    return Moves(rose, fell, f"▲ rose, ▽ fell, by up to {size}{unit}")
