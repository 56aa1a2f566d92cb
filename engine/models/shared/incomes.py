"""Pay per person by group, counting those without a job, for models whose results do not hold it."""

import numpy as np

from engine.model import GENDERS
from engine.result import Labelled, Result


def of_labour_market(result: Result) -> dict[str, Labelled]:
    matches = result.arrays["matches"]
    earned, skills = (matches.values * result.arrays["earnings"].values).sum(-1), matches.coords["skill"]
    return {"income_by_skill": Labelled(earned * 2 * len(skills), gender=GENDERS, skill=skills)}  # skills are even


def of_people_and_wages(result: Result) -> dict[str, Labelled]:
    """From `people` (gender, status, skill, hours) and `wages` (gender, skill, hours), which lacks no job."""
    people = result.arrays["people"]
    earned = people.values[..., 1:] * np.nan_to_num(result.arrays["wages"].values)[:, None]
    with np.errstate(invalid="ignore"):
        by_skill, by_family = (earned.sum((axis, 3)) / people.values.sum((axis, 3)) for axis in (1, 2))
    return {
        "income_by_skill": Labelled(by_skill, gender=GENDERS, skill=people.coords["skill"]),
        "income_by_family": Labelled(by_family, gender=GENDERS, family=people.coords["status"]),
    }
