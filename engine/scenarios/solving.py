"""From settings to a cached, immutable result."""

from engine.errors import unknown_name
from engine.model import Model, Values
from engine.result import Frozen, Labelled, Result
from engine.scenarios.cache import CACHE, bytes_held
from engine.scenarios.catalogue import load_model
from engine.scenarios.files import PresetRef, resolve_preset, resolve_scenario
from engine.scenarios.fits import as_supported
from engine.scenarios.groups import lacking_groups
from engine.scenarios.policies import PolicyRefs
from engine.scenarios.scenario import Scenario


def solve(
    model: str = "household", preset: PresetRef = None, *, policies: PolicyRefs = None, **parameters: object
) -> Result:
    """Solve a model at a preset (a name, or a scenario file's path) with any parameters changed.

    `policies` is a policy's name or file, a list of them, or a dict of them with doses from 0 to 1.
    Raises InputError for a bad name or value, and SolverError if no equilibrium is found.
    """
    start = resolve_preset(model, preset)
    if policies is not None or lacking_groups(start):
        return solve_scenario(resolve_scenario(model, start, policies, parameters))
    # The same, without sorting out sources and correlations, which would cost more than a cached solve.
    return as_supported(start, solve_values(model, start.in_force_with(parameters)))


def solve_scenario(scenario: Scenario) -> Result:
    """A fit's result carries its caveats, and no figure for a group that its survey lacks."""
    return as_supported(scenario, solve_values(scenario.model, scenario.in_force))


def solve_values(model: str, values: Values) -> Result:
    """Solve at values that a Scenario has already checked and ordered."""
    return CACHE.get(
        (model, *values.values()),
        lambda: solve_uncached(load_model(model), values),
        lambda result: bytes_held(result.arrays),
    )


def solve_uncached(model: Model, values: Values) -> Result:
    """For analyses whose thousands of one-off points would push everything else out of the cache."""
    return model.solve(values).as_result(model.name, values, model.statistics_at(values))


def experiment(result: Result, name: str) -> Frozen[Labelled]:
    """One of the model's costlier experiments around a result."""
    experiments = load_model(result.model).experiments
    if name not in experiments:
        raise unknown_name(f"{result.model} experiment", name, experiments)
    key = ((result.model, name), *result.parameters.values())
    return CACHE.get(key, lambda: Frozen(experiments[name](result)), bytes_held)
