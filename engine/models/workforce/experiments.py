"""The paper's two exercises, each from the 1987 preset to a result's settings."""

import numpy as np

from engine.model import Values
from engine.models.workforce.inputs import TABLES
from engine.models.workforce.outcomes import STATISTICS, log_ratio, solve
from engine.models.workforce.parameters import CHANNELS, FIRST_YEAR, LAST_YEAR, Parameters
from engine.models.workforce.tastes import year_values
from engine.models.workforce.teams import AGES, SECTORS, Technology
from engine.result import Array, Frozen, Labelled, Result

_CHANGES = ("all", *CHANNELS)


def counterfactuals(result: Result) -> dict[str, Labelled]:
    """Changes since 1987 with everything moved, then with each channel moved alone (section 5.3)."""
    start = _start()
    ends = [result]
    for group in CHANNELS.values():
        moved = {name: value for name, value in result.parameters.items() if Parameters.param[name].group == group}
        ends.append(_solved(Frozen(start.parameters | moved)))

    def by_sector(array: str) -> Labelled:
        changes = [log_ratio(end.arrays[array].values) - log_ratio(start.arrays[array].values) for end in ends]
        return Labelled(changes, channel=_CHANGES, sector=SECTORS, age=AGES)

    published = [TABLES["sorting_changes"][channel] for channel in _CHANGES]
    sorting = by_sector("employment")
    overall = np.array([sorting.values, published]).mean((2, 3))
    return {
        "premium": Labelled([_premiums(end) - _premiums(start) for end in ends], channel=_CHANGES, age=AGES),
        "sector_premium": by_sector("wages"),
        "sorting": sorting,
        "published_sorting": Labelled(published, channel=_CHANGES, sector=SECTORS, age=AGES),
        "sorting_by_age": Labelled(sorting.values.mean(1), channel=_CHANGES, age=AGES),
        "overall_sorting": Labelled(overall, source=("model", "paper"), channel=_CHANGES),
    }


def card_lemieux(result: Result) -> dict[str, Labelled]:
    """The change in the premium that one competitive firm gives for the same jobs, with the result taken as 2017."""
    start = _start()
    jobs_then, jobs_now = (end.arrays["employment"].values.sum(0) for end in (start, result))

    def premium(jobs: Array, years: float) -> Array:
        return log_ratio(marginal_products(jobs, representative_firm(years)))

    before = premium(jobs_then, 0)
    return {
        "matching": Labelled(_premiums(result) - _premiums(start), age=AGES),
        "premium": Labelled(premium(jobs_now, LAST_YEAR - FIRST_YEAR) - before, age=AGES),
        "without_trend": Labelled(premium(jobs_now, 0) - before, age=AGES),
    }


def representative_firm(years: float) -> Technology:
    """Tables 6 and 7, some years after 1987. The level of θ_H/θ_L is unpublished, and cancels from changes."""
    table = TABLES["card_lemieux"]
    theta_h = np.exp([table["trend"] * years])
    lambda_h, lambda_l = np.array(table["lambda_h"]), np.array(table["lambda_l"])
    return Technology(theta_h, 1.0, lambda_h, lambda_l, table["tau_h"], table["tau_l"], table["sigma"])


def marginal_products(jobs: Array, firm: Technology) -> Array:
    """Competitive wages for jobs by (education, age): equation 18, with λ entering linearly as in equation 10."""
    theta = np.array([[firm.theta_h[0]], [firm.theta_l]])
    tau = np.array([[firm.tau_h], [firm.tau_l]])
    weights, rho = np.array([firm.lambda_h, firm.lambda_l]), 1 - 1 / firm.sigma
    labour = (weights * jobs ** (1 - 1 / tau)).sum(1, keepdims=True) ** (tau / (tau - 1))
    output = ((theta * labour) ** rho).sum() ** (1 / rho)
    return theta**rho * (output / labour) ** (1 / firm.sigma) * weights * (labour / jobs) ** (1 / tau)


def _start() -> Result:
    return _solved(year_values(FIRST_YEAR))


def _solved(values: Values) -> Result:
    return solve(values).as_result("workforce", values, STATISTICS)


def _premiums(result: Result) -> Array:
    return np.array([result.statistics[f"premium_{age}"] for age in AGES], dtype=float)
