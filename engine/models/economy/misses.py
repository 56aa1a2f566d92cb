"""How far the model is from a survey's tables: what the estimates minimise (docs/models/economy.md)."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from engine.kernels import marriage_market
from engine.kernels.compiler import kernel
from engine.models.economy.choices import choose, marry, populate
from engine.models.economy.inputs import inputs_of
from engine.models.economy.parameters import Settings
from engine.models.economy.types import HOURS, LEVELS, PARENT, Coverage, Population, Tables
from engine.result import Array

_CELLS, _PAY, _HEADLINES, _ELASTICITIES = 2, 3, 30, 10  # weights
_RISE = 1.01


class Elasticities(NamedTuple):
    """Of employment and of workers' hours to pay. One survey cannot tell them, so they are assumed."""

    employment: float = 0.25
    hours: float = 0.20


class Misses:
    def __init__(self, tables: Tables, elasticities: Elasticities) -> None:
        data, self._coverage, self._elasticities = tables.population, tables.coverage, elasticities
        self._roots, self._headlines = np.sqrt(_cells(data, self._coverage)), _headlines(data, self._coverage)
        workers, earned = data.people.sum(1), data.earned.sum(1)
        self._known = workers > 0
        with np.errstate(invalid="ignore"):
            typical = earned.sum((0, 3), keepdims=True) / workers.sum((0, 3), keepdims=True)
            self._pay, self._pay_weights = (earned / workers)[self._known], (np.sqrt(workers) / typical)[self._known]

    def at(self, values: Mapping[str, Any]) -> Array:
        model, richer, pay, cleared = at_unit_prices(settings_of(values))
        misses = np.concatenate([
            _CELLS * (np.sqrt(_cells(model, self._coverage)) - self._roots),
            _PAY * self._pay_weights * (pay[self._known] - self._pay),
            _HEADLINES * (_headlines(model, self._coverage) - self._headlines),
            _ELASTICITIES * (elasticities_between(model, richer) - self._elasticities),
        ])  # fmt: skip
        return misses if cleared else np.full(misses.size, np.nan)


def settings_of(values: Mapping[str, Any]) -> Any:
    return Settings._make(float(values[name]) for name in Settings._fields)


def elasticities_between(model: Population, richer: Population) -> Array:
    before, after = (own.people.reshape(-1, LEVELS).sum(0) for own in (model, richer))
    employment = after.sum() / before.sum()
    return np.log([employment, (after @ HOURS[1:]) / (before @ HOURS[1:]) / employment]) / np.log(_RISE)


@kernel
def at_unit_prices(p: Any) -> tuple[Population, Population, Array, bool]:
    """The people; the same marriages with all pay 1% higher; pay by cell; and whether the marriages cleared."""
    inputs = inputs_of(p)
    choices = choose(p, inputs, np.ones(LEVELS))
    couples, singles, error = marry(p, inputs, choices, np.full(2 * LEVELS, np.nan))
    richer = populate(p, inputs, choose(p, inputs, np.full(LEVELS, _RISE)), couples, singles)
    return populate(p, inputs, choices, couples, singles), richer, choices.pay, error < marriage_market.TOLERANCE


def _cells(population: Population, coverage: Coverage) -> Array:
    """N, M and J, summed over what the survey cannot tell apart."""
    people = population.people.reshape(2, 3, LEVELS, -1)
    if not coverage.jobless:
        return people.sum(1).ravel() / people.sum()
    people = np.concatenate([people, population.jobless[..., None]], -1)
    if not coverage.couples:
        return people.sum(1).ravel()
    if not coverage.children:
        people = np.stack([people[:, 0], people[:, 1:].sum(1)])
    return np.concatenate([people.ravel(), population.couples.ravel(), population.joint_hours.ravel()])


def _headlines(population: Population, coverage: Coverage) -> Array:
    by_family = population.people.sum((2, 3, 4))
    workers, top = by_family.sum(1), population.people[:, :, :, -1].sum((1, 2, 3))
    hours = population.people.sum((1, 2, 3)) @ HOURS[1:]
    figures = [*np.log(population.earned.sum((1, 2, 3, 4)) / workers), *np.log(hours / workers), top[0] / top.sum()]
    if coverage.jobless:
        figures += [*(2 * workers)]
    if coverage.children:
        figures += [by_family[0, PARENT] / (by_family[0, PARENT] + population.jobless[0, PARENT].sum())]
    return np.array(figures)
