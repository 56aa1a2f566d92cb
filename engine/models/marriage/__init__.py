"""Sorting in marriage and at work (Calvo, Lindenlaub and Reynoso). Equations: docs/models/marriage.md."""

from engine.model import Model
from engine.models.marriage import experiments, outcomes
from engine.models.marriage.breakdowns import breakdowns
from engine.models.marriage.inputs import CHOICES, MarriageInputs
from engine.models.marriage.parameters import Parameters
from engine.models.marriage.statistics import STATISTICS
from engine.models.shared.compiled import Compiled
from engine.models.shared.incomes import of_people_and_wages

MODEL = Model(
    name="marriage",
    parameters=Parameters,
    headline=("rho", "theta", "psi"),
    statistics=STATISTICS,
    solve=Compiled(MarriageInputs, outcomes.solve, outcomes.marriage_axes, choices=CHOICES),
    experiments={
        "incomes": of_people_and_wages,
        "since_1990s": experiments.since_1990s,
        "past_sorting": experiments.past_sorting,
        "by_skill_difference": experiments.by_skill_difference,
        "breakdowns": breakdowns,
        "other_skills": experiments.other_skills,
    },
    added={"skills": "2010-16", "full_time": "from_60"},
)
