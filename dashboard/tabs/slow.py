"""A result that takes a job to compute, and so can fall behind the settings."""

from collections.abc import Callable
from typing import Generic, TypeVar

from dashboard.server.jobs import Jobs
from engine.parallel.executor import Progress

T = TypeVar("T")


class Slow(Generic[T]):
    """The latest `value`, and a key that says which settings it holds for. `on_value` hears of each new one."""

    def __init__(self, jobs: Jobs, on_value: Callable[[], None], label: str = "", slot: str = "tab") -> None:
        self._jobs, self._on_value, self._label, self._slot = jobs, on_value, label, slot
        self.value: T | None = None
        self._key: object = None

    def is_stale(self, key: object) -> bool:
        return self.value is None or key != self._key

    def refresh(self, key: object, work: Callable[[Progress], T], failed: Callable[[str], None] | None = None) -> None:
        """Start the work, unless the value already holds for this key."""

        def done(value: T) -> None:
            self.value, self._key = value, key
            self._on_value()

        if self.is_stale(key):
            self._jobs.start(self._slot, work, done, label=self._label, failed=failed)
        else:
            self._jobs.drop(self._slot)  # it was for other settings

    def forget(self) -> None:
        self._jobs.drop(self._slot)
        self.value = None
