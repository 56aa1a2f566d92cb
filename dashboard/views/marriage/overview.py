"""The first screen of the `marriage` model: marriages and hours, then jobs and pay."""

import numpy as np

from dashboard.charts.spec import Axis, Bars, Chart, Curves, Heatmap, Series, numbered
from dashboard.views.shared.home_production import joint_hours_chart
from dashboard.views.spec import ChartTab
from engine.result import Array, Result

_WIFE, _HUSBAND = "Wife's skill", "Husband's skill"


def _by_gender(values: Array) -> list[Series]:
    return [Series("Women", values[0], "women"), Series("Men", values[1], "men")]


def _marriages(result: Result) -> Heatmap:
    couples, (women, men) = result.arrays["couples"].values, result.arrays["singles"].values
    households = np.block([[np.nan, women], [men[:, None], couples.T]])
    labels = ["–", *numbered(range(len(women)))]
    axis = Axis("Share of households", ".1%")
    return Heatmap(
        f"{_WIFE} (– none)", f"{_HUSBAND} (– none)", axis, labels, labels, households / np.nansum(households)
    )


def _marriage_pattern(result: Result) -> Heatmap:
    couples = result.arrays["couples"].values
    by_chance = np.outer(couples.sum(1), couples.sum(0)) / couples.sum()
    skills, axis = numbered(range(len(couples))), Axis("Couples beyond chance", ".0%", (-1, 1))
    return Heatmap(_WIFE, _HUSBAND, axis, skills, skills, (couples / by_chance - 1).T, "difference")


def _hours_by_status(result: Result) -> Bars:
    people = result.arrays["people"]
    by_hours = people.values.sum(2)
    mean = by_hours @ people.coords["hours"] / by_hours.sum(-1)
    return Bars(
        "Marital status", Axis("Share of time at work", ".0%", (0, 0.7)), ["Married", "Single"], _by_gender(mean)
    )


def _employed(result: Result) -> Array:
    """(gender, skill, hours)."""
    return result.arrays["people"].values.sum(1)[..., 1:]


def _mean_job(result: Result, weights: Array) -> Curves:
    mean = (weights * result.arrays["jobs"].values).sum(-1) / weights.sum(-1)
    skills = np.arange(1.0, mean.shape[1] + 1)
    return Curves(
        Axis("Skill (1 = lowest)", ".0f"), Axis("Mean job (1 = best)", ".2f", (0, 1)), skills, _by_gender(mean)
    )


def _job_by_skill(result: Result) -> Curves:
    return _mean_job(result, _employed(result))


def _job_at_equal_hours(result: Result) -> Curves:
    return _mean_job(result, _employed(result).sum(0))


def _wage_schedule(result: Result) -> Curves:
    wages = result.arrays["wages"]
    effort, first = np.unique(np.outer(wages.coords["skill"], wages.coords["hours"]).round(9), return_index=True)
    series = _by_gender(wages.values.reshape(2, -1)[:, first])
    return Curves(Axis("Skill × hours", ".2f"), Axis("Wage (euros)", ".0f", (0, 45)), effort, series)


def _inequality(result: Result) -> Bars:
    variances = np.array([result.statistics[f"{part}_variance"] for part in ("within", "between")], dtype=float)
    axis = Axis("Variance (euros squared)", ".0f", (0, 110))
    return Bars("Couples", axis, ["Within", "Between"], [Series("Variance", variances)])


TAB = ChartTab(
    "overview",
    "Overview",
    [
        Chart("marriages", "Who marries whom", "Singles lie along the left and bottom.", _marriages),
        Chart(
            "marriage_pattern",
            "Marriages against chance",
            "High on the rising diagonal: like with like.",
            _marriage_pattern,
        ),
        joint_hours_chart("% of time"),
        Chart("hours_by_status", "Hours by marital status", "Means, counting those with no job.", _hours_by_status),
        Chart("job_by_skill", "Job by skill", "The higher line gets the better jobs.", _job_by_skill),
        Chart(
            "job_at_equal_hours",
            "Job by skill, equal hours",
            "With hours alike, only ψ parts the lines.",
            _job_at_equal_hours,
        ),
        Chart("wages", "Wage schedule", "What the same skill and hours pay each.", _wage_schedule),
        Chart("inequality", "Household inequality", "Of spouses' wages. The bars add up.", _inequality),
    ],
)
