"""The `economy` model fitted to a survey's people, with an account of what was done."""

from collections.abc import Callable, Collection
from functools import partial
from typing import Any

from engine.errors import InputError
from engine.model import Values
from engine.models.economy import cells
from engine.models.economy.estimation import minimise, refit
from engine.models.economy.method import METHOD
from engine.models.economy.observed import FEWEST_PEOPLE, observe
from engine.models.economy.own_figures import effects_of_balancing, own_figures
from engine.models.economy.parameters import WEEKS
from engine.models.economy.pins import PINS, unpinned
from engine.models.economy.types import Population, Tables
from engine.surveyed import Estimate, Observed, People

_EVERYBODY_MARRIES = 40.0  # as a taste for marriage
_THIN = 10  # people in a cell of gender, education and job
_MANY_THIN = 0.2  # of those cells, which is as many as one level of education has
_MOST_WITHIN_BANDS = 0.03  # of men's hours


def estimate(people: People, name: str, start: Values, hold: Collection[str], tick: Callable[[], None]) -> Estimate:
    rows = cells.place(people, name)
    tables, counts = cells.tabulate(rows)._replace(weeks=cells.week_means(rows)), cells.head_counts(rows)
    reasons = unpinned(tables)
    held = {parameter for names in reasons.values() for parameter in names}
    free = tuple(parameter for parameter in PINS if parameter not in held and parameter not in hold)
    if not free:
        raise InputError("No parameter is free. Choose at least one that the survey can pin.")
    fixed: dict[str, Any] = {"units": "own"} | ({} if tables.coverage.singles else {"taste": _EVERYBODY_MARRIES})
    fixed |= dict(zip(WEEKS, tables.weeks.ravel().tolist(), strict=True))
    best = minimise(METHOD, tables, {**start, **fixed}, free, tick=tick)
    balanced, arrays, withheld = observe(METHOD.described(tables), METHOD.outputs, tables, counts)
    statistics = own_figures(rows, balanced)
    assumed = METHOD.elasticities
    notes = (
        *rows.notes,
        *effects_of_balancing(statistics, balanced),
        *(f"Held, because {reason}: {', '.join(names)}." for reason, names in reasons.items()),
        f"Assumed: 1% more pay raises employment by {assumed.employment:g}% and hours by {assumed.hours:g}%.",
        f"Cells of fewer than {FEWEST_PEOPLE} people are left out of the scenario's tables"
        + (f": {withheld} here. The fit used them." if withheld else ". There were none."),
    )
    warnings = (
        _thin_cells(counts)
        + _wide_bands(tables)
        + ([] if best.settled else [("poor_fit", "The search stopped before it settled.")])
    )
    return Estimate(
        fixed | best.values,
        free,
        Observed(name, notes, statistics, arrays, tuple(parameter for parameter in PINS if parameter not in free)),
        {step.step: step.left for step in rows.steps},
        tuple(warnings),
        partial(cells.tabulate, rows),
        partial(refit, METHOD, {**start, **fixed, **best.values}, free),
        tuple(step._replace(step=f"Left out: {step.step}") for step in rows.steps),
    )


def _wide_bands(tables: Tables) -> list[tuple[str, str]]:
    women = tables.population.people[0].sum((0, 1, 2))
    fewer = 1 - (women @ tables.weeks[0]) / (women @ tables.weeks[1])
    if abs(fewer) <= _MOST_WITHIN_BANDS:
        return []
    text = (
        f"Within the model's five bands of hours, women work {abs(fewer):.0%} {'less' if fewer > 0 else 'more'} than "
        "men. The model takes a band as like work, so the pay gap that it leaves unexplained includes this."
    )
    return [("wide_bands", text)]


def _thin_cells(counts: Population) -> list[tuple[str, str]]:
    in_cell = counts.people.sum((1, 4))
    in_cell = in_cell[:, in_cell.sum((0, 2)) > 0]
    thin = int((in_cell < _THIN).sum())
    if thin < _MANY_THIN * in_cell.size:
        return []
    text = (
        f"{thin} of the {in_cell.size} cells of gender, education and job hold fewer than {_THIN} workers. "
        "The headline figures can still fit, but the charts' details and the smaller parameters are mostly noise."
    )
    return [("thin_cells", text)]
