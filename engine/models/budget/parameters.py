"""The parameters of `budget`: those of `economy`, with the law's levers, the price of care and pay by family."""

from typing import Any

import param

from engine.declarations import Quantity
from engine.models.economy import parameters as economy
from engine.models.economy.types import US_EDUCATION
from engine.models.shared.compiled import settings_type

_LAW, _MONEY, _HOME, _FAMILY_PAY, _CHILDREN = (
    "The law",
    "Money and childcare",
    "Home",
    "Pay by family",
    "Who has children",
)
# Whose children → the stem of their parameters' names. A couple's go by the wife's education.
WITH_CHILDREN = {"single women": "mothers", "single men": "fathers", "wives": "parents"}
_NOT_TAKEN_OVER = ("name", "child_share", "pay_unit", "units", *economy.WEEKS)
_CHANGED: dict[str, dict[str, Any]] = {
    "psi": {
        "doc": "A woman's pay over a man's at the same education, job fifth and hours, if both are single and have no "
        "child. It is what those leave unexplained, and no measure of discrimination."
    },
    "gamma": {"slider": (0, 1.5)},
    "sigma": {"slider": (0.25, 1.5)},
    "child_time": {"doc": "How much more time at home is worth to a couple whose youngest child is under 6."},
    "like": {"slider": (0, 1)},
    "sigma_marriage": {"slider": (0.1, 0.6)},
}


def _as_in_economy(name: str) -> Quantity:
    old: Any = economy.Parameters.param[name]
    kept = {"doc": old.doc, "bounds": old.bounds, "slider": old.softbounds, "group": old.group, "symbol": old.symbol}
    return Quantity(old.label, log=old.log, **kept | _CHANGED.get(name, {}))


def _pay_by_family(label: str, doc: str, slider: tuple[float, float]) -> Quantity:
    doc += " It is a logarithm, so 0.1 is about 10%. It reflects age and who has a family, as well as cause."
    return Quantity(label, doc, bounds=(-1, 1), slider=slider, group=_FAMILY_PAY)


def _shares_with_children() -> dict[str, Quantity]:
    kinds = {
        "": ("with a child", "The share of them with a child under 18. Children come by chance."),
        "_young": ("whose child is young", "Of those with a child, the share whose youngest is under 6."),
    }
    return {
        f"{stem}{suffix}_{rank}": Quantity(
            f"{whose.capitalize()} {what}: {level}", doc, bounds=(0, 1), slider=(0, 0.9), group=_CHILDREN
        )
        for whose, stem in WITH_CHILDREN.items()
        for suffix, (what, doc) in kinds.items()
        for rank, level in enumerate(US_EDUCATION, 1)
    }


LEVERS = {
    "care_subsidy": Quantity(
        "State's share of childcare fees", "For children under 6 whose parents work. It is 0 in 2024's law.",
        bounds=(0, 1), slider=(0, 1), group=_LAW,
    ),
    "separate_filing": Quantity(
        "Spouses taxed separately", "At 1 each pays income tax as a single person; at 0 they file jointly, as in 2024.",
        bounds=(0, 1), slider=(0, 1), group=_LAW,
    ),
    "second_earner_credit": Quantity(
        "Credit for second earners", "This share of the lower-paid spouse's first $30,000 is paid to the couple.",
        bounds=(0, 0.5), slider=(0, 0.2), group=_LAW,
    ),
    "child_allowance": Quantity(
        "Child allowance", "Dollars a year for each child, whatever the family earns. Every parent has two.",
        bounds=(0, 20_000), slider=(0, 4000), group=_LAW,
    ),
    "eitc_scale": Quantity(
        "Size of the earned income credit", "Multiplies the credit that tops up low pay. 1 is 2024's law.",
        bounds=(0, 5), slider=(0, 3), group=_LAW,
    ),
    "levy": Quantity(
        "Flat levy on all pay", "A further tax, as a share of pay. Below 0 it is a tax cut.",
        bounds=(-0.3, 0.5), slider=(-0.05, 0.1), group=_LAW,
    ),
}  # fmt: skip
_ADDED = {
    "eta": Quantity(
        "How fast money loses its worth", "At 0 every dollar is worth the same. Above it, richer families work less.",
        symbol="η", bounds=(0, 0.9), slider=(0, 0.5), group=_MONEY,
    ),
    "care_price": Quantity(
        "Price of childcare", "In thousands of dollars, for a week of 40 hours.",
        bounds=(0, 2), slider=(0, 0.5), group=_MONEY,
    ),
    "paying_share": Quantity(
        "Families who pay for care", "Of those who need care, without a subsidy. The rest find it unpaid, as from kin.",
        bounds=(0.01, 0.99), slider=(0.2, 0.8), group=_MONEY,
    ),
    "other_income": Quantity(
        "Income that is not pay", "For each adult, in thousands of dollars a week. It is not taxed.",
        bounds=(0, 5), slider=(0.05, 0.3), group=_MONEY,
    ),
    "pay_spread": Quantity(
        "Spread of pay among like people", "The standard deviation of log pay over which taxes and aid are averaged.",
        bounds=(0.3, 1), slider=(0.4, 0.8), group=_MONEY,
    ),
    "school_time": Quantity(
        "Time that an older child needs", "How much more time at home is worth if the youngest child is 6 to 17.",
        bounds=(0, 5), slider=(0, 1.5), group=_HOME,
    ),
    "alone_time": Quantity(
        "That time, for single parents", "What a child adds to a single parent's worth of time, against a couple's.",
        bounds=(-5, 10), slider=(0, 1), group=_HOME,
    ),
    "married_pay": _pay_by_family("Married people's extra pay", "Against singles in the same work.", (0, 0.3)),
    "parent_pay": _pay_by_family("Parents' extra pay", "Against people with no child in the same work.", (0, 0.2)),
    "young_pay": _pay_by_family("Extra pay with a young child", "Against parents of older children.", (-0.2, 0.1)),
    "wife_penalty": _pay_by_family("Wives' shortfall", "How much less than a man a woman gains if married.", (0, 0.2)),
    "mother_penalty": _pay_by_family("Mothers' shortfall", "How much less than a man she gains if a parent.", (0, 0.2)),
}  # fmt: skip
_TAKEN_OVER = {name: _as_in_economy(name) for name in economy.Parameters.param if name not in _NOT_TAKEN_OVER}

Parameters = type(
    "Parameters",
    (param.Parameterized,),
    {"__module__": __name__, **LEVERS, **_TAKEN_OVER, **_ADDED, **_shares_with_children()},
)
Settings = settings_type(Parameters, __name__)
