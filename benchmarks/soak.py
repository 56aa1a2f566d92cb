"""No answer is ever lost: `python -m benchmarks.soak [MOVES JOBS]`, on loopback. It stops at the first that is.

Visitors move sliders as fast as they are answered, while others start one job after another. Unlike a browser they
never resend, so nothing can hide a loss.
"""

import asyncio
import random
import sys
import time

from tests.driving import gaplab_server
from tests.socket_visitor import SocketVisitor

MOVES, JOBS = 200_000, 1000
_MOVERS, _WORKERS = 8, 2


async def move(url: str, tab: str, count: int) -> int:
    visitor = await SocketVisitor.open(url, f"?model=hours&tab={tab}")
    for _ in range(count):
        await visitor.move("gamma", gamma := random.uniform(0, 1.5))
        if visitor.state["settings"]["values"]["gamma"] != gamma:
            raise AssertionError(f"Set gamma to {gamma} and got {visitor.state}")
    visitor.close()
    return count


async def work(url: str, count: int) -> int:
    visitor = await SocketVisitor.open(url, "?model=household&tab=why")
    await visitor.until(lambda: visitor.jobs_done)
    for done in range(1, count + 1):
        await visitor.move("rho", random.uniform(-4, 2))
        await visitor.until(lambda: visitor.jobs_done > done)  # noqa: B023
    visitor.close()
    return count


async def main(moves: int = MOVES, jobs: int = JOBS) -> None:
    began = time.monotonic()
    with gaplab_server() as server:
        answered = await asyncio.gather(
            *(move(server.url, "overview", moves // _MOVERS) for _ in range(_MOVERS)),
            *(work(server.url, jobs // _WORKERS) for _ in range(_WORKERS)),
        )
        if "Traceback" in server.output() or "Warning" in server.output():
            raise AssertionError(server.output())
    minutes = (time.monotonic() - began) / 60
    print(f"{sum(answered[:_MOVERS]):,} moves and {sum(answered[_MOVERS:]):,} jobs, none lost, in {minutes:.0f} min")


if __name__ == "__main__":
    asyncio.run(main(*map(int, sys.argv[1:])))
