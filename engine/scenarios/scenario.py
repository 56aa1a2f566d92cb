"""A complete, valid setting of one model, with where each value comes from."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from engine.declarations import Value
from engine.model import Values
from engine.result import Frozen
from engine.scenarios.catalogue import load_model
from engine.surveyed import Observed

SOURCE_KINDS = ("published", "fitted", "chosen")
MAX_NAME_LENGTH = 200  # so that a name always fits in a link


class Source(NamedTuple):
    kind: str  # one of SOURCE_KINDS
    detail: str = ""


SET_BY_THE_USER = Source("chosen", "set by the user")


@dataclass(frozen=True)
class Scenario:
    model: str
    preset: str  # the shipped preset that it is, or started from
    name: str
    values: Values
    description: str = ""
    sources: Mapping[str, Source] = field(default_factory=Frozen)
    standard_errors: Mapping[str, float] = field(default_factory=Frozen)
    # Correlations of estimates, as name → name → number; pairs left out are independent.
    correlations: Mapping[str, Mapping[str, float]] = field(default_factory=Frozen)
    observed: Observed | None = None  # the survey that it was estimated on

    def values_with(self, changes: Mapping[str, object]) -> Values:
        """All values after the changes; raises InputError if they are refused."""
        model = load_model(self.model)
        values: Values = Frozen(self.values | model.checked(changes))
        model.check(values)
        return values

    def changed(self, changes: Mapping[str, object]) -> "Scenario":
        """A copy with new values. A value that moved loses its source and its standard error."""
        values = self.values_with(changes)
        kept = {name for name, value in values.items() if value == self.values[name]}
        estimator = load_model(self.model).estimator
        return replace(
            self,
            values=values,
            observed=self.observed if estimator and estimator.identity in kept else None,
            sources=Frozen({name: source for name, source in self.sources.items() if name in kept}),
            standard_errors=Frozen({name: se for name, se in self.standard_errors.items() if name in kept}),
            correlations=Frozen(
                {
                    name: Frozen({other: r for other, r in row.items() if other in kept})
                    for name, row in self.correlations.items()
                    if name in kept
                }
            ),
        )

    def source(self, name: str) -> Source:
        return self.sources.get(name, SET_BY_THE_USER)

    def differences(self, baseline: "Scenario") -> dict[str, tuple[Value, Value]]:
        """Name → (the baseline's value, this one's), where the two differ."""
        before = baseline.values
        return {name: (before[name], value) for name, value in self.values.items() if value != before[name]}
