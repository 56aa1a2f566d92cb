"""Reading a large survey, against `pandas.read_csv`, and how time and memory grow with the rows.

The last part links spouses and children in a roster of 100,000 and of 1,000,000 rows.
"""

import statistics
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measuring import report
from engine.parallel.executor import no_progress
from engine.survey import Options, moments_from, open_table, people_from

ROWS = 1_000_000
GROWTH = 4
RUNS = 3
LINKS = {
    "relationship": ({"household": "home", "spouse": "line"}, Options(means=("spouse=1,2",))),
    "pointers": ({"household": "home", "person": "line", "partner": "partner", "mother": "mother"}, Options()),
}


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        small, large = Path(folder, "small.csv"), Path(folder, "large.csv")
        _survey(ROWS).to_csv(small, index=False)
        _survey(GROWTH * ROWS).to_csv(large, index=False)
        plain = partial(pd.read_csv, small)
        plain()
        _moments(small)  # untimed, for the imports and the lists
        _compare("Reading the 8 columns in use, against read_csv", partial(_columns, small), plain, at_most=2)
        _compare("Reading, checks and moments, against read_csv", partial(_moments, small), plain)
        _compare("Reading, checks and people, against read_csv", lambda: people_from(open_table(small)), plain)
        for what, read in (("Reading", _columns), ("Reading, checks and moments", _moments)):
            _compare(f"{what}: time for {GROWTH} times the rows", partial(read, large), partial(read, small))
        peaks = [_peak_bytes(partial(_moments, path)) for path in (large, small)]
        detail = " against ".join(f"{peak / 1e6:.0f} MB" for peak in peaks)
        report(f"Peak memory for {GROWTH} times the rows", peaks[0] / peaks[1], detail)
        _rosters(small, large)


def _rosters(small: Path, large: Path) -> None:
    _roster(ROWS // 10).to_csv(small, index=False)
    _roster(ROWS).to_csv(large, index=False)
    for link, (roles, options) in LINKS.items():
        many, few = (partial(_linked, path, roles, options) for path in (large, small))
        few()
        _compare(f"A roster linked by {link}: time for 10 times the rows", many, few, at_most=12)
        peaks = [_peak_bytes(run) for run in (many, few)]
        detail = " against ".join(f"{peak / 1e6:.0f} MB" for peak in peaks)
        report(f"A roster linked by {link}: peak memory", peaks[0] / peaks[1], detail, at_most=12)


def _linked(path: Path, roles: dict[str, str], options: Options) -> None:
    assert people_from(open_table(path), roles, options).young_child is not None


def _roster(rows: int) -> pd.DataFrame:
    """Households of a couple and two children, named by text as the US and Argentina name theirs."""
    people, line = _survey(rows).drop(columns=["couple", "young_child"]), np.arange(rows) % 4 + 1
    people.loc[line > 2, ["hours", "earnings"]] = 0
    people.loc[line > 2, "age"] %= 15
    home = np.random.default_rng(0).permutation(rows // 4).repeat(4)
    return people.assign(
        home="H" + pd.Series(home).astype(str), line=line, partner=(3 - line).clip(0), mother=(line > 2).astype(int)
    )


def _survey(rows: int) -> pd.DataFrame:
    """Ten columns. Pay, weights and identifiers seldom repeat, which is the hard case."""
    random = np.random.default_rng(0)
    hours = random.normal(39, 9, rows).clip(1, 90).round() * (random.random(rows) < 0.8)
    return pd.DataFrame(
        {
            "couple": np.arange(rows) // 2 + 1,
            "sex": np.resize(["female", "male"], rows),
            "age": random.integers(25, 55, rows),
            "education": random.integers(8, 21, rows),
            "young_child": np.repeat(random.integers(0, 2, rows // 2), 2),
            "occupation": pd.Series(random.integers(1, 500, rows), dtype="Int64").where(hours > 0),
            "hours": hours.astype(int),
            "earnings": (hours * random.lognormal(3.2, 0.6, rows)).round(2),
            "weight": random.lognormal(4.5, 0.6, rows).round(4),
            "region": random.choice(["north", "south", "east", "west"], rows),
        }
    )


def _columns(path: Path) -> None:
    table = open_table(path)
    table.source.read(list(table.guessed_roles().values()), no_progress)


def _moments(path: Path) -> None:
    moments_from(open_table(path), resamples=0)


def _compare(what: str, ours: Callable[[], object], theirs: Callable[[], object], at_most: float | None = None) -> None:
    pairs = [(_cpu_seconds(ours), _cpu_seconds(theirs)) for _ in range(RUNS)]
    ratios = [first / second for first, second in pairs]
    seconds = " against ".join(f"{statistics.median(side):.2f} s" for side in zip(*pairs, strict=True))
    report(what, statistics.median(ratios), f"{min(ratios):.2f} to {max(ratios):.2f}; {seconds}", at_most=at_most)


def _cpu_seconds(run: Callable[[], object]) -> float:
    start = time.process_time()
    run()
    return time.process_time() - start


def _peak_bytes(run: Callable[[], object]) -> int:
    tracemalloc.start()
    try:
        run()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


if __name__ == "__main__":
    main()
