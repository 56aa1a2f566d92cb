"""Charts of a cohort's first 25 years, and of what leave costs."""

from collections.abc import Callable

from dashboard.charts.spec import Axis, Bars, Chart, Curves, Series
from engine.result import Result

YEAR = Axis("Years since graduating", ".0f")
GAP = Axis("Log points (about %)", ".1f", (0, 25))
JOB = "Job class (7 = best)"


def _gap(result: Result) -> Curves:
    gap, data = result.arrays["gap"], result.arrays["data_gap"]
    series = [
        Series("Model", gap.values),
        Series("Finnish data", data.values, "gold", points=True, x=data.coords["data_year"]),
    ]
    return Curves(YEAR, GAP, gap.coords["year"], series)


def _top_share(result: Result) -> Curves:
    share = result.arrays["top_share"]
    series = [Series("Women's share", share.values, "women")]
    return Curves(YEAR, Axis("Women's share", ".1%", (0.3, 0.55)), share.coords["year"], series)


def _by_year(name: str, axis: Axis) -> Callable[[Result], Curves]:
    def draw(result: Result) -> Curves:
        women, men = result.arrays[name].values
        series = [Series("Women", women, "women"), Series("Men", men, "men")]
        return Curves(YEAR, axis, result.arrays[name].coords["year"], series)

    return draw


def _share_by_job(result: Result) -> Curves:
    share = result.arrays["women_by_job"]
    series = [Series("Women's share", share.values, "women")]
    return Curves(Axis(JOB, ".0f"), Axis("Women's share", ".1%", (0.35, 0.6)), share.coords["job"], series)


def _pay_by_job(result: Result) -> Curves:
    pay = result.arrays["job_log_wage"]
    axis = Axis("Mean log wage", ".2f", (2.8, 3.8))
    return Curves(Axis(JOB, ".0f"), axis, pay.coords["job"], [Series("Everyone", pay.values)])


def _tax(result: Result) -> Bars:
    series = [
        Series("Paid", result.arrays["tax_by_leave"].sel(pay="bargained").values),
        Series("At full output", result.arrays["tax_by_leave"].sel(pay="full output").values, "grey"),
    ]
    return Bars("Whose leave", Axis("Share of output", ".2%", (0, 0.03)), ["Mothers", "Fathers", "Both"], series)


def _welfare(result: Result) -> Bars:
    series = [Series("Welfare", result.arrays["welfare_parts"].values)]
    axis = Axis("Model units per person", ".2f", (-2, 26))
    return Bars("Source", axis, ["Women's jobs", "Men's jobs", "Home", "Vacancies"], series, horizontal=True)


WAGE_GAP = Chart(
    "gap",
    "The wage gap over a career",
    "The line shows how far women's wages trail men's, among people at work.",
    _gap,
    wide=True,
)
TOP_SHARE = Chart(
    "top_share",
    "Women's share of top jobs",
    "Below 50%, men hold most jobs in the best two of the seven classes.",
    _top_share,
    wide=True,
)
AT_WORK = Chart(
    "at_work",
    "Who is at work",
    "Leave and joblessness lower a line.",
    _by_year("at_work", Axis("Share at work", ".0%", (0.2, 1))),
)
SKILL = Chart(
    "skill",
    "Skill over a career",
    "Skill grows only in months at work.",
    _by_year("mean_skill", Axis("Mean level (1 to 7)", ".1f", (1, 6))),
)
WAGES = Chart(
    "wages",
    "Wages over a career",
    "The space between the lines is the wage gap in that year of a career.",
    _by_year("log_wage", Axis("Mean log wage", ".2f", (2.4, 3.8))),
    wide=True,
)
SHARE_BY_JOB = Chart(
    "share_by_job",
    "Women's share by job",
    "Below 50%, men hold most of the jobs, counting all ages and those on leave.",
    _share_by_job,
)
PAY_BY_JOB = Chart(
    "pay_by_job", "Wages by job", "The steeper the line, the more a wage depends on the job.", _pay_by_job
)
TAX = Chart("tax", "Tax to fund leave", "Grey bars show the tax if leave replaced all that a parent produces.", _tax)
WELFARE = Chart(
    "welfare",
    "What makes up welfare",
    "The bars add up to net output, which gives caring for children no value.",
    _welfare,
)
