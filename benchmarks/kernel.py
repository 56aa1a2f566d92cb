"""The assignment kernel against cupid_matching and POT, at equal residual.

cupid_matching needs NumPy 1, so this builds an environment of its own and runs all three solvers in it.
Each rival is given exactly the iterations that it needs to reach the residual, found beforehand.
"""

import os
import subprocess
import sys
import venv
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

import engine
from benchmarks.measuring import milliseconds, report, seconds_each
from engine.kernels.assignment import assign
from engine.models.hours import MODEL, choose_hours
from engine.models.shared.labour_market import technology
from engine.result import Array

RESIDUAL = 1e-9  # the largest relative error in a margin
SIZES = ((20, 10), (100, 50), (400, 200))
_MOST_ITERATIONS = 2**19
_ENVIRONMENT = Path(__file__).parent / ".rival-env"
_PACKAGES = ("cupid_matching==1.3", "POT==0.9.7.post1", "numba>=0.68,<0.69", "cachetools", "loky", "param", "tomli-w")
Market = tuple[Array, Array, Array]  # Φ/σ, and the two sides' masses


def main() -> None:
    for preset in engine.preset_names("hours"):
        _against_cupid(f"hours {preset}", _preset_market(preset), 20)
    for name, market in _random_markets():
        _against_cupid(name, market, 100 if name == "hard 100×50" else 1)
    for name, (surplus, mass_x, mass_y) in _random_markets():
        _against_pot(name, (surplus, mass_x, mass_y * mass_x.sum() / mass_y.sum()))


def _preset_market(preset: str) -> Market:
    p = engine.solve("hours", preset).parameters
    surplus = choose_hours(technology(MODEL.solve.settings_at(p), 1.0).net_output, p.sigma_hours)[0].reshape(
        -1, p.n_jobs
    )
    return surplus / p.sigma, np.full(2 * p.n_skills, 0.5 / p.n_skills), np.full(p.n_jobs, p.job_mass / p.n_jobs)


def _random_markets() -> Iterator[tuple[str, Market]]:
    random = np.random.default_rng(0)
    for rows, columns in SIZES:
        masses = random.uniform(0.5, 1.5, rows), random.uniform(0.5, 1.5, columns)
        yield f"easy {rows}×{columns}", (random.normal(0, 1, (rows, columns)), *masses)
        equal = np.full(rows, 1 / rows), np.full(columns, 1 / columns)
        yield f"hard {rows}×{columns}", (random.normal(10, 1, (rows, columns)), *equal)


def _against_cupid(name: str, market: Market, target: float) -> None:
    from cupid_matching.ipfp_solvers import ipfp_homoskedastic_solver

    def error(iterations: int) -> float:
        _, error_x, error_y = ipfp_homoskedastic_solver(*market, tol=0, maxiter=iterations)
        return max(np.abs(error_x / market[1]).max(), np.abs(error_y / market[2]).max())

    needed = _fewest_iterations(error)
    _race(f"cupid_matching over ours, {name}", market, True, needed, target,
          lambda: ipfp_homoskedastic_solver(*market, tol=0, maxiter=needed))  # fmt: skip


def _against_pot(name: str, market: Market) -> None:
    import ot

    surplus, mass_x, mass_y = market
    cost = -surplus

    def run(iterations: int) -> Array:
        return ot.sinkhorn(mass_x, mass_y, cost, 2.0, numItermax=iterations, stopThr=0, warn=False)

    needed = _fewest_iterations(lambda iterations: np.abs(run(iterations).sum(0) / mass_y - 1).max())
    _race(f"POT over ours, nobody unmatched, {name}", market, False, needed, 1, lambda: run(needed))


def _race(what: str, market: Market, unmatched: bool, needed: int, target: float, rival: Callable[[], object]) -> None:
    found = assign(*market, 1.0, unmatched=unmatched, tolerance=RESIDUAL)
    for axis, mass, idle in ((1, market[1], found.log_unmatched_x), (0, market[2], found.log_unmatched_y)):
        np.testing.assert_allclose(found.matches.sum(axis) + np.exp(idle), mass, rtol=RESIDUAL)
    theirs, ours = seconds_each(
        rival, lambda: assign(*market, 1.0, unmatched=unmatched, tolerance=RESIDUAL), rounds=3 if needed > 9999 else 15
    )
    stopped = " (stopped short)" if needed == _MOST_ITERATIONS else ""
    detail = f"{milliseconds(theirs, ours)}; {needed}{stopped} against {found.iterations} iterations"
    report(what, theirs / ours, detail, at_least=target)


def _fewest_iterations(error: Callable[[int], float]) -> int:
    high = 1
    while high < _MOST_ITERATIONS and error(high) > RESIDUAL:
        high *= 2
    if high == _MOST_ITERATIONS and error(high) > RESIDUAL:
        return high
    low = high // 2
    while high - low > max(1, high // 100):
        middle = (low + high) // 2
        low, high = (middle, high) if error(middle) > RESIDUAL else (low, middle)
    return high


def _rerun_in_own_environment() -> None:
    python = _ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin") / "python"
    if not _ENVIRONMENT.exists():
        venv.create(_ENVIRONMENT, with_pip=True)
    subprocess.run([python, "-m", "pip", "install", "--quiet", *_PACKAGES], check=True)
    cache = {"NUMBA_CACHE_DIR": str(_ENVIRONMENT / "numba")}  # code compiled for another NumPy must not mix with ours
    subprocess.run([python, "-m", "benchmarks.kernel"], check=True, env=os.environ | cache)


if __name__ == "__main__":
    if Path(sys.prefix).resolve() == _ENVIRONMENT.resolve():
        main()
    else:
        _rerun_in_own_environment()
