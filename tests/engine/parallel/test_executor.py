"""The local executor. Tasks are nested functions, because workers cannot import a test module."""

import os
import signal
import subprocess
import sys
import time
from contextlib import suppress

import psutil
import pytest

from engine import SolverError
from engine.analysis.sweep import statistics_at
from engine.parallel.executor import LocalExecutor, Outcome
from engine.scenarios.files import shipped_preset

EAGER = LocalExecutor(workers=2, start_up_seconds=1e-6)


def dawdling_until(marker, work):
    """A task that is slow in this process until a worker has left the marker, so that one surely takes part."""
    parent = os.getpid()

    def task(item):
        if os.getpid() != parent:
            marker.write_text(str(os.getpid()))
        time.sleep(0.002 if marker.exists() else 0.12)
        return work(item, os.getpid() != parent)

    return task


def test_failures_are_recorded_and_lose_nothing():
    def task(item):
        if item == 2:
            raise SolverError("No equilibrium.")
        return 1 / item

    assert LocalExecutor().map(task, [0, 1, 2, 4]) == [
        Outcome(None, "Unexpected ZeroDivisionError: division by zero"),
        Outcome(1),
        Outcome(None, "No equilibrium."),
        Outcome(0.25),
    ]
    assert LocalExecutor().map(task, []) == []


def test_a_short_job_starts_no_process():
    before, seen = psutil.Process().children(), []
    LocalExecutor(workers=2).map(abs, range(5), lambda done, total: seen.append(psutil.Process().children()))
    assert seen == [before] * 6


def test_a_long_job_is_shared_with_equal_results(tmp_path):
    scenario, seen = shipped_preset("hours"), []
    points = [{"gamma": i / 400} for i in range(400)]
    task = dawdling_until(tmp_path / "pid", lambda changes, away: (statistics_at(scenario, changes), away))
    outcomes = EAGER.map(task, points, lambda done, total: seen.append(done))
    assert [outcome.value[0] for outcome in outcomes] == [statistics_at(scenario, changes) for changes in points]
    assert {outcome.value[1] for outcome in outcomes} == {False, True}
    assert seen == sorted(seen)
    assert seen[-1] == 400


def test_a_dead_worker_loses_nothing(tmp_path):
    task = dawdling_until(tmp_path / "pid", lambda item, away: os._exit(1) if away else item)
    assert EAGER.map(task, range(300)) == [Outcome(item) for item in range(300)]
    assert (tmp_path / "pid").exists()


def test_cancelling_stops_the_workers(tmp_path):
    marker = tmp_path / "pid"

    def cancel(done, total):
        if marker.exists() and marker.read_text():
            raise InterruptedError

    with pytest.raises(InterruptedError):
        EAGER.map(dawdling_until(marker, lambda item, away: time.sleep(60 * away)), range(400), cancel)
    assert not psutil.pid_exists(int(marker.read_text()))


def test_a_script_without_a_main_guard_runs_once_and_quietly(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import time\n"
        "from engine.parallel.executor import LocalExecutor\n"
        "print(len(LocalExecutor(2, 1e-6).map(time.sleep, [0.05] * 40)))\n"
    )
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, timeout=120)
    assert (done.stdout, done.stderr) == ("40\n", "")


def test_ctrl_c_waits_for_the_item_in_hand():
    finished = []

    def task(item):
        signal.raise_signal(signal.SIGINT)
        finished.append(item)

    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            LocalExecutor().map(task, range(5))
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, earlier)
    assert finished == [0]


def test_workers_leave_when_their_parent_is_killed():
    code = (
        "import os, time\n"
        "from engine.parallel.executor import LocalExecutor\n"
        "parent = os.getpid()\n"
        "def task(item):\n"
        "    if os.getpid() != parent:\n"
        "        print(os.getpid(), flush=True)\n"
        "    time.sleep(0.1 if os.getpid() == parent else 60)\n"
        "LocalExecutor(2, 1e-6).map(task, range(600))\n"
    )
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as parent:
        worker = psutil.Process(int(parent.stdout.readline()))
        parent.kill()
        try:
            assert parent.communicate(timeout=30)[0] == b""  # the pipe closes only once the worker has gone too
        finally:
            with suppress(psutil.NoSuchProcess):
                worker.kill()
