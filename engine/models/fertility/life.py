"""A household's life, given its marginal utility of wealth, its children and its weights."""

import math
from typing import Any

import numpy as np

from engine.kernels.compiler import kernel
from engine.models.fertility.inputs import FertilityInputs
from engine.models.fertility.period import BOTH, HOME_ONLY, MARKET_ONLY, NEITHER, Person, divide_work

AGES, WORKING_AGES, PARENTING_AGES = 6, 4, 2
WIFE, HUSBAND = 0, 1
COUPLE, SINGLE_WOMAN, SINGLE_MAN = range(3)
LOG_LAMBDA, LOG_CHILDREN, WEIGHT_ODDS = range(3)  # the unknowns; θ is kept as log odds


# A record, because numba passes one by address: a tuple of this many arrays would cost more than the arithmetic.
PLAN = np.dtype(
    [
        # What the household takes as given.
        ("kind", "i8"),
        ("first_age", "i8"),
        ("gross_return", "f8", AGES),
        ("wage", "f8", (AGES, 2)),
        ("pension", "f8", AGES),
        ("outside_utility", "f8", 2),
        ("at_corner", "u1", (AGES, 2)),
        # The search. Only the first `free` unknowns are chosen; the others are inherited or fixed.
        ("free", "i8"),
        ("unknowns", "f8", 3),
        ("errors", "f8", 3),
        ("factors", "f8", (3, 3)),  # the errors' Jacobian as LU factors
        ("has_factors", "?"),
        ("odds", "f8", (AGES, 2)),
        ("weakest", "i8", 2),  # the age and spouse nearest to leaving the market
        # What follows from the unknowns. Assets at the first age are given.
        ("market", "f8", (AGES, 2)),
        ("home", "f8", (AGES, 2)),
        ("consumption", "f8", AGES),
        ("inputs", "f8", AGES),
        ("assets", "f8", AGES + 1),
        ("utility", "f8", 2),
    ],
    align=True,
)
Plan = Any  # one record of PLAN


@kernel
def live(e: FertilityInputs, plan: Plan) -> float:
    """Fill the plan from its unknowns. Return the size of its errors, infinite if a decade's branch has ended.

    The errors are the lifetime budget, the first-order condition for children, and the Nash condition.
    """
    gamma, (kappa_0, kappa_1, kappa_2) = e.tastes.gamma, e.kappa
    log_lambda, log_children = plan.unknowns[LOG_LAMBDA], plan.unknowns[LOG_CHILDREN]
    married = plan.kind == COUPLE
    theta = 1 / (1 + math.exp(-plan.unknowns[WEIGHT_ODDS]))
    weights = (1 - theta, theta) if married else (1.0, 1.0)
    log_weights = (math.log(weights[WIFE]), math.log(weights[HUSBAND]))
    log_worth = (math.log(e.productivity[0]) - log_weights[0], math.log(e.productivity[1]) - log_weights[1])
    care = kappa_1 * math.exp(kappa_2 * log_children) if married else 0.0
    log_needs = (math.log(kappa_0 + care), math.log(kappa_0))
    log_input_ratio = math.log(gamma / (1 - gamma)) if gamma > 0 else 0.0
    wealth = plan.assets[plan.first_age] * plan.gross_return[plan.first_age]
    resources, outlays = max(wealth, 0.0), max(-wealth, 0.0)
    patience, discount, lifetime, child_cost, lowest_odds = 1.0, 1.0, 0.0, 0.0, math.inf
    plan.utility[WIFE] = plan.utility[HUSBAND] = 0.0
    for age in range(plan.first_age, AGES):
        if age > plan.first_age:
            log_lambda -= math.log(e.beta * plan.gross_return[age])
            patience, discount = patience * e.beta, discount / plan.gross_return[age]
        found, lead, log_q, hers, his = divide_work(
            e.tastes,
            _person(e, plan, age, WIFE, log_lambda - log_weights[WIFE], log_worth[WIFE]),
            _person(e, plan, age, HUSBAND, log_lambda - log_weights[HUSBAND], log_worth[HUSBAND]),
            log_needs[0 if age < PARENTING_AGES else 1] - gamma * (log_input_ratio - log_lambda),
        )
        leading = his if lead else hers
        if not found or (leading.market > 0 and leading.home > 0 and leading.odds < lowest_odds):
            lowest_odds, plan.weakest[0], plan.weakest[1] = leading.odds, age, lead
        if not found:
            return math.inf
        income, home_labour = plan.pension[age], 0.0
        for g in range(2):
            hours = his if g else hers
            plan.market[age, g], plan.home[age, g], plan.odds[age, g] = hours.market, hours.home, hours.odds
            plan.utility[g] += patience * (log_weights[g] - log_lambda - hours.disutility)
            income += plan.wage[age, g] * hours.market
            home_labour += e.productivity[g] * hours.home
        home_cost = math.exp(log_q) * home_labour / (1 - gamma)  # in utility, bought inputs included
        plan.consumption[age] = math.exp(-log_lambda)
        plan.inputs[age] = gamma * home_cost * plan.consumption[age]
        spending = plan.consumption[age] + plan.inputs[age]
        plan.assets[age + 1] = plan.gross_return[age] * plan.assets[age] + income - spending
        resources, outlays, lifetime = resources + discount * income, outlays + discount * spending, lifetime + patience
        if age < PARENTING_AGES:
            child_cost += patience * home_cost * kappa_2 * care / (kappa_0 + care)
    plan.errors[0], plan.errors[1], plan.errors[2] = math.log(resources / outlays), 0.0, 0.0
    if plan.free > LOG_CHILDREN:
        child_benefit = lifetime * e.phi_b * math.exp((1 - e.sigma_b) * log_children)  # like the cost, per log b
        plan.errors[1] = math.log(child_cost / child_benefit)
        if plan.free > WEIGHT_ODDS:
            for g in range(2):
                plan.utility[g] += child_benefit / (1 - e.sigma_b)
                plan.errors[2] += (2 * g - 1) * weights[g] * (plan.utility[g] - plan.outside_utility[g])
    size = math.sqrt(plan.errors[0] ** 2 + plan.errors[1] ** 2 + plan.errors[2] ** 2)
    return size if size < math.inf else math.inf


@kernel
def _person(e: FertilityInputs, plan: Plan, age: int, g: int, log_value_of_money: float, log_worth: float) -> Person:
    present = plan.kind == COUPLE or plan.kind == SINGLE_WOMAN + g
    at_home = present and (g == WIFE or e.husbands_help or plan.kind != COUPLE)
    if present and age < WORKING_AGES and not plan.at_corner[age, g]:
        role, log_pay = BOTH if at_home else MARKET_ONLY, log_value_of_money + math.log(plan.wage[age, g])
    else:
        role, log_pay = HOME_ONLY if at_home else NEITHER, 0.0
    return Person(role, log_pay, log_worth, e.productivity[g], plan.odds[age, g])
