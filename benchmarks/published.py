"""Slider to paint in a published file, against an earlier commit's served page, on the `household` overview.

`python -m benchmarks.published [COMMIT|FOLDER]` needs a git clone or a checkout of that commit, and two minutes.
"""

import statistics
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.measuring import milliseconds, report
from benchmarks.page import GAMMAS, MOVE_AND_TIME, open_painted
from benchmarks.release import COMMIT, QUERY, checkout
from dashboard.export.published import published_file
from engine.scenarios.files import shipped_preset
from tests.driving import launch_browser, running

_ROUNDS = 3


def main(earlier: str = COMMIT) -> None:
    preset, serve = (
        shipped_preset("household"),
        [sys.executable, "-m", "dashboard", "serve", "--no-show", "--port", "0"],
    )
    source = Path(earlier) if Path(earlier).is_dir() else checkout(earlier)
    with tempfile.TemporaryDirectory() as folder, running(serve, cwd=source) as server, sync_playwright() as playwright:
        (file := Path(folder, "household.html")).write_text(published_file(preset, preset), "utf-8")
        browser = launch_browser(playwright)
        pages = [open_painted(browser, url) for url in (file.as_uri(), server.url + QUERY)]
        times: list[list[float]] = [[], []]
        for gamma in GAMMAS:
            for page, own in zip(pages, times, strict=True):
                page.wait_for_timeout(500)  # for the statics of the page before
                own.append(page.evaluate(MOVE_AND_TIME, gamma) / 1000)
    rounds = [[statistics.median(own[1 + start :: _ROUNDS]) for own in times] for start in range(_ROUNDS)]
    least, middle, most = sorted(rounds, key=lambda pair: pair[0] / pair[1])
    detail = f"{milliseconds(*middle)}; from {least[0] / least[1]:.2f} to {most[0] / most[1]:.2f}"
    report("Slider to paint in a published file", middle[0] / middle[1], detail, at_most=0.5)


if __name__ == "__main__":
    main(*sys.argv[1:])
