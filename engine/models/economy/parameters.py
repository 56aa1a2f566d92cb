"""The parameters of the `economy` model. Money and tastes are in thousands of dollars a week, at US pay."""

import param

from engine.declarations import Choice, Quantity
from engine.model import GENDERS
from engine.models.economy.types import LEVELS, LONGEST_WEEK
from engine.models.shared.compiled import settings_type

WEEKS = tuple(f"week_{gender}_{band}" for gender in GENDERS for band in range(1, LEVELS + 1))
_HOME, _PAY, _HOURS, _JOBS, _MARRIAGE = "Home", "Pay", "Hours", "Choice of job", "Marriage market"
_LADDERS, _PEOPLE, _SURVEY = "Steps of education and jobs", "Education of women and men", "The survey"
_BANDS = (
    ("under 25", (0, 25)), ("25 to 34", (25, 35)), ("35 to 44", (35, 45)), ("45 to 54", (45, 55)),
    ("55 or more", (55, LONGEST_WEEK)),
)  # fmt: skip


def _money(label: str, doc: str, group: str, slider: tuple[float, float], symbol: str = "") -> Quantity:
    return Quantity(label, doc, symbol=symbol, bounds=(-10, 10), slider=slider, group=group)


def _step(kind: str, symbol: str, rank: int) -> Quantity:
    doc = "From 0 for the lowest to 1 for the highest."
    return Quantity(
        f"Height of {kind} {rank}", doc, symbol=f"{symbol}_{rank}", bounds=(-1, 2), slider=(0, 1), group=_LADDERS
    )


def _hours_taste(week: str) -> Quantity:
    return _money(f"Appeal of {week} hours", "Beside pay and effort, against a week of 45 or more.", _HOURS, (-2, 1))


def _job_taste(rank: int) -> Quantity:
    return _money(f"Appeal of job fifth {rank}", "Beside pay, against the top fifth.", _JOBS, (0, 3))


def _work_taste(rank: int) -> Quantity:
    return _money(f"Appeal of work at education {rank}", "Beside pay, against having no job.", _JOBS, (-3, 1))


def _norm(rank: int) -> Quantity:
    doc = "Women's extra pull towards it. The top fifth's makes the five sum to zero."
    return _money(f"Women's pull to job fifth {rank}", doc, _JOBS, (-1, 1), f"g_{rank}")


def _share(gender: str, rank: int) -> Quantity:
    doc = "The five are scaled to sum to 1."
    return Quantity(f"{gender} with education {rank}", doc, bounds=(0, 1), slider=(0.01, 0.5), group=_PEOPLE)


def _demand(rank: int) -> Quantity:
    doc = "Its share of output at the estimates. The five are scaled to sum to 1."
    return Quantity(
        f"Demand for job fifth {rank}", doc, symbol=f"a_{rank}", bounds=(0.001, 1), slider=(0.05, 0.5), group=_PAY
    )


def _week(gender: str, band: str, bounds: tuple[float, float]) -> Quantity:
    doc = "The survey's mean for that band. It changes the hours that are shown, and no choice."
    slider = (bounds[0], min(bounds[1], 80))
    return Quantity(f"{gender}'s hours in a week of {band}", doc, bounds=bounds, slider=slider, group=_SURVEY)


