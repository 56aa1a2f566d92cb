"""What the estimator must know of a model, and what it knows of `economy`."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import param

from engine.models.economy import equilibrium, outputs
from engine.models.economy.declaring import Figure, Table
from engine.models.economy.families import FAMILIES, HAS_YOUNG_CHILD, IS_MARRIED, Family, traits_of
from engine.models.economy.misses import Elasticities
from engine.models.economy.outcomes import describe
from engine.models.economy.parameters import Parameters, Settings
from engine.models.economy.types import Tables
from engine.models.shared.compiled import Params


class Method(NamedTuple):
    """Its functions are plain ones, so that it pickles by name for a refit in another process."""

    model: str
    parameters: type[param.Parameterized]
    settings: Any  # the type of `at_unit_prices`'s argument
    families: tuple[Family, ...]
    outputs: Mapping[str, Figure | Table]
    at_unit_prices: Callable[[Params], equilibrium.Trial]
    described: Callable[[Tables], dict[str, Any]]  # the outputs that a survey can show
    given: Callable[[Tables], dict[str, float]]  # parameters that are read off the tables, beside education
    elasticities: Elasticities
    mothers: tuple[str, ...]  # the kinds of family in which women's employment is aimed at
    pay_by_family: bool = False
    pay_unit: float | None = None  # what a survey's pay is divided by; None scales it to the US mean


def described(tables: Tables) -> dict[str, Any]:
    statistics, profiles = describe(tables.population, traits_of(tables.families), tables.pay_unit, tables.weeks)
    return statistics._asdict() | profiles._asdict()


def _at_unit_prices(params: Params) -> equilibrium.Trial:
    return equilibrium.at_unit_prices(params)


def _given(tables: Tables) -> dict[str, float]:
    data, traits = tables.population, traits_of(tables.families)
    mothers = traits[:, IS_MARRIED] & traits[:, HAS_YOUNG_CHILD]
    share = float((data.people[0, mothers].sum() + data.jobless[0, mothers].sum()) / (data.couples.sum() or 1))
    return {"pay_unit": tables.pay_unit} | ({"child_share": share} if tables.coverage.children else {})


METHOD = Method(
    "economy", Parameters, Settings, FAMILIES, outputs.FIGURES | outputs.TABLES, _at_unit_prices, described, _given,
    Elasticities(employment=0.25, hours=0.20), mothers=("married with a young child",),
)  # fmt: skip
