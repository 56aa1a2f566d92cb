"""What the estimator, which is `economy`'s, must know of `budget`."""

from typing import Any

import numpy as np

from engine.models.budget import equilibrium, outputs
from engine.models.budget.families import FAMILIES, TRAITS
from engine.models.budget.law import law_table
from engine.models.budget.outcomes import describe_further
from engine.models.budget.parameters import WITH_CHILDREN, Parameters, Settings
from engine.models.economy.equilibrium import Trial
from engine.models.economy.families import HAS_YOUNG_CHILD, IS_MARRIED, IS_PARENT
from engine.models.economy.method import Method
from engine.models.economy.misses import Elasticities
from engine.models.economy.outcomes import describe
from engine.models.economy.types import US_WEEKS, Tables
from engine.models.shared.compiled import Params


def _at_unit_prices(params: Params) -> Trial:
    return equilibrium.at_unit_prices(params, law_table())


def _described(tables: Tables) -> dict[str, Any]:
    statistics, profiles = describe(tables.population, TRAITS, tables.pay_unit, US_WEEKS)
    return (
        statistics._asdict() | profiles._asdict() | describe_further(tables.population, statistics, profiles)._asdict()
    )


def _given(tables: Tables) -> dict[str, float]:
    """The shares with children, by education."""
    everybody, married = tables.population.people.sum((3, 4)) + tables.population.jobless, TRAITS[:, IS_MARRIED]
    given: dict[str, float] = {}
    for stem, (g, status) in zip(WITH_CHILDREN.values(), ((0, ~married), (1, ~married), (0, married)), strict=True):
        all_, parents, young = (
            everybody[g, status & kinds].sum(0) for kinds in (True, TRAITS[:, IS_PARENT], TRAITS[:, HAS_YOUNG_CHILD])
        )
        for suffix, part, whole in (("", parents, all_), ("_young", young, parents)):
            shares = np.divide(part, whole, out=np.zeros(part.size), where=whole > 0)
            given |= {f"{stem}{suffix}_{rank}": share for rank, share in enumerate(shares.tolist(), 1)}
    return given


METHOD = Method(
    "budget", Parameters, Settings, FAMILIES, outputs.FIGURES | outputs.TABLES, _at_unit_prices, _described, _given,
    # With the income effect, these add up to about the 0.58 that Raj Chetty finds with income held.
    Elasticities(employment=0.25, hours=0.12),
    mothers=("married with a young child", "married with an older child", "single with a young child"),
    pay_by_family=True, pay_unit=outputs.PAY_UNIT,
)  # fmt: skip
