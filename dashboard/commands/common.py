"""Arguments and output that several commands share."""

import argparse
import json
import os
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path

from tqdm import tqdm

from dashboard.typed_numbers import plain_number
from engine.errors import InputError, quoted
from engine.parallel.cluster import connect
from engine.parallel.executor import Executor, LocalExecutor, Progress
from engine.scenarios.catalogue import model_names
from engine.scenarios.files import resolve_preset
from engine.scenarios.policies import resolve_policy
from engine.scenarios.policy import Dosed
from engine.scenarios.scenario import Scenario

# An ending that promises a format, unlike those of `brief.v2`, `rho-0.5`, `grid.out` and mktemp's names.
_EXTENSION = re.compile(r"(?!(?:v\d+|out|dat|tmp|temp|part|bak|old|new|draft|final)$)[a-z][a-z0-9]{0,7}")


def add_scenario_arguments(parser: argparse.ArgumentParser, models: Sequence[str] = (), optional: bool = False) -> None:
    text = f"one of: {', '.join(models or model_names())}"
    parser.add_argument("model", metavar="MODEL", nargs="?" if optional else None, help=text)
    parser.add_argument("--preset", metavar="NAME|FILE", help="a preset's name or a saved scenario")
    parser.add_argument("--set", metavar="NAME=VALUE", action="append", default=[], help="change a parameter")


def add_policy_argument(parser: argparse.ArgumentParser) -> None:
    text = "a policy's name or TOML file, at a dose from 0 to 1 (default 1); may repeat"
    parser.add_argument("--policy", metavar="NAME[=DOSE]", action="append", default=[], help=text)


def add_paid_for_argument(parser: argparse.ArgumentParser) -> None:
    text = "add to each law the flat levy on pay that restores the state's revenue"
    parser.add_argument("--paid-for", action="store_true", help=text)


def add_json_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON, alone, to standard output")


def add_scheduler_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--scheduler", metavar="ADDRESS", help="solve on this Dask cluster, not on local cores")


def executor_from(arguments: argparse.Namespace) -> AbstractContextManager[Executor]:
    return nullcontext(LocalExecutor()) if arguments.scheduler is None else connect(arguments.scheduler)


def scenarios_from(arguments: argparse.Namespace) -> tuple[Scenario, Scenario]:
    """The preset, and the preset after `--set` and any `--policy`."""
    preset = resolve_preset(arguments.model, arguments.preset)
    changed = preset.changed(settings_from(arguments))
    return preset, changed.with_policies([*preset.policies, *policies_from(arguments)])


def settings_from(arguments: argparse.Namespace) -> dict[str, str]:
    typed = assignments(arguments.set, "--set", "NAME=VALUE")
    return {name: plain_number(text, name) for name, text in typed.items()}


def policies_from(arguments: argparse.Namespace) -> list[Dosed]:
    found: dict[str, Dosed] = {}
    for word in getattr(arguments, "policy", ()):
        name, dose = word.rsplit("=", 1) if "=" in word and not word.lower().endswith(".toml") else (word, "1")
        policy = resolve_policy(arguments.model, name.strip())
        if policy.key in found:
            raise InputError(f"--policy names {quoted(policy.key)} twice.")
        found[policy.key] = policy.at(plain_number(dose, f"the dose of {policy.key}"))
    return list(found.values())


def assignments(words: Iterable[str], flag: str, form: str) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for word in words:
        name, equals, value = (part.strip() for part in word.partition("="))
        if not equals:
            raise InputError(f"{flag} takes {form}, not {quoted(word)}.")
        if name in pairs:
            raise InputError(f"{flag} names {quoted(name)} twice.")
        pairs[name] = value
    return pairs


def print_json(data: object) -> None:
    print(json.dumps(data, indent=2, allow_nan=False))


def print_table(rows: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())


@contextmanager
def progress_bar(description: str, delay: float = 0) -> Iterator[Progress]:
    """A bar on standard error, so that piped output stays clean. It appears after `delay` seconds."""
    interval = 0.1 if sys.stderr.isatty() else 10
    with tqdm(desc=description, file=sys.stderr, mininterval=interval, miniters=0, delay=delay) as bar:

        def advance(done: int, total: int) -> None:
            bar.total = total
            bar.update(done - bar.n)

        yield advance


def output_format(path: Path, *formats: str, hint: str = "") -> str:
    """Which of the formats `--out` names, once it is known to be writable.

    The first is the default, for a name that claims no format, such as `notes`, `run-0.5` or `/dev/stdout`.
    `hint` follows a refusal.
    """
    check_writable(path)
    extension = path.suffix[1:].lower()
    named = "html" if extension == "htm" else extension
    if named in formats:
        return named
    if not _EXTENSION.fullmatch(extension) or (os.path.exists(path) and not os.path.isfile(path)):
        return formats[0]
    if extension == "txt" and formats[0] in ("csv", "toml"):  # which are plain text
        return formats[0]
    offered = " or ".join(f".{name}" for name in formats)
    raise InputError(f"Cannot write {path}: this command writes {offered}, not .{extension}. {hint}".rstrip())


def check_writable(path: Path) -> None:
    """Refuse an output path before the work, not after it."""
    if os.path.isdir(path):
        raise InputError(f"Cannot write {path}: it is a folder.")
    if not os.path.isdir(path.parent):
        raise InputError(f"Cannot write {path}: the folder {path.parent} does not exist.")
    if not os.access(path if os.path.exists(path) else path.parent, os.W_OK):
        raise InputError(f"Cannot write {path}: permission denied.")


def write_file(path: Path, content: str | bytes) -> None:
    """Replace the file in one step, so that a failure leaves the old one whole."""
    data = content.encode() if isinstance(content, str) else content
    try:
        if path.exists() and not path.is_file():  # a device or a pipe cannot be swapped
            path.write_bytes(data)
            return
        target = path.resolve()
        draft = target.with_name(f".gaplab-{os.getpid()}.part")
        try:
            draft.write_bytes(data)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None
    print(f"Wrote {path}", file=sys.stderr)
