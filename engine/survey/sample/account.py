"""What a reading shows of its work."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from engine.result import Array
from engine.survey.meanings.answers import Answers
from engine.surveyed import Step, steps_of


@dataclass(frozen=True, eq=False, kw_only=True)
class Account:
    name: str  # of the data
    roles: Mapping[str, str]  # role → the header that was used, or the sum that was done
    rows_used: int = 0
    dropped: Mapping[str, int] = field(default_factory=dict)  # reason → rows
    steps: tuple[Step, ...] = ()  # from the file's rows to the people who are counted; none for a table of moments
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()  # of codes that match no cell
    doubts: tuple[str, ...] = ()  # reasons to distrust the reading
    caveats: tuple[str, ...] = ()  # what a result must not be quoted without
    read_by: str = ""  # the name of the recipe
    by_codebook: bool = False
    as_recipe: str = ""  # a recipe's text, which would read the file in just this way

    @property
    def rows_dropped(self) -> int:
        return sum(self.dropped.values())


def account_of(answers: Answers, job: Array) -> dict[str, Any]:
    """The fields of an Account that a survey's answers give."""
    ledger, screening = answers.ledger, answers.screening
    left_at = np.resize(ledger.left_at, job.size)
    known_job = np.where(answers.has_sex, job, np.nan)
    names = ["In the file", *(f"Left out: {reason}" for reason in ledger.steps)]
    return {
        "roles": answers.roles,
        "rows_used": int(ledger.kept.sum()),
        "dropped": ledger.dropped,
        "steps": steps_of(names, left_at, answers.woman, known_job, answers.weight),
        **{kind: tuple(dict.fromkeys(getattr(screening, kind))) for kind in ("notes", "warnings", "doubts", "caveats")},
    }
