"""What a model that is estimated on survey rows is written with."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.result import Array, Frozen


class People(NamedTuple):
    """One entry for each person, with a job or without."""

    woman: NDArray[Any]
    hours: Array  # weekly; 0 without a job
    earnings: Array
    weight: Array
    occupation: NDArray[Any]  # an index, or −1
    education: NDArray[Any]  # an index into `education_levels`, or −1
    education_levels: Sequence[str]  # lowest first
    couple: NDArray[Any] | None  # an index that a wife and her husband share, or −1
    young_child: NDArray[Any] | None


class Step(NamedTuple):
    """On the way from a file's rows to the people who are fitted."""

    step: str
    left: int  # people who leave at it
    people: int  # who stay
    employment_women: float | None  # among those, weighted
    employment_men: float | None


@dataclass(frozen=True)
class Observed:
    """A survey's own values of a model's statistics and arrays. None stands for one that is unknown or withheld."""

    name: str
    notes: tuple[str, ...]
    statistics: Frozen[float | None]
    arrays: Frozen[tuple[Any, ...]]  # nested tuples
    held: tuple[str, ...] = ()  # the parameters that this survey could not pin


@dataclass(frozen=True)
class Estimate:
    values: Mapping[str, Any]  # the free parameters, and what the model takes as given from the survey
    free: tuple[str, ...]
    observed: Observed
    rows_dropped: Mapping[str, int]  # reason → people
    warnings: tuple[tuple[str, str], ...]  # kind and text
    resample: Callable[[int], Any]  # a seed → the tables of one bootstrap sample; no rows are in them
    refit: Callable[[Any], Mapping[str, Any]]  # those tables → their `values`; it pickles
    steps: tuple[Step, ...] = ()  # one for each of `rows_dropped`


@dataclass(frozen=True)
class Estimator:
    # (people, the survey's name, values to start from, parameters to hold, a callback that may raise to cancel).
    # None if the model suits only the survey of its presets.
    estimate: Callable[[People, str, Frozen[Any], Collection[str], Callable[[], None]], Estimate] | None
    fitted: tuple[str, ...]  # the statistics that it aims at; the others serve as checks
    pins: Mapping[str, str]  # parameter → what in the data settles it
    identity: tuple[str, ...]  # the parameters whose change means that the values describe another survey
    axes: Callable[[Frozen[Any]], Mapping[str, Frozen[tuple[Any, ...]]]]  # of the arrays that a survey may give


def steps_of(
    names: Sequence[str], left_at: NDArray[Any], woman: NDArray[Any], job: Array, weight: Array
) -> tuple[Step, ...]:
    """`left_at` is the place in `names` of each person's step, or 0 if they stay. `job` is 1, 0 or NaN for unknown."""
    last = np.where(left_at > 0, left_at - 1, len(names) - 1)  # the last step that each person outlasts
    weight = np.where(np.isfinite(job) & (weight > 0), weight, 0)

    def staying(amount: Array | None) -> Array:
        """(step, sex), with women first."""
        return np.bincount(2 * last + ~woman, amount, 2 * len(names)).reshape(-1, 2)[::-1].cumsum(0)[::-1]

    people, known, employed = staying(None).sum(1), staying(weight), staying(weight * (job == 1))
    shares = [
        [float(part / whole) if whole else None for part, whole in zip(*sums, strict=True)]
        for sums in zip(employed, known, strict=True)
    ]
    left = -np.diff(people, prepend=people[0])
    return tuple(Step(name, int(left[at]), int(people[at]), *shares[at]) for at, name in enumerate(names))


def even_groups(mass: NDArray[Any], groups: int) -> NDArray[Any]:
    """Each level's group, for the groups of neighbouring levels whose squared masses sum to least."""
    ends = np.unique(np.linspace(0, mass.size, min(mass.size, 500) + 1).round().astype(int))
    total = np.append(0, mass.cumsum())[ends]
    cost = np.where(ends[:, None] < ends, (total - total[:, None]) ** 2, np.inf)
    best, previous = cost[0], []
    for _ in range(groups - 1):
        previous.append((best[:, None] + cost).argmin(0))
        best = (best[:, None] + cost).min(0)
    cuts = [ends.size - 1]
    for choice in reversed(previous):
        cuts.append(choice[cuts[-1]])
    return np.digitize(np.arange(mass.size), ends[cuts[:0:-1]])
