"""The parameters of the `marriage` model."""

from engine.declarations import Choice, Quantity
from engine.models.shared.couples import CoupleParameters


class Parameters(CoupleParameters):
    home_tfp = Quantity(
        "Value of home production", "What all of a household's time yields at home, in the units of the wage.",
        symbol="A_p", bounds=(0, 100), slider=(20, 70), group="Home",
    )  # fmt: skip
    market_tfp = Quantity(
        "Productivity at work", "The scale of market output, in the units of the wage.",
        symbol="A_z", bounds=(1, 100), slider=(20, 70), group="Production",
    )  # fmt: skip
    gamma_1 = Quantity(
        "Reward to skill and hours", "Elasticity of output to effective skill, which is skill times hours.",
        symbol="γ₁", bounds=(0.05, 2), slider=(0.2, 1.2), group="Production",
    )  # fmt: skip
    gamma_2 = Quantity(
        "Reward to a better job", "Elasticity of output to the job's quality. At 0 all jobs are alike.",
        symbol="γ₂", bounds=(0, 2), slider=(0, 1), group="Production",
    )  # fmt: skip
    minimum_wage = Quantity(
        "Minimum wage", "What every job yields and pays before skill and hours count. It costs no jobs here.",
        symbol="K", bounds=(0, 30), slider=(0, 15), group="Production",
    )  # fmt: skip
    sigma_hours = Quantity(
        "Noise in the choice of hours", "Scale of a household's tastes for each combination of working weeks.",
        symbol="σ_δ", bounds=(1.5, 50), slider=(3, 20), group="Hours", log=True,
    )  # fmt: skip
    sigma_marriage = Quantity(
        "Noise in the choice of spouse",
        "Scale of each spouse's tastes for a partner's type. The paper's σ_M covers both spouses, and is twice this.",
        symbol="σ_M", bounds=(0.002, 10), slider=(0.02, 2), group="Marriage market", log=True,
    )  # fmt: skip
    sigma_single = Quantity(
        "Noise in the choice to marry", "Scale of personal tastes for staying single.",
        symbol="σ_U", bounds=(12, 200), slider=(15, 60), group="Marriage market",
    )  # fmt: skip
    marriage_taste = Quantity(
        "Taste for marriage", "What being married is worth in itself. The paper has no such term.",
        bounds=(-20, 120), slider=(0, 80), group="Marriage market",
    )  # fmt: skip
    skills = Choice(
        "Skill levels", "The six types' skills. The paper prints none, so each period's are fitted to its tables.",
        options={"2010-16": "As in 2010–16", "1990-96": "As in 1990–96"}, group="Unpublished inputs",
    )  # fmt: skip
    full_time = Choice(
        "Full time means", "The shortest working week that counts as full time. It moves the full-time ratio alone.",
        options={"from_40": "40% of time or more", "from_60": "60% of time or more"}, group="Unpublished inputs",
    )  # fmt: skip
