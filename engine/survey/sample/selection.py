"""Who is counted: by age, by a recipe's reasons, and by having an answer. Couples stay or go whole."""

import numpy as np

from engine.errors import InputError, quoted
from engine.result import Array
from engine.survey.meanings.ages import OLDEST_WORKER, YOUNGEST_WORKER, read_ages
from engine.survey.meanings.answers import Answers
from engine.survey.meanings.work import jobs_by_hours
from engine.survey.meanings.yes_or_no import read_yes_or_no
from engine.survey.tables.column import Mask
from engine.survey.tables.fields import LEAVE_OUT

PRIME_AGES = (25, 54)
_STRAYS = 0.01  # a smaller share of children and pensioners is no sign that the file was meant to have them


def ages_of(answers: Answers) -> Array | None:
    roles = answers.screening.roles_of("age")
    if not roles:
        if answers.screening.options.age_range:
            raise InputError("Ages to keep are given, but no column has the role age.")
        return None
    ages = np.concatenate([read_ages(answers.screening, role) for role in roles])
    return np.resize(ages, answers.woman.size)  # one spouse's age stands for both if the other's is not given


def select(answers: Answers, age: Array | None, of_jobless: bool) -> Array:
    """Drops those who are not counted. Returns 1 for each person with a job, 0 without, and NaN where it is unknown.

    With `of_jobless`, it is asked what blank rows mean, if that is unclear.
    """
    screening, columns = answers.screening, answers.screening.columns
    if age is not None:
        _by_age(answers, age)
    for role in (role for role in columns if role.startswith(LEAVE_OUT)):
        _with_spouses(answers, read_yes_or_no(screening, role) == 1, role.removeprefix(LEAVE_OUT))
    if of_jobless and answers.links:
        answers.drop(answers.links.unpaired, "in a couple, but not of one woman and one man")
    if "at_work" in columns:
        job = read_yes_or_no(screening, "at_work")
        if not (job[answers.kept] == 1).any():
            raise InputError(f"Nobody has a job, going by the codes under {quoted(columns['at_work'].header)}.")
        answers.hours.values[job == 0] = answers.earnings.values[job == 0] = 0
    else:
        job = jobs_by_hours(answers) if of_jobless else (answers.hours.values > 0).astype(float)
    if "self_employed" in columns:
        _without_self_employed(answers, job, (read_yes_or_no(screening, "self_employed") == 1) & (job == 1))
    answers.ledger.require_positive("weight", answers.weights)
    return job


def _employment(answers: Answers, job: Array, among: Mask) -> tuple[float, float]:
    """Women's and men's, among those whose weight and job are known."""
    weight = np.where(among & np.isfinite(job) & (answers.weight > 0), answers.weight, 0)
    with np.errstate(invalid="ignore"):
        men, women = np.bincount(answers.woman, weight * (job == 1), 2) / np.bincount(answers.woman, weight, 2)
    return float(women), float(men)


def _by_age(answers: Answers, age: Array) -> None:
    options, notes = answers.screening.options, answers.screening.notes
    others = answers.of_spouse(age, np.nan)
    shared = np.where(np.isnan(others), age, np.where(np.isnan(age), others, (age + others) / 2))
    known = shared[answers.kept & np.isfinite(shared)]
    beyond = (known < YOUNGEST_WORKER) | (known > OLDEST_WORKER)
    ages = options.age_range or (PRIME_AGES if not options.ages and beyond.sum() > _STRAYS * known.size else None)
    if ages is None:
        if known.size:
            notes.append(
                f"Everybody is counted, whatever their age. Ages run from {known.min():.0f} to {known.max():.0f}."
            )
        return
    low, high = ages
    if not ((known >= low) & (known <= high)).any():
        raise InputError(f"Nobody is aged {low} to {high}. Choose other ages, or check the column of age.")
    answers.drop((shared < low) | (shared > high), f"not aged {low} to {high}")
    answers.drop(np.isnan(shared), "age unknown")
    why = "" if options.ages else "The file has children or pensioners. "
    couples = ", and couples go by their mean age" if answers.wife.size else ""
    notes.append(f"{why}Only ages {low} to {high} are counted{couples}.")


def _with_spouses(answers: Answers, people: Mask, reason: str) -> None:
    spouses = answers.of_spouse(people, False) & answers.kept & ~people
    answers.drop(people | spouses, f"{reason}, or their spouse" if spouses.any() else reason)


def _without_self_employed(answers: Answers, job: Array, self_employed: Mask) -> None:
    before = answers.kept
    _with_spouses(answers, self_employed, "self-employed")
    if not (gone := before & ~answers.kept).any():
        return
    weight, coupled = np.nan_to_num(answers.weight).clip(0), answers.of_spouse(before, False)
    (women, men), (women_after, men_after) = (_employment(answers, job, among) for among in (before, answers.kept))
    couples, couples_after = (weight[among & coupled].sum() / weight[among].sum() for among in (before, answers.kept))
    answers.screening.caveats.append(
        f"The self-employed{' and their spouses' * coupled.any().item()} are left out, "
        f"{weight[gone].sum() / weight[before].sum():.0%} of people, since their income is not pay for their hours. "
        f"That takes employment from {women:.0%} to {women_after:.0%} for women, and from {men:.0%} to {men_after:.0%} "
        + (
            f"for men, and people in couples from {couples:.0%} to {couples_after:.0%}."
            if coupled.any()
            else "for men."
        )
    )
