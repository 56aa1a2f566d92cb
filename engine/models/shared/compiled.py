"""Models whose whole solve is one kernel, from parameters to every statistic and array."""

from collections import namedtuple
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from operator import itemgetter
from typing import Any

import param

from engine.declarations import Choice
from engine.model import Solution, Values
from engine.result import Diagnostics, Frozen, Labelled

Axes = Mapping[str, Frozen[tuple[Any, ...]]]  # array → axis → labels


def settings_type(parameters: type[param.Parameterized], module: str) -> Any:
    """A named tuple of the numbers among the parameters. numba's cache must find it as `Settings` in `module`."""
    names = [name for name in parameters.param if name != "name" and not isinstance(parameters.param[name], Choice)]
    return namedtuple("Settings", names, module=module)


def axes(**labels: Any) -> Frozen[tuple[Any, ...]]:
    return Frozen({axis: tuple(own) for axis, own in labels.items()})


@dataclass(frozen=True)
class Compiled:
    """A model's `solve`.

    The kernel returns a named tuple, whose fields may be named tuples in turn. A field is an array with `axes`, a flag
    for one of the `notes`, one of `converged`, `residual` and `iterations`, or else a statistic.
    """

    settings: Any  # from `settings_type`
    kernel: Callable[[Any], Any]
    axes: Callable[[Values], Axes]
    notes: Mapping[str, str] = field(default_factory=dict)

    def __call__(self, values: Values) -> Solution:
        return self.labelled(self.kernel(self.settings_at(values)), values)

    def settings_at(self, values: Values) -> Any:
        return self.settings._make(map(float, itemgetter(*self.settings._fields)(values)))

    def labelled(self, outcome: Any, values: Values) -> Solution:
        found = fields_of(outcome)
        diagnostics = Diagnostics(found.pop("converged"), found.pop("residual"), found.pop("iterations"))
        arrays = {name: Labelled.owning(found.pop(name), own) for name, own in self.axes(values).items()}
        notes = tuple(text for flag, text in self.notes.items() if found.pop(flag))
        return Solution(found, arrays, diagnostics, notes)


def fields_of(outcome: Any) -> dict[str, Any]:
    found = {}
    for name, value in zip(outcome._fields, outcome, strict=True):
        if isinstance(value, tuple):
            found.update(fields_of(value))
        else:
            found[name] = value
    return found
