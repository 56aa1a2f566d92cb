"""The `economy` model solved: from its parameters to every statistic and array."""

from typing import NamedTuple

import numpy as np

from engine.kernels.compiler import kernel
from engine.models.economy.choices import choose, populate
from engine.models.economy.families import TRAITS
from engine.models.economy.inputs import Inputs, inputs_of, week_hours_of
from engine.models.economy.marriages import marry, no_guess
from engine.models.economy.outcomes import Outcome, outcome_of
from engine.models.economy.prices import Market, market_at, price_search
from engine.models.economy.types import LEVELS, Population
from engine.models.shared.compiled import Params
from engine.result import Array

PAY_RISE = 1.01  # by which elasticities are measured


class Trial(NamedTuple):
    """The model at prices of 1, as the estimator sees it."""

    population: Population
    richer: Population  # the same marriages, with all pay raised by PAY_RISE
    pay: Array  # (gender, family, education, job, hours); one family stands for all if their pay is the same
    cleared: bool  # whether the marriage market did


@kernel
def respond(params: Params, inputs: Inputs, prices: Array, marriage_value: Array) -> Market:
    choices = choose(params, inputs, prices)
    couples, singles, cleared = marry(params, inputs.basics.masses, choices.gain, marriage_value)
    return market_at(params, inputs.basics.demand, prices, populate(inputs, choices, couples, singles), cleared)


find_equilibrium = price_search(respond, tolerance=1e-11)


@kernel
def solve(params: Params) -> Outcome:
    inputs = inputs_of(params)
    market, diagnostics = find_equilibrium(params, inputs)
    return outcome_of(market, diagnostics, inputs.basics.output, TRAITS, params.pay_unit, week_hours_of(params))


@kernel
def at_unit_prices(params: Params) -> Trial:
    inputs = inputs_of(params)
    choices = choose(params, inputs, np.ones(LEVELS))
    couples, singles, cleared = marry(params, inputs.basics.masses, choices.gain, no_guess())
    richer = populate(inputs, choose(params, inputs, np.full(LEVELS, PAY_RISE)), couples, singles)
    pay = choices.pay.reshape(2, 1, LEVELS, LEVELS, LEVELS)
    return Trial(populate(inputs, choices, couples, singles), richer, pay, cleared)
