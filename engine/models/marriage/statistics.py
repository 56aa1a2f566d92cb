"""The statistics of the `marriage` model."""

from engine.declarations import Statistic
from engine.models.shared import labour_market


def _employed(label: str, who: str) -> Statistic:
    return Statistic(label, "share with a job", ".1%", f"Share with a job among {who}.")


def _married_over_single(label: str, gender: str) -> Statistic:
    return Statistic(label, "employment ratio", ".3f", f"Married {gender}'s employment rate over single {gender}'s.")


def _wage_ratio(low: int) -> Statistic:
    meaning = f"The 90th percentile of wages over the {low}th. Wages take few values, so it moves in steps."
    return Statistic(f"Wages, 90th to {low}th", "ratio of percentiles", ".2f", meaning)


STATISTICS = {
    "wage_gap": Statistic(
        "Wage gap", "share of men's wage", ".1%", "How far women's mean wage falls short of men's, among the employed."
    ),
    "hours_gap": Statistic(
        "Hours gap", "share of men's hours", ".1%", "How far women's mean hours fall short of men's, zeros included."
    ),
    "marriage_sorting": Statistic(
        "Marriage sorting", "correlation of skills", ".2f", "Correlation of wives' and husbands' skills."
    ),
    "hours_correlation": Statistic(
        "Spouses' hours", "correlation", ".2f", "Correlation of wives' and husbands' hours, zeros included."
    ),
    "job_sorting": Statistic(
        "Job sorting", "correlation", ".3f", "Correlation of skill and job quality among the employed."
    ),
    "job_sorting_gap": Statistic(
        "Job sorting gap", "men less women", ".3f", "Men's correlation of skill and job quality less women's."
    ),
    "income_variance": Statistic(
        "Income variance", "euros squared", ".1f", "Variance of spouses' wages, zeros included: within plus between."
    ),
    "within_variance": Statistic(
        "Variance within couples", "euros squared", ".1f", "Variance of the two wages in a couple, averaged."
    ),
    "between_variance": Statistic(
        "Variance across couples", "euros squared", ".1f", "Variance of couples' mean wages."
    ),
    "within_share": Statistic(
        "Share within couples", "share of income variance", ".1%", "Variance within couples over the total."
    ),
    "female_income_share": Statistic(
        "Wives' income share", "share of couples' wages", ".1%", "Wives' share of all the wages that couples earn."
    ),
    "earnings_ratio": Statistic(
        "Earnings ratio", "women over men", ".3f",
        "Women's mean earnings over men's, among the employed. The wage is all that a worker earns here.",
    ),
    **{name: labour_market.STATISTICS[name] for name in ("hours_ratio", "employment_women", "employment_men")},
    "participation_ratio": Statistic(
        "Participation ratio", "women over men", ".3f", "Women's employment rate over men's."
    ),
    "full_time_ratio": Statistic(
        "Full-time ratio", "women over men", ".3f", "The share of all women who work full time over that of men."
    ),
    "single_share": Statistic("Singles", "share of people", ".1%", "Share of people who do not marry."),
    "mean_wage": Statistic("Mean wage", "euros", ".2f", "Mean wage of the employed."),
    "wage_variance": Statistic("Wage variance", "euros squared", ".1f", "Variance of wages among the employed."),
    "wage_90_10": _wage_ratio(10),
    "wage_90_50": _wage_ratio(50),
    "married_single_ratio_women": _married_over_single("Wives to single women", "women"),
    "married_single_ratio_men": _married_over_single("Husbands to single men", "men"),
    "employment_wives_middle": _employed("Wives, middle skill", "wives where both spouses have skill 3 or 4"),
    "employment_wives_top": _employed("Wives, top skill", "wives where both spouses have skill 5 or 6"),
    "employment_single_women_middle": _employed("Single women, middle", "single women of skill 3 or 4"),
    "employment_single_women_top": _employed("Single women, top", "single women of skill 5 or 6"),
    "mean_wife_share": Statistic(
        "Wife's share, mean couple", "share of the couple's wages", ".1%",
        "The wife's share of her own couple's wages, averaged over couples with any. All couples count alike.",
    ),
    "pay_women": Statistic("Women's mean wage", "euros an hour", ".2f", "Among women with a job."),
    "pay_men": Statistic("Men's mean wage", "euros an hour", ".2f", "Among men with a job."),
}  # fmt: skip
