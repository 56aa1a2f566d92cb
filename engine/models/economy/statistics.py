"""What the `economy` model reports."""

from dataclasses import replace
from functools import cache

from engine.declarations import Statistic
from engine.model import Values

_DOLLARS, _HOURS = "dollars a week", "hours a week"

STATISTICS = {
    "earnings_ratio": Statistic(
        "Earnings ratio", "women over men", ".3f", "Women's mean weekly pay over men's, among the employed."
    ),
    "pay_women": Statistic("Women's pay", _DOLLARS, ",.0f", "Mean pay of employed women."),
    "pay_men": Statistic("Men's pay", _DOLLARS, ",.0f", "Mean pay of employed men."),
    "hours_women": Statistic("Women's hours", _HOURS, ".1f", "Mean hours of employed women."),
    "hours_men": Statistic("Men's hours", _HOURS, ".1f", "Mean hours of employed men."),
    "employment_women": Statistic("Women employed", "share of women", ".1%", "Share of women with a job."),
    "employment_men": Statistic("Men employed", "share of men", ".1%", "Share of men with a job."),
    "employment_mothers": Statistic(
        "Mothers employed", "married, with a child under 6", ".1%", "Share of married mothers of a young child in work."
    ),
    "top_job_share": Statistic(
        "Women in top jobs", "share of the best-paid fifth", ".1%", "Women's share of the top fifth of jobs."
    ),
    "marriage_sorting": Statistic(
        "Marriage sorting", "correlation of education", ".3f", "Correlation of spouses' ranks of education."
    ),
    "output": Statistic("Output per person", _DOLLARS, ",.0f", "Market production per person, with a job or without."),
    "hours_ratio": Statistic("Hours ratio", "men over women", ".2f", "Men's mean hours over women's, among workers."),
    "hours_mothers": Statistic("Working mothers' hours", _HOURS, ".1f", "Of married mothers of a young child."),
    "hours_correlation": Statistic(
        "Spouses' hours", "correlation", ".2f", "Correlation of wives' and husbands' hours, zeros included."
    ),
    "top_long_hours_men": Statistic(
        "Men's long hours in top jobs", "share of them", ".1%", "Men in the top fifth who work 45 hours or more."
    ),
    "married_premium_men": Statistic(
        "Married men's extra pay", "over single men's", ".1%", "How much more employed men earn if they are married."
    ),
    "single_share": Statistic("Singles", "share of people", ".1%", "Share of people who are not married."),
}  # fmt: skip


def restated(values: Values) -> dict[str, Statistic]:
    return STATISTICS if values.units == "us" else _in_own_money(values.pay_unit >= 100)


@cache
def _in_own_money(is_large: bool) -> dict[str, Statistic]:
    own = {"unit": "in your survey's money", "format": ",.0f" if is_large else ",.3f"}
    return {name: replace(s, **own) if s.unit == _DOLLARS else s for name, s in STATISTICS.items()}
