"""The first screen of the `marriage` model: marriages and hours, then jobs and pay."""

from functools import partial

import numpy as np

from dashboard.charts.spec import Axis, Bars, Chart, Curves, Heatmap, Series, numbered
from dashboard.views.shared.home_production import joint_hours_chart
from dashboard.views.spec import ChartTab
from engine.result import Array, Result

_WIFE, _HUSBAND = "Wife's skill", "Husband's skill"


def _by_gender(values: Array) -> list[Series]:
    return [Series("Women", values[0], "women"), Series("Men", values[1], "men")]


def _marriages(result: Result) -> Heatmap:
    households = result.arrays["households"].values
    labels, axis = ["–", *numbered(range(1, len(households)))], Axis("Share of households", ".1%")
    return Heatmap(f"{_WIFE} (– none)", f"{_HUSBAND} (– none)", axis, labels, labels, households.T)


def _marriage_pattern(result: Result) -> Heatmap:
    excess = result.arrays["couples_beyond_chance"].values
    skills, axis = numbered(range(len(excess))), Axis("Couples beyond chance", ".0%", (-1, 1))
    return Heatmap(_WIFE, _HUSBAND, axis, skills, skills, excess.T, "difference")


def _hours_by_status(result: Result) -> Bars:
    series = _by_gender(result.arrays["mean_hours"].values)
    return Bars("Marital status", Axis("Share of time at work", ".0%", (0, 0.7)), ["Married", "Single"], series)


def _mean_job(name: str, result: Result) -> Curves:
    mean = result.arrays[name].values
    skills, axis = np.arange(1.0, mean.shape[1] + 1), Axis("Mean job (1 = best)", ".2f", (0, 1))
    return Curves(Axis("Skill (1 = lowest)", ".0f"), axis, skills, _by_gender(mean))


def _wage_schedule(result: Result) -> Curves:
    wages, axis = result.arrays["wage_schedule"], Axis("Wage (euros)", ".0f", (0, 45))
    return Curves(Axis("Skill × hours", ".2f"), axis, wages.coords["skill_times_hours"], _by_gender(wages.values))


def _inequality(result: Result) -> Bars:
    variances = np.array([result.statistics[f"{part}_variance"] for part in ("within", "between")], dtype=float)
    axis = Axis("Variance (euros²)", ".0f", (0, 110))
    return Bars("Couples", axis, ["Within", "Between"], [Series("Variance", variances)])


TAB = ChartTab(
    "overview",
    "Overview",
    [
        Chart("marriages", "Who marries whom", "Singles lie along the left and bottom.", _marriages),
        Chart(
            "marriage_pattern",
            "Marriages against chance",
            "Green pairs marry more than by chance.",
            _marriage_pattern,
        ),
        joint_hours_chart("% of time"),
        Chart("hours_by_status", "Hours by marital status", "Each bar counts the jobless as zero.", _hours_by_status),
        Chart("job_by_skill", "Job by skill", "The higher line gets the better jobs.", partial(_mean_job, "mean_job")),
        Chart(
            "job_at_equal_hours",
            "Job by skill, equal hours",
            "Any gap left here is not due to hours.",
            partial(_mean_job, "mean_job_at_equal_hours"),
        ),
        Chart("wages", "Wage schedule", "The higher line gets more for like work.", _wage_schedule),
        Chart("inequality", "Household inequality", "The bars add up to all wage inequality.", _inequality),
    ],
)
