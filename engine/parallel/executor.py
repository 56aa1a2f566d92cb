"""The one interface through which many independent solves run."""

import logging
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Generic, Protocol, TypeVar

from engine.errors import InputError, SolverError
from engine.parallel.spare_cores import SpareCores

T = TypeVar("T")
R = TypeVar("R")

# Called with (done, total). Raising from it abandons the work that is left.
Progress = Callable[[int, int], None]


def no_progress(done: int, total: int) -> None:
    """The default for callers that show none."""


@dataclass(frozen=True)
class Outcome(Generic[R]):
    """A task's value, or the reason that it has none."""

    value: R | None
    error: str | None = None


class Executor(Protocol):
    def map(self, task: Callable[[T], R], items: Sequence[T], progress: Progress = no_progress) -> list[Outcome[R]]:
        """One outcome per item, in order. Tasks and items must pickle."""


class LocalExecutor:
    """Runs in the calling thread, and brings in the other cores once the job proves long enough to repay them.

    Threads will not do: a quick solve spends most of its time holding the GIL, and two threads are slower than one.
    """

    def __init__(self, workers: int | None = None, start_up_seconds: float = 2.0) -> None:
        self.workers = workers  # this process included; by default, every core that it may use
        self.start_up_seconds = start_up_seconds  # the work that it takes to repay starting one process

    def map(self, task: Callable[[T], R], items: Sequence[T], progress: Progress = no_progress) -> list[Outcome[R]]:
        outcomes: dict[int, Outcome[R]] = {}
        progress(0, len(items))
        spare = SpareCores(partial(attempt_all, task), items, self.workers, self.start_up_seconds)
        with _ctrl_c_deferred() as interrupted, closing(spare):
            for index, item in enumerate(items):
                if interrupted.is_set():
                    break
                if index not in outcomes:
                    outcomes[index] = attempt(task, item)
                    outcomes.update(spare.exchange(reached=index + 1))
                    progress(len(outcomes), len(items))
        return [outcomes[index] for index in range(len(items))]


def attempt(task: Callable[[T], R], item: T) -> Outcome[R]:
    """Run one task. A failure is recorded, so that it does not lose the others."""
    try:
        return Outcome(task(item))
    except (InputError, SolverError) as error:
        return Outcome(None, str(error))
    except Exception as error:
        logging.getLogger("gaplab").debug("A task failed unexpectedly.", exc_info=True)
        return Outcome(None, f"Unexpected {type(error).__name__}: {error}")


def attempt_all(task: Callable[[T], R], items: Sequence[T]) -> list[Outcome[R]]:
    return [attempt(task, item) for item in items]


def batches(items: Sequence[T], size: int) -> Iterator[Sequence[T]]:
    return (items[start : start + size] for start in range(0, len(items), size))


@contextmanager
def _ctrl_c_deferred() -> Iterator[threading.Event]:
    """Raise a first Ctrl-C only on leaving: numba crashes if one is raised while a kernel returns a named tuple."""
    pressed = threading.Event()
    in_main_thread = threading.current_thread() is threading.main_thread()
    if not in_main_thread or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield pressed
        return

    def note(*_: object) -> None:
        pressed.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    signal.signal(signal.SIGINT, note)
    try:
        yield pressed
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
    if pressed.is_set():
        raise KeyboardInterrupt