class Parameters(param.Parameterized):
    rho = Quantity(
        "Spouses as substitutes at home",
        "Below 1 spouses do best to share the work at home; above 1 one of them specialises.",
        symbol="ρ", bounds=(-20, 5), slider=(-4, 2), group=_HOME,
    )  # fmt: skip
    theta = Quantity(
        "Women's weight in home work", "How much of life at home depends on the wife's time; 0.5 is parity.",
        symbol="θ", bounds=(0.005, 0.995), slider=(0.3, 0.99), group=_HOME,
    )  # fmt: skip
    psi = Quantity(
        "Women's pay for like work",
        "A woman's pay over a man's at the same education, job fifth and hours. It is what those leave unexplained, "
        "and no measure of discrimination.",
        symbol="ψ", bounds=(0.2, 2), slider=(0.6, 1.1), group=_PAY,
    )  # fmt: skip
    gamma = Quantity(
        "Reward to long hours in top jobs",
        "How steeply pay in better jobs rises with hours. It leaves pay for a 40-hour week as it is.",
        symbol="γ", bounds=(0, 3), slider=(0, 1.7), group=_PAY,
    )  # fmt: skip
    psi_f = Quantity(
        "Women's cost of long hours", "The strain of paid hours for women, with men's set to 1.",
        symbol="ψ^F", bounds=(0.1, 5), slider=(0.5, 2), group=_HOURS,
    )  # fmt: skip
    sigma = Quantity(
        "Noise in job matching", "Scale of personal tastes for jobs, or for none. At low values pay alone decides.",
        symbol="σ", bounds=(0.1, 10), slider=(0.3, 2), group=_JOBS, log=True,
    )  # fmt: skip
    child_time = Quantity(
        "Time that a young child needs", "How much more time at home is worth to a couple with a child under 6.",
        bounds=(0, 5), slider=(0, 1.5), group=_HOME,
    )  # fmt: skip
    job_norms = Quantity(
        "Norms on women's jobs",
        "Whatever draws women to some jobs and keeps them from others, beside pay and hours. 1 is today, 0 is none.",
        bounds=(-2, 4), slider=(0, 2), group=_JOBS,
    )  # fmt: skip

    home_tfp = Quantity(
        "Value of couples' time at home", "What each spouse gains from the couple's time at home.",
        symbol="A", bounds=(0, 8), slider=(0, 2), group=_HOME,
    )  # fmt: skip
    single_tfp = Quantity(
        "Value of singles' time at home", "What a single person gains from their own time at home.",
        symbol="A_s", bounds=(-5, 10), slider=(0, 3), group=_HOME,
    )  # fmt: skip
    child_share = Quantity(
        "Couples with a young child", "A child comes by chance, after marriage.",
        bounds=(0, 1), slider=(0.1, 0.6), group=_HOME,
    )  # fmt: skip

    base = _money("Basic pay", "For 40 hours, at the lowest education and in the lowest job.", _PAY, (0.6, 1.2))
    alpha = _money("Reward to education", "What the highest education adds in any job.", _PAY, (0, 1), "α")
    beta = _money("Reward to education in top jobs", "What it adds further in the top job.", _PAY, (0.5, 2), "β")
    premium = _money("Premium of top jobs", "Their extra pay for 40 hours at the middle education.", _PAY, (0.8, 2))
    epsilon = Quantity(
        "Jobs as substitutes", "The higher it is, the less a job's pay falls when people crowd into it.",
        symbol="ε", bounds=(0.5, 1000), slider=(1.5, 10), group=_PAY, log=True,
    )  # fmt: skip
    a_1, a_2, a_3, a_4, a_5 = map(_demand, range(1, 6))

    sigma_hours = Quantity(
        "Noise in the choice of hours", "Scale of personal tastes for each length of working week.",
        symbol="σ_h", bounds=(0.05, 5), slider=(0.15, 1), group=_HOURS, log=True,
    )  # fmt: skip
    kappa = _money("Strain of paid hours", "Men's cost of hours.", _HOURS, (0.5, 3), "κ")
    nu = Quantity(
        "Curvature of the cost of hours", "How fast each extra hour gets more painful.",
        symbol="ν", bounds=(0, 3), slider=(0.1, 1), group=_HOURS,
    )  # fmt: skip
    t_hours_1, t_hours_2, t_hours_3 = map(_hours_taste, ("under 25", "25 to 34", "35 to 44"))

    mismatch = _money(
        "Cost of a job that does not fit", "Of one step between the ranks of education and job.", _JOBS, (0, 0.3), "m"
    )
    t_job_1, t_job_2, t_job_3, t_job_4 = map(_job_taste, range(1, 5))
    t_education_1, t_education_2, t_education_3, t_education_4, t_education_5 = map(_work_taste, range(1, 6))
    g_1, g_2, g_3, g_4 = map(_norm, range(1, 5))

    taste = Quantity(
        "Taste for marriage", "What being married is worth in itself.",
        bounds=(-10, 60), slider=(0, 5), group=_MARRIAGE,
    )  # fmt: skip
    slope = _money("Educated people's taste for it", "What each step of education adds.", _MARRIAGE, (0, 1))
    like = _money("Taste for a like spouse", "The cost of each step between spouses' education.", _MARRIAGE, (0, 0.1))
    sigma_marriage = Quantity(
        "Noise in the choice of spouse", "Scale of personal tastes for a partner's education.",
        symbol="σ_M", bounds=(0.002, 1), slider=(0.005, 0.05), group=_MARRIAGE, log=True,
    )  # fmt: skip
    sigma_single = Quantity(
        "Noise in the choice to marry", "Scale of personal tastes for staying single.",
        symbol="σ_U", bounds=(0.5, 20), slider=(1.5, 5), group=_MARRIAGE,
    )  # fmt: skip

    x_2, x_3, x_4 = (_step("education", "x", rank) for rank in (2, 3, 4))
    y_2, y_3, y_4 = (_step("job fifth", "y", rank) for rank in (2, 3, 4))
    women_1, women_2, women_3, women_4, women_5 = (_share("Women", rank) for rank in range(1, 6))
    men_1, men_2, men_3, men_4, men_5 = (_share("Men", rank) for rank in range(1, 6))

    pay_unit = Quantity(
        "Unit of pay", "What 1 in the model is in the survey's money. It changes what is shown, and no choice.",
        bounds=(1e-9, 1e12), slider=(500, 2000), group=_SURVEY, log=True,
    )  # fmt: skip
    week_women_1, week_women_2, week_women_3, week_women_4, week_women_5 = (_week("Women", *band) for band in _BANDS)
    week_men_1, week_men_2, week_men_3, week_men_4, week_men_5 = (_week("Men", *band) for band in _BANDS)
    units = Choice(
        "Names and money", "How levels of education and amounts are named.",
        options={
            "us": "US diplomas, dollars a week", "eu": "European levels, euros a month",
            "own": "Ranks, your survey's money",
        },
        group=_SURVEY,
    )  # fmt: skip


Settings = settings_type(Parameters, __name__)
