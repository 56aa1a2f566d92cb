"""`gaplab publish`."""

import argparse
from pathlib import Path

from dashboard.commands import common
from engine.errors import InputError
from engine.scenarios import lessons
from engine.scenarios.files import shipped_preset


def add_arguments(parser: argparse.ArgumentParser) -> None:
    common.add_scenario_arguments(parser, optional=True)
    common.add_policy_argument(parser)
    parser.add_argument("--lesson", metavar="NAME|FILE", help="play this lesson: a shipped one, or a TOML file")
    parser.add_argument("--out", metavar="FILE.html", type=Path)
    parser.add_argument("--site", metavar="FOLDER", type=Path, help="write every model and lesson, with an index page")


def run(arguments: argparse.Namespace) -> None:
    of_one_file = ("model", "preset", "set", "policy", "lesson", "out")
    if arguments.site is None:
        _write_one(arguments)
    elif given := [name for name in of_one_file if getattr(arguments, name) not in (None, [])]:
        flag = "a MODEL" if given[0] == "model" else f"--{given[0]}"
        raise InputError(f"--site writes every model and lesson as shipped, so it does not go with {flag}.")
    else:
        _write_site(arguments.site)


def _write_one(arguments: argparse.Namespace) -> None:
    if arguments.model is None or arguments.out is None:
        raise InputError("Give a MODEL and --out FILE.html, or else --site FOLDER. See 'gaplab publish --help'.")
    baseline, scenario = common.scenarios_from(arguments)
    if not arguments.set and not arguments.policy:
        baseline = shipped_preset(scenario.model, scenario.preset)  # the one that a saved scenario started from
    lesson = None if arguments.lesson is None else _lesson(arguments.lesson)
    common.check_writable(arguments.out)

    from dashboard.export.published import published_file  # slow to import, so only once the arguments are good

    with common.progress_bar("Publishing", delay=1) as progress:
        page = published_file(scenario, baseline, lesson, progress=progress)
    common.write_file(arguments.out, page)


def _lesson(text: str) -> lessons.Lesson:
    from dashboard.tabs.lessons import chart_keys

    if text in lessons.shipped_titles() or not Path(text).suffix:
        return lessons.shipped_lesson(text, chart_keys)
    return lessons.lesson_from_file(Path(text), chart_keys)


def _write_site(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot make the folder {folder}: {error.strerror}.") from None
    common.check_writable(folder / "index.html")

    from dashboard.export.published.site import site_files

    for name, text in site_files():
        common.write_file(folder / name, text)
