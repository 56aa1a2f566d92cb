"""The parameters of the `household` model."""

from engine.declarations import Quantity
from engine.models.shared.compiled import settings_type
from engine.models.shared.couples import CoupleParameters
from engine.models.shared.labour_market import LabourParameters


class Parameters(CoupleParameters, LabourParameters):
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


Settings = settings_type(Parameters, __name__)
