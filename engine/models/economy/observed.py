"""A survey's own values of the model's statistics and charted arrays, with small cells withheld."""

import math
from typing import Any

import numpy as np

from engine.models.economy.outcomes import describe
from engine.models.economy.types import MARRIED, PARENT, Coverage, Population, Tables
from engine.result import Array, Frozen

FEWEST_PEOPLE = 5
_NEED_JOBLESS = ("employment", "income", "match_share")
_NEED_COUPLES = ("family", "couple", "joint", "marri", "mothers", "single", "correlation")


def observe(tables: Tables, counts: Population) -> tuple[Frozen[float | None], Frozen[tuple[Any, ...]], int]:
    """The statistics, the arrays, and how many cells were withheld."""
    statistics, profiles = describe(tables.population, tables.pay_unit)
    behind, arrays, withheld = _people_behind(counts), {}, 0
    for name, values in profiles._asdict().items():
        if _is_covered(name, tables.coverage):
            withheld += int(((behind[name] > 0) & (behind[name] < FEWEST_PEOPLE)).sum())
            arrays[name] = np.where(behind[name] < FEWEST_PEOPLE, np.nan, values)
            if name.endswith("by_family") and not tables.coverage.children:
                arrays[name][:, MARRIED] = np.nan  # these couples include the parents
    in_small_cells = {
        "employment_mothers": behind["employment_by_family"][0, PARENT],
        "hours_mothers": behind["hours_by_family"][0, PARENT],
        "top_long_hours_men": behind["long_hours_by_job"][1, -1],
    }
    shown = {
        name: _plain(value)
        for name, value in statistics._asdict().items()
        if _is_covered(name, tables.coverage) and in_small_cells.get(name, math.inf) >= FEWEST_PEOPLE
    }
    known = {name: value for name, value in shown.items() if value is not None}
    return Frozen(known), Frozen({name: _plain(values) for name, values in arrays.items()}), withheld


def _is_covered(name: str, coverage: Coverage) -> bool:
    lacking = (() if coverage.jobless else _NEED_JOBLESS) + (() if coverage.couples else _NEED_COUPLES)
    return not any(word in name for word in lacking)


def _people_behind(counts: Population) -> dict[str, Array]:
    """For each cell of each array, the smallest group that it describes."""
    in_cell, by_job = counts.people.sum((1, 4)), counts.people.sum((1, 2, 4))
    workers = {"family": counts.people.sum((2, 3, 4)), "education": in_cell.sum(2), "job": by_job}
    everybody = {
        "family": workers["family"] + counts.jobless.sum(2),
        "education": in_cell.sum(2) + counts.jobless.sum(1),
    }
    return {
        "match_shares": in_cell,
        "match_share_difference": in_cell.min(0),
        "couple_shares": counts.couples,
        "joint_hours_shares": counts.joint_hours,
        "hours_distribution": counts.people.sum((1, 2, 3)),
        "gap_by_education": workers["education"].min(0),
        "women_share_by_job": by_job.min(0),
        **{f"employment_by_{by}": own for by, own in everybody.items()},
        **{f"{what}_by_{by}": own for by, own in workers.items() for what in ("pay", "income", "hours", "long_hours")},
    }


def _plain(values: Any) -> Any:
    if np.ndim(values):
        return tuple(map(_plain, values))
    return float(f"{values:.6g}") if math.isfinite(values) else None
