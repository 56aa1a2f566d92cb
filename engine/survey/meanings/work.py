"""Who has a job, in a file that has no column to say so. Whoever has hours does; the doubt is about the rest."""

import numpy as np

from engine.result import Array
from engine.survey.meanings.answers import Answers
from engine.survey.meanings.suspects import FEWEST_TO_JUDGE
from engine.survey.options import BLANK_KINDS, Ambiguous
from engine.survey.tables.column import Mask

_COMMON = 0.05  # of people
_NOTICEABLE = 0.02


def jobs_by_hours(answers: Answers) -> Array:
    """1, 0, or NaN where it is not known."""
    hours, kept, notes = answers.hours.values, answers.kept, answers.screening.notes
    paid, zero, blank = answers.earnings.values > 0, hours == 0, ~(hours >= 0)
    silent = blank & ~(answers.earnings.values >= 0) & ~answers.hours.unreadable
    blank_is_jobless = _blank_is_jobless(answers, int((blank & ~paid & kept).sum()), int((zero & kept).sum()))
    job = (hours > 0).astype(float)
    job[(silent & (not blank_is_jobless)) | answers.hours.unreadable] = np.nan
    if blank_is_jobless and (count := (silent & kept).sum()):
        notes.append(f"{count:,} people with neither hours nor earnings count as without a job.")
    # Pay without hours is last year's if the hours are written as those of the jobless are, and the occupation too.
    idle = (job == 0) & ~paid & kept
    written = [answers.screening.columns[role].as_written() for role in answers.screening.roles_of("hours")]
    marks = np.nan_to_num(np.concatenate(written), nan=-np.inf)
    like_jobless = zero | (blank & blank_is_jobless & np.isin(marks, np.unique(marks[idle])))
    if len(occupations := answers.screening.roles_of("occupation")) == len(written):
        has_one = np.concatenate([_is_given(answers, role) for role in occupations])
        if idle.any() and has_one[idle].mean() < 0.1:
            like_jobless &= ~has_one
    job[paid & ~(hours > 0) & ~like_jobless] = 1
    if count := int((paid & like_jobless & kept).sum()):
        text = f"{count:,} people with pay but no hours count as without a job, and their pay as an earlier job's."
        if count > _NOTICEABLE * kept.sum():
            text += " If they are only away from work, employment is too low: give the role at_work its column."
        notes.append(text)
    return job


def _blank_is_jobless(answers: Answers, blanks: int, zeros: int) -> bool:
    if said := answers.screening.options.blank:
        return said == "jobless"
    if min(blanks, zeros) >= max(FEWEST_TO_JUDGE, _COMMON * answers.kept.sum()):
        raise Ambiguous(
            f"{zeros:,} people have 0 hours, and {blanks:,} others have no answer for hours and no pay. "
            "Say whether those others are jobless too, or unknown and to be left out.",
            "blank",
            BLANK_KINDS,
        )
    return blanks > zeros


def _is_given(answers: Answers, role: str) -> Mask:
    return ~answers.screening.absent(role) & ~(answers.screening.columns[role].as_written() <= 0)
