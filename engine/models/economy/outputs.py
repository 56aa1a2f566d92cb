"""Every statistic and array of the `economy` model, declared once. outcomes.py computes them under these names."""

from dataclasses import replace
from functools import cache

from engine.declarations import Statistic
from engine.model import Values
from engine.models.economy.declaring import Figure, Seen, Table, axes_of, axis_labels, fields_type
from engine.models.economy.families import FAMILIES
from engine.models.economy.types import EU_EDUCATION, OWN_EDUCATION, US_EDUCATION
from engine.models.shared.compiled import Axes

DOLLARS, _HOURS = "dollars a week", "hours a week"
WORKERS, EVERYBODY = Seen("workers"), Seen("everybody", ("jobless",))
WORKERS_BY_FAMILY, EVERYBODY_BY_FAMILY = Seen("workers", ("couples",)), Seen("everybody", ("jobless", "couples"))
_COUPLES, _COUPLES_HOURS = Seen("couples", ("couples",)), Seen("joint_hours", ("couples",))
_MOTHERS = {"gender": "women", "family": "married with a young child"}


def figure(label: str, unit: str, format: str, meaning: str, seen: Seen | None) -> Figure:
    return Figure(Statistic(label, unit, format, meaning), seen)


FIGURES = {
    "earnings_ratio": figure(
        "Earnings ratio", "women over men", ".3f", "Women's mean weekly pay over men's, among the employed.", WORKERS
    ),
    "pay_women": figure("Women's pay", DOLLARS, ",.0f", "Mean pay of employed women.", WORKERS),
    "pay_men": figure("Men's pay", DOLLARS, ",.0f", "Mean pay of employed men.", WORKERS),
    "hours_women": figure("Women's hours", _HOURS, ".1f", "Mean hours of employed women.", WORKERS),
    "hours_men": figure("Men's hours", _HOURS, ".1f", "Mean hours of employed men.", WORKERS),
    "employment_women": figure("Women employed", "share of women", ".1%", "Share of women with a job.", EVERYBODY),
    "employment_men": figure("Men employed", "share of men", ".1%", "Share of men with a job.", EVERYBODY),
    "employment_mothers": figure(
        "Mothers employed", "married, with a child under 6", ".1%",
        "Share of married mothers of a young child in work.",
        Seen("everybody", ("jobless", "couples", "children"), _MOTHERS),
    ),
    "top_job_share": figure(
        "Women in top jobs", "share of the best-paid fifth", ".1%", "Women's share of the top fifth of jobs.", WORKERS
    ),
    "marriage_sorting": figure(
        "Marriage sorting", "correlation of education", ".3f", "Correlation of spouses' ranks of education.", _COUPLES
    ),
    "output": figure(
        "Output per person", DOLLARS, ",.0f", "Market production per person, with a job or without.", None
    ),
    "hours_ratio": figure(
        "Hours ratio", "men over women", ".2f", "Men's mean hours over women's, among workers.", WORKERS
    ),
    "hours_mothers": figure(
        "Working mothers' hours", _HOURS, ".1f", "Of married mothers of a young child.",
        Seen("workers", ("couples", "children"), _MOTHERS),
    ),
    "hours_correlation": figure(
        "Spouses' hours", "correlation", ".2f", "Correlation of wives' and husbands' hours, zeros included.",
        _COUPLES_HOURS,
    ),
    "top_long_hours_men": figure(
        "Men's long hours in top jobs", "share of them", ".1%", "Men in the top fifth who work 45 hours or more.",
        Seen("workers", where={"gender": "men", "job": "top"}),
    ),
    "married_premium_men": figure(
        "Married men's extra pay", "over single men's", ".1%", "How much more employed men earn if they are married.",
        WORKERS_BY_FAMILY,
    ),
    "single_share": figure(
        "Singles", "share of people", ".1%", "Share of people who are not married.", EVERYBODY_BY_FAMILY
    ),
    "per_person_ratio": figure(
        "Pay per person", "women over men, job or none", ".3f",
        "Women's pay over men's, counting those without a job as earning 0.", EVERYBODY,
    ),
}  # fmt: skip

