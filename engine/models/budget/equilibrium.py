"""The `budget` model solved: from its parameters and the law to every statistic and array."""

from typing import NamedTuple

import numpy as np

from engine.kernels.compiler import kernel
from engine.models.budget.accounts import accounts
from engine.models.budget.choices import Choices, choose, empty_choices, populate
from engine.models.budget.examples import examples
from engine.models.budget.families import TRAITS
from engine.models.budget.inputs import EDUCATION, SLOT, WEEK, Inputs, inputs_of
from engine.models.budget.law import YEAR
from engine.models.budget.money import pay_at
from engine.models.budget.outcomes import describe_further
from engine.models.budget.outputs import PAY_UNIT, Added, Examples
from engine.models.economy.equilibrium import PAY_RISE, Trial
from engine.models.economy.marriages import marry, no_guess
from engine.models.economy.outcomes import Outcome, outcome_of
from engine.models.economy.prices import Market, market_at, price_search
from engine.models.economy.types import LEVELS, US_WEEKS
from engine.models.shared.compiled import Params
from engine.result import Array


class BudgetOutcome(NamedTuple):
    as_in_economy: Outcome
    added: Added
    examples: Examples
    revenue: float


@kernel
def respond(params: Params, state: tuple[Inputs, Choices], prices: Array, marriage_value: Array) -> Market:
    """It leaves the choices at these `prices` (job,) in `state`."""
    inputs, choices = state
    pay = pay_at(inputs, prices)
    couples, singles, cleared = marry(
        params, inputs.basics.masses, choose(params, inputs, pay, choices), marriage_value
    )
    return market_at(params, inputs.basics.demand, prices, populate(inputs, pay, choices, couples, singles), cleared)


# Each further digit costs most of a pass over the couples, and the averaged law is no more exact than this.
find_equilibrium = price_search(respond, tolerance=1e-8)


@kernel
def solve(params: Params, table: Array) -> BudgetOutcome:
    """`table` is law.law_table()."""
    inputs, choices = inputs_of(params, table), empty_choices()
    market, diagnostics = find_equilibrium(params, (inputs, choices))
    outcome = outcome_of(market, diagnostics, inputs.basics.output, TRAITS, PAY_UNIT, US_WEEKS.copy())
    _, revenue = accounts(params, inputs, pay_at(inputs, market.prices), choices, market.population)
    added = describe_further(market.population, outcome.statistics, outcome.profiles)
    return BudgetOutcome(outcome, added, examples(inputs), YEAR * revenue)


@kernel
def at_unit_prices(params: Params, table: Array) -> Trial:
    inputs, choices = inputs_of(params, table), empty_choices()
    gain = choose(params, inputs, inputs.pay, choices)
    couples, singles, cleared = marry(params, inputs.basics.masses, gain, no_guess())
    population = populate(inputs, inputs.pay, choices, couples, singles)
    higher, pay = pay_at(inputs, np.full(LEVELS, PAY_RISE)), np.empty(population.people.shape)
    choose(params, inputs, higher, choices)
    for (g, family, cell), earned in np.ndenumerate(inputs.pay):
        if SLOT[cell]:
            pay[g, family, EDUCATION[cell], SLOT[cell] - 1, WEEK[cell] - 1] = earned
    return Trial(population, populate(inputs, higher, choices, couples, singles), pay, cleared)
