"""`gaplab publish`."""

import argparse
from pathlib import Path

from dashboard.commands import common
from engine.errors import InputError
from engine.scenarios import lessons
from engine.scenarios.fits import starting_point

_TO_PRINT = ("slides", "worksheet", "answers")
_FOR_A_PDF = "For a PDF of a lesson, write FILE.html with --print slides, and print that from a browser."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    common.add_scenario_arguments(parser, optional=True)
    common.add_policy_argument(parser)
    parser.add_argument("--lesson", metavar="NAME|FILE", help="play this lesson: a shipped one, or a TOML file")
    parser.add_argument("--print", choices=_TO_PRINT, help="write the lesson as an HTML file to print")
    parser.add_argument("--out", metavar="FILE.html|FILE.pptx", type=Path, help=".pptx writes the lesson as a deck")
    parser.add_argument("--site", metavar="FOLDER", type=Path, help="write every model and lesson, with an index page")


def run(arguments: argparse.Namespace) -> None:
    if arguments.site is None:
        _write_one(arguments)
    elif flag := _first_given(arguments, "model", "preset", "set", "policy", "lesson", "print", "out"):
        raise InputError(f"--site writes every model and lesson as shipped, so it does not go with {flag}.")
    else:
        _write_site(arguments.site)


def _first_given(arguments: argparse.Namespace, *names: str) -> str:
    given = (name for name in names if getattr(arguments, name) not in (None, []))
    return next(("a MODEL" if name == "model" else f"--{name}" for name in given), "")


def _write_one(arguments: argparse.Namespace) -> None:
    if (arguments.model is None and arguments.lesson is None) or arguments.out is None:
        raise InputError("Give a MODEL and --out FILE.html, or else --site FOLDER. See 'gaplab publish --help'.")
    lesson = None if arguments.lesson is None else _lesson(arguments.lesson)
    if lesson and arguments.model is None:
        arguments.model = lesson.model
    is_deck = common.output_format(arguments.out, "html", "pptx", hint=_FOR_A_PDF) == "pptx"
    if is_deck or arguments.print:
        _write_handout(arguments, lesson, is_deck)
    else:
        _write_live(arguments, lesson)


def _write_handout(arguments: argparse.Namespace, lesson: lessons.Lesson | None, is_deck: bool) -> None:
    if is_deck and arguments.print:
        raise InputError("--print writes an HTML file. Name it FILE.html, or leave --print out for a PowerPoint deck.")
    if lesson is None:
        raise InputError("Slides and worksheets need --lesson. For a deck on other settings, use 'gaplab report'.")
    lesson.check_model(arguments.model)
    if flag := _first_given(arguments, "preset", "set", "policy"):
        raise InputError(f"A lesson's slides and worksheets show its own settings, so they do not go with {flag}.")

    from dashboard.export.deck.files import lesson_file  # slow to import, so only once the arguments are good

    with common.progress_bar("Drawing", delay=1) as progress:
        written = lesson_file(lesson, arguments.print or "pptx", progress)
    common.write_file(arguments.out, written)


def _write_live(arguments: argparse.Namespace, lesson: lessons.Lesson | None) -> None:
    baseline, scenario = common.scenarios_from(arguments)
    if not arguments.set and not arguments.policy:
        baseline = starting_point(scenario)  # the one that a saved scenario started from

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