_MATCHES = Seen("workers", ("jobless",))
_SPOUSES, _BOTH_HOURS = ("wife_education", "husband_education"), ("wife_hours", "husband_hours")
BY_FAMILY, _BY_EDUCATION, _BY_JOB = ("gender", "family"), ("gender", "education"), ("gender", "job")
PROFILES = {
    "match_shares": Table("Share of the gender", (*_BY_EDUCATION, "job"), _MATCHES),
    "match_share_difference": Table("Women's share less men's", ("education", "job"), _MATCHES),
    "couple_shares": Table("Share of couples", _SPOUSES, _COUPLES),
    "joint_hours_shares": Table("Share of couples", _BOTH_HOURS, _COUPLES_HOURS),
    "hours_distribution": Table("Share of the gender's workers", ("gender", "hours"), WORKERS),
    "gap_by_education": Table("1 less women's pay over men's", ("education",), WORKERS),
    "women_share_by_job": Table("Women's share of workers", ("job",), WORKERS),
    "employment_by_family": Table("Share with a job", BY_FAMILY, EVERYBODY_BY_FAMILY),
    "employment_by_education": Table("Share with a job", _BY_EDUCATION, EVERYBODY),
    "hours_by_family": Table("Workers' mean hours", BY_FAMILY, WORKERS_BY_FAMILY),
    "long_hours_by_job": Table("Share of workers with 45 hours or more", _BY_JOB, WORKERS),
    "pay_by_education": Table("Workers' mean pay", _BY_EDUCATION, WORKERS),
    "pay_by_job": Table("Workers' mean pay", _BY_JOB, WORKERS),
    "pay_by_family": Table("Workers' mean pay", BY_FAMILY, WORKERS_BY_FAMILY),
    "income_by_education": Table("Pay per person, counting the jobless", _BY_EDUCATION, EVERYBODY),
    "income_by_family": Table("Pay per person, counting the jobless", BY_FAMILY, EVERYBODY_BY_FAMILY),
}
WORKINGS = {
    "people": Table("Mass of workers, N", (*BY_FAMILY, "education", "job", "hours")),
    "jobless": Table("Mass without a job", (*BY_FAMILY, "education")),
    "prices": Table("P", ("job",)),
    "workers": Table("Mass of workers", (*_BY_JOB, "hours")),
    "pay": Table("Workers' mean pay", (*_BY_JOB, "hours")),
    "couples": Table("Mass of couples, M", _SPOUSES),
    "joint_hours": Table("Mass of couples, J", _BOTH_HOURS),
}
TABLES = WORKINGS | PROFILES

Statistics = fields_type("Statistics", {name: entry for name, entry in FIGURES.items() if entry.seen}, __name__)
Profiles = fields_type("Profiles", PROFILES, __name__)
Workings = fields_type("Workings", WORKINGS, __name__)

STATISTICS = {name: entry.statistic for name, entry in FIGURES.items()}
NOTES = {"some_pay_is_negative": "The shortest weeks in some jobs pay less than zero here, which no real job does."}
_AXES = {
    units: axes_of(TABLES, axis_labels(education, FAMILIES))
    for units, education in {"us": US_EDUCATION, "eu": EU_EDUCATION, "own": OWN_EDUCATION}.items()
}


def economy_axes(values: Values) -> Axes:
    return _AXES[values.units]


def restated(values: Values) -> dict[str, Statistic]:
    if values.units == "us":
        return STATISTICS
    return _in_money("euros a month" if values.units == "eu" else "in your survey's money", values.pay_unit >= 100)


@cache
def _in_money(unit: str, is_large: bool) -> dict[str, Statistic]:
    money = {"unit": unit, "format": ",.0f" if is_large else ",.3f"}
    return {name: replace(usual, **money) if usual.unit == DOLLARS else usual for name, usual in STATISTICS.items()}
