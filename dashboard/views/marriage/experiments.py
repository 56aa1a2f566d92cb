"""Charts of the paper's experiments, run around the current sliders."""

from collections.abc import Callable, Mapping, Sequence

from dashboard.charts.spec import Axis, Bars, Chart, Colour, Curves, Series
from dashboard.views.spec import ChartTab
from engine.result import Result
from engine.scenarios.solving import experiment

_OUTCOMES = {
    "wage_gap": "Wage gap",
    "income_variance": "Total",
    "within_variance": "Within",
    "between_variance": "Between",
}
_MECHANISMS = {
    "marriage_sorting": "Marriage sorting",
    "job_sorting": "Job sorting",
    "hours_gap": "Hours gap",
    "job_sorting_gap": "Job sorting gap",
}
_ROWS: Mapping[str, tuple[str, Colour]] = {
    "production": ("Production", "sky"),
    "home": ("Home", "green"),
    "psi": ("Discrimination", "gold"),
    "tastes": ("Tastes", "grey"),
    "skills": ("Skills", "purple"),
    "theta": ("Women's weight, θ", "green"),
    "rho": ("Substitution, ρ", "purple"),
    "home_tfp": ("Value of home", "grey"),
    "marriage": ("Marriage sorting", "purple"),
    "jobs": ("Job sorting", "green"),
}
_INEQUALITY = "The wage gap; then wage variance within and between couples"
_MISMATCH = Axis("Wife's skill less husband's (types)", ".0f")
_SINCE = Axis("Change", ".0%", (-0.4, 0.6))


def _totals(category: str, labels: Mapping[str, str], horizontal: bool = False) -> Callable[[Result], Bars]:
    def draw(result: Result) -> Bars:
        total = experiment(result, "since_1990s")["total"]
        changes = [float(total.sel(statistic=name).values) for name in labels]
        return Bars(category, _SINCE, list(labels.values()), [Series("Change", changes)], horizontal=horizontal)

    return draw


def _by_outcome(name: str, array: str, axis: Axis) -> Callable[[Result], Bars]:
    """One set of bars for each row of an experiment's (row, statistic) array."""

    def draw(result: Result) -> Bars:
        table = experiment(result, name)[array]
        rows: Sequence[str] = table.coords[table.dims[0]]
        series = [Series(_ROWS[row][0], values, _ROWS[row][1]) for row, values in zip(rows, table.values, strict=True)]
        return Bars(_INEQUALITY, axis, [_OUTCOMES[key] for key in table.coords["statistic"]], series)

    return draw


def _hours_by_mismatch(result: Result) -> Curves:
    hours = experiment(result, "by_skill_difference")["hours_correlation"]
    axis = Axis("Correlation of hours", ".2f", (-0.2, 0.5))
    return Curves(_MISMATCH, axis, hours.coords["difference"], [Series("Correlation", hours.values)])


def _jobs_by_mismatch(result: Result) -> Curves:
    sorting = experiment(result, "by_skill_difference")["job_sorting"]
    women, men = sorting.values
    series = [Series("Wives", women, "women"), Series("Husbands", men, "men")]
    return Curves(_MISMATCH, Axis("Skill–job correlation", ".2f", (0, 1)), sorting.coords["difference"], series)


SINCE_1990S = ChartTab(
    "since_1990s",
    "Since the 1990s",
    [
        Chart(
            "change_in_inequality", "How inequality changed",
            "A bar below zero shows a measure that has fallen, when all parameters move at once.",
            _totals(_INEQUALITY, _OUTCOMES), wide=True,
        ),
        Chart(
            "change_in_sorting", "How sorting and hours changed",
            "Right of zero, a measure has risen. The size of marriage sorting's change rests on unpublished skills.",
            _totals("Measure", _MECHANISMS, horizontal=True), wide=True,
        ),
        Chart(
            "change_by_group", "One group of parameters at a time",
            "Each bar moves one group from 1990–96, so bars need not add up (Figure 9). Skills are our own fit.",
            _by_outcome("since_1990s", "by_group", _SINCE), wide=True, compare=False,
        ),
        Chart(
            "change_at_home", "One home parameter at a time",
            "Each bar moves one parameter of the home from 1990–96, as in the paper's Figure 13.",
            _by_outcome("since_1990s", "by_home_parameter", _SINCE), wide=True, compare=False,
        ),
    ],
    intro="From the paper's estimates for 1990–96 to your sliders. At the 1990–96 preset, nothing has changed.",
    slow=True,
)  # fmt: skip

SORTING = ChartTab(
    "sorting",
    "What sorting does",
    [
        Chart(
            "sorting_effects", "What the change in sorting did",
            "Above zero, a measure is higher than it would be with that market's sorting as in 1990–96.",
            _by_outcome("past_sorting", "inequality", Axis("Change", ".1%", (-0.04, 0.04))),
            wide=True, compare=False,
        ),
        Chart(
            "sorting_elasticities", "Inequality's elasticity to sorting",
            "Each bar is the % change in a measure for 1% more sorting, as in the paper's Table 4.",
            _by_outcome("past_sorting", "elasticity", Axis("Elasticity", ".2f", (-0.4, 0.4))),
            wide=True, compare=False,
        ),
        Chart(
            "hours_by_mismatch", "Spouses' hours, by how alike they are",
            "A peak at 0 means that equally skilled spouses' hours move together most (the paper's Figure 6).",
            _hours_by_mismatch, wide=True,
        ),
        Chart(
            "jobs_by_mismatch", "Job sorting, by how alike spouses are",
            "The higher a line, the more closely jobs follow skill. In the paper, both lines peak at 0.",
            _jobs_by_mismatch, wide=True,
        ),
    ],
    intro=(
        "Marriage sorting goes back to 1990–96 through the noise in the choice of spouse; its bars are missing where "
        "that cannot be done. For job sorting, each effective skill gets the job that it had then; those "
        "bars are far from the paper's, so do not rely on them."
    ),
    slow=True,
)  # fmt: skip
