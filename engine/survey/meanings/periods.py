"""Pay whose period differs from row to row, and pay from several years."""

import numpy as np

from engine.errors import quoted
from engine.result import Array
from engine.survey.meanings.categories import categories_of
from engine.survey.meanings.screening import Screening
from engine.survey.meanings.suspects import FEWEST_TO_JUDGE
from engine.survey.options import Ambiguous, some
from engine.survey.tables.cells import read_cell
from engine.survey.tables.column import Indices, Mask
from engine.survey.tables.identifiers import identities, numbered
from engine.survey.tables.vocabulary import PAY_PERIODS, period_named

_ROLE = "pay_period"
_UNLIKE = 2.5  # times; typical pay differs less than this between those who are only paid more or less often
_INFLATED = 1.25  # times


def to_one_period(screening: Screening, pay: Array, weekly_hours: Array, in_use: Mask) -> None:
    """Makes `pay` a week's, unless the column only tells how often pay of one period is handed over."""
    column, paid = screening.columns[_ROLE], in_use & (pay > 0)
    found = categories_of(column, screening.absent(_ROLE) | ~paid)
    names, header = found.names(), quoted(column.header)
    periods = [period_named(read_cell(name).label or name) for name in names]
    known, decoded = found.index >= 0, bool(column.order) and set(column.order) <= PAY_PERIODS.keys()
    if len(names) < 2 and not (decoded and periods == ["hour"]):
        return
    as_given = _spread(pay[known], found.index[known])
    if not all(periods):
        if as_given > _UNLIKE or (sum(map(bool, periods)) > 1 and as_given > np.sqrt(_UNLIKE)):
            raise Ambiguous(
                f"Pay differs {as_given:,.0f}-fold between the values under {header}, so it seems to cover different "
                f"periods: {some(names, 12)}. Say what each means: {', '.join(PAY_PERIODS)}.",
                "means",
                names,
                _ROLE,
            )
        screening.notes.append(f"The values under {header} do not seem to be periods of pay, which is left as it is.")
        return
    weeks = np.array([*(PAY_PERIODS[period] for period in periods), np.nan])[found.index]
    hourly = found.rows_of([period == "hour" for period in periods])
    weekly = np.where(hourly, pay * np.where(weekly_hours > 0, weekly_hours, np.nan), pay / np.where(hourly, 1, weeks))
    if not decoded and as_given <= _spread(weekly[weekly > 0], found.index[weekly > 0]):
        screening.notes.append(f"Pay does not differ as the periods under {header} do, so it is left as it is.")
        return
    pay[paid] = weekly[paid]
    screening.notes.append(f"Pay is for the period under {header} ({some(names, 8)}), and is turned into a week's.")
    if (paid & ~known).any():
        screening.notes.append(f"Pay with no period is taken as missing: {column.example(paid & ~known)}.")


def check_years(screening: Screening, pay: Array, in_use: Mask) -> None:
    column, paid = screening.columns["year"], in_use & (pay > 0)
    year = numbered([identities(column)[0][paid]])
    if (count := year.max(initial=0) + 1) > 1:
        text = f"The {count:,} values under {quoted(column.header)} are pooled, and pay is not adjusted for prices."
        if (spread := _spread(pay[paid][year >= 0], year[year >= 0], FEWEST_TO_JUDGE)) > _INFLATED:
            advice = "Keep one year, or put pay in one year's prices."
            screening.doubts.append(f"{text} Typical pay differs by {spread - 1:.0%} between them. {advice}")
        else:
            screening.notes.append(text)


def _spread(pay: Array, group: Indices, fewest: int = 1) -> float:
    """The highest group's geometric mean over the lowest's. Stray groups do not count."""
    sizes = np.bincount(group)
    common = sizes >= max(fewest, 1, 0.002 * group.size)
    means = np.bincount(group, np.log(pay))[common] / sizes[common]
    return float(np.exp(np.ptp(means))) if means.size else 1.0
