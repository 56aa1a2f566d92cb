"""Survey rows as the workers and couples that the moments are taken over."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.errors import InputError
from engine.result import Array
from engine.survey.meanings.answers import Answers
from engine.survey.tables.column import Indices, Mask, count_rows


class People(NamedTuple):
    woman: Mask
    hours: Array
    earnings: Array
    skill: Array
    occupation: Indices  # −1 if unknown
    weight: Array
    unit: Indices  # what is resampled whole: a person, or a couple


@dataclass(frozen=True, eq=False)
class Survey:
    workers: People  # those with positive hours and earnings
    wives: People  # working or not, each beside her husband
    husbands: People
    units: int


def survey_of(answers: Answers) -> Survey:
    """Drops from the ledger the rows that count towards no moment."""
    ledger, notes, count = answers.ledger, answers.screening.notes, answers.woman.size
    hours = np.where(answers.hours.values < 0, np.nan, answers.hours.values)
    skill = answers.education.values if answers.education else np.full(count, np.nan)
    occupation = answers.occupations.index if answers.occupations else np.full(count, -1)
    row, working = np.arange(count) % ledger.kept.size, answers.working()
    whole = ledger.kept[row[answers.wife]] & ledger.kept[row[answers.husband]]
    wife, husband = answers.wife[whole], answers.husband[whole]
    unit = row.copy()
    unit[husband] = wife
    informative = np.isfinite(hours[wife] + hours[husband]) | np.isfinite(skill[wife] + skill[husband])
    wife, husband = wife[informative], husband[informative]
    married = np.zeros(count, dtype=bool)
    married[wife] = married[husband] = True
    if answers.of_couples:
        ledger.drop(~np.logical_or(*np.split(married | working, 2)), "no working spouse, and nothing known of both")
        wives, husbands = (ledger.kept & ~working.reshape(2, -1)).sum(1)
        idle = f"{wives:,} wives and {husbands:,} husbands" if wives or husbands else ""
    else:
        ledger.require_positive("hours", answers.hours, unless=married)
        ledger.require_positive("earnings", answers.earnings, unless=married)
        idle = f"{(married & ~working).sum():,} spouses" if (married & ~working).any() else ""
        if "skill" in answers.roles and not (answers.links and answers.links.role):
            notes.append("Education is not used: it gives spouses' sorting only with a column that identifies couples.")
    if idle:
        notes.append(f"{idle} lack positive hours or earnings, and count only in spouses' correlations.")
    working &= ledger.kept[row]
    require_both_sexes(answers, working)
    # Number the units afresh, so that dropped rows leave no trace in the bootstrap.
    used = np.zeros(count, dtype=bool)
    used[unit[working]] = used[unit[wife]] = True
    people = People(
        answers.woman, hours, answers.earnings.values, skill, occupation, answers.weight, used.cumsum()[unit] - 1
    )
    workers, wives, husbands = (People._make(field[which] for field in people) for which in (working, wife, husband))
    return Survey(workers, wives, husbands, int(used.sum()))


def require_both_sexes(answers: Answers, working: Mask) -> None:
    for sex, present in (("woman", answers.woman), ("man", ~answers.woman)):
        if not (present & working).any():
            dropped = "".join(f" Dropped {count_rows(n)}: {reason}." for reason, n in answers.ledger.dropped.items())
            raise InputError(
                " ".join([f"No {sex} has positive hours and earnings.{dropped}", *answers.screening.notes])
            )
