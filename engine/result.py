"""What a solve returns."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, NoReturn, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.errors import unknown_name

Array = NDArray[np.float64]
V = TypeVar("V")


class Frozen(dict[str, V]):
    """A read-only dict whose keys also read as attributes. Being a dict, it goes through `json.dumps`."""

    __slots__ = ()

    def __getattr__(self, name: str) -> V:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(name) from None

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (dict(self),)

    def _refuse(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError("This mapping is read-only; copy it with dict(...) to change it.")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse


@dataclass(frozen=True, eq=False, init=False)
class Labelled:
    """A read-only array with named axes: `Labelled(values, gender=("women", "men"), skill=grid)`."""

    values: Array
    coords: Frozen[tuple[Any, ...]]

    def __init__(self, values: ArrayLike, /, **coords: Any) -> None:
        array = np.array(values, dtype=float)
        array.flags.writeable = False
        axes = Frozen({dim: _as_tuple(labels) for dim, labels in coords.items()})
        if array.shape != tuple(map(len, axes.values())):
            raise ValueError(f"An array of shape {array.shape} does not fit the axes {tuple(axes)}.")
        object.__setattr__(self, "values", array)
        object.__setattr__(self, "coords", axes)

    @property
    def dims(self) -> tuple[str, ...]:
        return tuple(self.coords)

    def sel(self, **labels: Any) -> "Labelled":
        """The slice at the given labels, such as `sel(gender="women")`."""
        for dim, label in labels.items():
            if dim not in self.coords:
                raise unknown_name("axis", dim, self.coords)
            if label not in self.coords[dim]:
                raise unknown_name(dim, label, map(str, self.coords[dim]))
        index = tuple(axis.index(labels[d]) if d in labels else slice(None) for d, axis in self.coords.items())
        return Labelled(self.values[index], **{d: axis for d, axis in self.coords.items() if d not in labels})

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self.values, dtype=dtype, copy=copy)

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        state["values"].flags.writeable = False  # pickling drops the flag
        self.__dict__.update(state)


class Diagnostics(NamedTuple):
    converged: bool
    residual: float
    iterations: int


@dataclass(frozen=True, eq=False)
class Result:
    """One equilibrium. A statistic is None where it is undefined; `notes` say what a reader must know."""

    model: str
    parameters: Frozen[Any]
    statistics: Frozen[float | None]
    arrays: Frozen[Labelled]
    diagnostics: Diagnostics
    notes: tuple[str, ...]

    def __repr__(self) -> str:
        return f"Result({self.model!r}, statistics={self.statistics}, arrays={list(self.arrays)})"


def _as_tuple(labels: Any) -> tuple[Any, ...]:
    return tuple(labels.tolist() if isinstance(labels, np.ndarray) else labels)
