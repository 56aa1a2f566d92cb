"""A survey's figures as anyone would work them out from its rows, beside those of the tables that the model fits."""

from collections.abc import Mapping

import numpy as np

from engine.models.economy import cells
from engine.models.economy.method import described
from engine.models.economy.outputs import STATISTICS
from engine.models.economy.pins import FITTED
from engine.result import Frozen

Figures = Mapping[str, float | None]
_NOTICEABLE = 0.002  # relative to the figure where that is above 1


def own_figures(rows: cells.Rows, shown: Figures) -> Frozen[float | None]:
    """Of the statistics that are `shown`: without balancing the sexes, and with hours as given, not in bands."""
    found = described(cells.as_surveyed(rows))
    if "hours_mothers" in shown:
        kinds = np.array([family.married and family.young_child for family in rows.families])
        mothers = kinds[rows.family] & (rows.gender == 0) & (rows.hours > 0)
        found["hours_mothers"] = np.average(rows.hours[mothers], weights=rows.weight[mothers])
    if "hours_correlation" in shown:
        hours, weight = rows.hours[[rows.wives, rows.husbands]], rows.weight[rows.wives] + rows.weight[rows.husbands]
        covariance = np.cov(hours, aweights=weight)
        found["hours_correlation"] = covariance[0, 1] / np.sqrt(covariance[0, 0] * covariance[1, 1])
    return Frozen({name: float(f"{found[name]:.6g}") for name in shown})


def effects_of_balancing(own: Figures, balanced: Figures) -> list[str]:
    moved = [
        f"{STATISTICS[name].label} from {STATISTICS[name].show(before)} to {STATISTICS[name].show(after)}"
        for name in FITTED
        if (before := own.get(name)) is not None
        and (after := balanced.get(name)) is not None
        and abs(after - before) > _NOTICEABLE * max(1, abs(before))
    ]
    if not moved:
        return []
    return [
        "The model has as many women as men, and spouses of equal weight. Balancing the survey so moves these figures, "
        f"and the fit aims at the second of each: {'; '.join(moved)}."
    ]
