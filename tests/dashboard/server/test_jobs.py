import queue
import threading

import pytest

from dashboard.server.jobs import THREADS_PER_VISITOR, Jobs
from dashboard.session.live_solver import LiveSolver
from dashboard.session.workspace import Settings
from engine import InputError
from engine.scenarios.files import shipped_preset


class Visitor:
    """Jobs on an event loop that the test turns by hand."""

    def __init__(self):
        self.loop, self.heard = queue.Queue(), []
        self.jobs = Jobs(self.loop.put, self.heard.append, lambda label, fraction: None)

    def hear(self):
        while not self.heard:
            self.loop.get(timeout=120)()
        return self.heard.pop()


@pytest.fixture
def visitors():
    made = [Visitor() for _ in range(4)]
    yield made
    for visitor in made:
        visitor.jobs.close()


def endless(started, ended=None):
    def work(progress):
        started.release()
        try:
            while True:
                progress(0, 1)
        finally:
            if ended:
                ended.set()

    return work


def test_new_settings_drop_a_running_job_but_not_a_kept_one(visitors):
    visitor, started, ended, go = visitors[0], threading.Semaphore(0), threading.Event(), threading.Event()
    visitor.jobs.start("map", endless(started, ended), visitor.heard.append)
    visitor.jobs.start("fit", lambda progress: go.wait() and "fitted", visitor.heard.append, keep=True)
    assert started.acquire(timeout=120)
    visitor.jobs.drop_outdated()
    assert ended.wait(120)
    go.set()
    assert visitor.hear() == "fitted"


def test_a_visitors_jobs_are_bounded_and_do_not_stall_anybody_elses(visitors):
    *greedy, modest = visitors
    started = threading.Semaphore(0)
    for visitor in greedy:
        for slot in "abcde":
            visitor.jobs.start(slot, endless(started), visitor.heard.append)
    assert all(started.acquire(timeout=120) for _ in range(THREADS_PER_VISITOR * len(greedy)))
    modest.jobs.start("tab", lambda progress: "done", modest.heard.append)
    assert modest.hear() == "done"
    assert not started.acquire(blocking=False)


@pytest.mark.parametrize(
    ("error", "told"), [(InputError("Bad rho."), "Bad rho."), (KeyError("/secret"), "unexpected KeyError")]
)
def test_a_failure_is_reported_without_the_servers_details(visitors, error, told):
    def work(progress):
        raise error

    visitors[0].jobs.start("tab", work, print)
    message = visitors[0].hear()
    assert told in message
    assert "secret" not in message


def test_the_live_solver_skips_settings_that_were_overtaken():
    visitor, tickets, preset = Visitor(), [], shipped_preset("hours")
    solver = LiveSolver(visitor.loop.put, lambda settings, ticket, outcome: tickets.append(ticket))
    for ticket in range(1, 61):
        solver.request(Settings(preset, preset.changed({"gamma": ticket / 50}), preset), ticket)
    while 60 not in tickets:
        visitor.loop.get(timeout=120)()
    assert tickets == [1, 60]
