"""Calvo, Lindenlaub and Reynoso's couple: the parameters that `household` and `marriage` share."""

import param

from engine.declarations import Quantity


class CoupleParameters(param.Parameterized):
    rho = Quantity(
        "Spouses as substitutes at home",
        "Below 1 spouses' home time is complementary and they share; above 1 one of them specialises.",
        symbol="ρ", bounds=(-20, 5), slider=(-4, 2), group="Home",
    )  # fmt: skip
    theta = Quantity(
        "Women's weight in home work",
        "How much of home output depends on the woman's time; 0.5 is parity.",
        symbol="θ", bounds=(0.01, 0.99), slider=(0.05, 0.95), group="Home",
    )  # fmt: skip
    psi = Quantity(
        "Market value of women's skill",
        "What a woman's skill is worth at work against the same in a man; below 1 it stands for discrimination.",
        symbol="ψ", bounds=(0.05, 2), slider=(0.3, 1.2), group="Discrimination",
    )  # fmt: skip
