"""The charts that `budget` adds to those of `economy`."""

from dataclasses import replace

from dashboard.charts.spec import Axis, Bars, Chart, Colour, Curves, Dash, Series
from dashboard.views.economy import charts as economy
from engine.models.budget.families import FAMILIES
from engine.models.budget.outputs import HUSBANDS_PAY
from engine.result import Result

_MEASURES = {
    "everybody with a job": "Weekly, all with a job",
    "full time": "Weekly, full time only",
    "for each hour": "By the hour",
    "for each person": "Per person, job or none",
}
# The married have one colour and singles another.
_HOUSEHOLDS: dict[str, tuple[str, Colour, Dash]] = {
    "single": ("Single, no child", "purple", "dashed"),
    "single parent": ("Single parent", "purple", "solid"),
    "married": ("Couple, no child", "main", "dotted"),
    "married parents": ("Married parents", "main", "dotdash"),
}
_MOTHERS: dict[str, tuple[str, Colour, Dash]] = {
    "married with a young child": ("Wife, child < 6", "main", "dotdash"),
    "married with an older child": ("Wife, child 6–17", "main", "dotted"),
    "single with a young child": ("Single, child < 6", "purple", "solid"),
    "single with an older child": ("Single, child 6–17", "purple", "dashed"),
}
_LOSSES: dict[str, Colour] = {"tax": "grey", "lost aid": "gold", "childcare": "sky"}
_EXAMPLE_PAY = 30_000.0
_HUSBAND = f"Any husband earns ${HUSBANDS_PAY:,.0f}."  # in the guides, which go with a chart into exports
_LOST = "Share of her pay lost"


def _gap_by_family(result: Result) -> Bars:
    axis = replace(economy.SHORTFALL, span=(-0.05, 0.45))  # at ψ = 1, single women with no child earn more than men
    return economy.family_bars(FAMILIES, axis, [Series("Gap", result.arrays["gap_by_family"].values)])


def _ratio_by_measure(result: Result) -> Bars:
    ratios = result.arrays["ratio_by_measure"]
    names = [_MEASURES[measure] for measure in ratios.coords["measure"]]
    axis = Axis("Women's pay for each $1 of men's", ".2f", (0, 1))
    return Bars("", axis, names, [Series("Model", ratios.values)], horizontal=True, labelled=True)


def _net_tax(result: Result) -> Curves:
    tax = result.arrays["net_tax"]
    return Curves(
        Axis("The family's pay, $ a year", ",.0f"),
        Axis("Tax less aid, $ a year", ",.0f", (-25_000, 50_000)),
        tax.coords["family_pay"],
        [
            Series(name, tax.sel(household=kind).values, colour, dash)
            for kind, (name, colour, dash) in _HOUSEHOLDS.items()
        ],
    )


def _pay_lost(result: Result) -> Curves:
    lost = result.arrays["pay_lost"]
    return Curves(
        Axis("Her pay, $ a year", ",.0f"),
        Axis(_LOST, ".0%", (-0.25, 1)),
        lost.coords["her_pay"],
        [Series(name, lost.sel(family=kind).values, colour, dash) for kind, (name, colour, dash) in _MOTHERS.items()],
    )


def _pay_lost_to(result: Result) -> Bars:
    lost = result.arrays["pay_lost_to"].sel(her_pay=_EXAMPLE_PAY)
    series = [Series(loss.capitalize(), lost.sel(loss=loss).values, colour) for loss, colour in _LOSSES.items()]
    return economy.family_bars(FAMILIES, Axis(_LOST, ".0%", (-0.2, 0.7)), series, stacked=True)


OVERVIEW = [
    *economy.MATCHING,
    economy.HOURS,
    economy.GAP_BY_EDUCATION,
    Chart("gap_by_family", "Pay gap by family", "Right of zero, women earn less than men.", _gap_by_family),
    economy.employment_by_family(FAMILIES),
]
PAY_AND_HOURS = [
    Chart(
        "ratio_by_measure",
        "Four ways to measure the gap",
        "The same people give four answers, and a bar that reaches 1 means equal pay. The numbers are the model's.",
        _ratio_by_measure,
        wide=True,
    ),
    economy.PAY_BY_EDUCATION,
    economy.PAY_BY_JOB,
    economy.pay_by_family(FAMILIES),
    economy.hours_by_family(FAMILIES),
    economy.EMPLOYMENT_BY_EDUCATION,
    economy.LONG_HOURS,
    replace(economy.SHARE_BY_JOB, wide=True),
    economy.JOINT_HOURS,
]
STATE = [
    Chart(
        "net_tax",
        "What a family pays the state",
        "Below zero, a family gets more in aid than it pays in tax. Parents have two children.",
        _net_tax,
        wide=True,
    ),
    Chart(
        "pay_lost",
        "What a mother loses when she takes a job",
        f"The higher her line, the more of her pay goes to tax, lost aid and childcare. {_HUSBAND}",
        _pay_lost,
        wide=True,
    ),
    Chart(
        "pay_lost_to",
        f"What a woman loses from a job that pays ${_EXAMPLE_PAY:,.0f}",
        f"Each block takes a share of her pay, and one left of zero adds to it. {_HUSBAND}",
        _pay_lost_to,
        wide=True,
    ),
    Chart(
        "income_by_family",
        "Pay per person before tax, across the whole model",
        "People with no job count as 0, so these bars move when a law changes who works.",
        economy.by_family(FAMILIES, "income_by_family", economy.pay_axis),
        wide=True,
    ),
]
