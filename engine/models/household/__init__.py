"""Marriage, greedy jobs and joint hours: this project's synthesis. Equations: docs/models/household.md."""

import numpy as np

from engine.declarations import Quantity, Statistic
from engine.kernels.moments import correlation
from engine.model import GENDERS, Model, Solution, Values
from engine.models.household import choices, equilibrium
from engine.models.shared import labour_market
from engine.models.shared.couples import CoupleParameters
from engine.result import Diagnostics, Labelled


class Parameters(CoupleParameters, labour_market.LabourParameters):
    home_tfp = Quantity(
        "Value of home production", "How much time at home produces. At 0, marriage does not affect work.",
        symbol="A", bounds=(0, 3), slider=(0, 2), group="Home",
    )  # fmt: skip
    time_endowment = Quantity(
        "Time available", "Total time, with the longest working week set to 1.",
        symbol="T", bounds=(1.01, 5), slider=(1.05, 2), group="Home",
    )  # fmt: skip
    sigma_marriage = Quantity(
        "Noise in the choice of spouse", "Scale of personal tastes for a partner's type.",
        symbol="σ_M", bounds=(0.00005, 0.05), slider=(0.0001, 0.01), group="Marriage market", log=True,
    )  # fmt: skip
    sigma_single = Quantity(
        "Noise in the choice to marry", "Scale of personal tastes for staying single.",
        symbol="σ_U", bounds=(0.3, 10), slider=(0.5, 3), group="Marriage market",
    )  # fmt: skip
    marriage_taste = Quantity(
        "Taste for marriage", "What being married is worth in itself.",
        bounds=(-0.3, 5), slider=(0, 3), group="Marriage market",
    )  # fmt: skip


STATISTICS = labour_market.STATISTICS | {
    "marriage_sorting": Statistic(
        "Marriage sorting", "correlation of skills", ".2f", "Correlation of wives' and husbands' skills."
    ),
    "hours_correlation": Statistic(
        "Spouses' hours", "correlation", ".2f", "Correlation of wives' and husbands' hours, zeros included."
    ),
    "single_share": Statistic("Singles", "share of people", ".1%", "Share of people who do not marry."),
}


def solve(p: Values) -> Solution:
    tech = labour_market.technology(p, p.psi)
    hours = np.concatenate(([0.0], tech.hours))
    home_time = 1 - hours / p.time_endowment
    options = choices.value_options(tech.net_output, home_time, p.home_tfp, p.theta, p.rho, p.sigma_hours, p.sigma)
    market = equilibrium.Market(p.job_mass, p.sigma, p.sigma_marriage, p.sigma_single, p.marriage_taste)
    state, residual, iterations = equilibrium.find_equilibrium(options, market)
    converged = residual < equilibrium.TOLERANCE
    if not converged:
        return Solution({}, {}, Diagnostics(False, residual, iterations))
    matches, hours_choice, joint_hours = choices.realised_hours(options, state)
    statistics, arrays, notes = labour_market.describe(tech, matches, hours_choice, p.sigma * state.payoff)
    statistics |= {
        "marriage_sorting": correlation(state.couples, tech.skills),
        "hours_correlation": correlation(joint_hours, hours),
        "single_share": state.singles.sum(),
    }
    arrays |= {
        "couples": Labelled(state.couples, wife_skill=tech.skills, husband_skill=tech.skills),
        "singles": Labelled(state.singles, gender=GENDERS, skill=tech.skills),
        "joint_hours": Labelled(joint_hours, wife_hours=hours, husband_hours=hours),
    }
    return Solution(statistics, arrays, Diagnostics(True, residual, iterations), notes)


MODEL = Model(
    name="household",
    parameters=Parameters,
    headline=("rho", "theta", "psi", "gamma", "psi_f", "sigma"),
    statistics=STATISTICS,
    solve=solve,
)
