"""Lessons: steps that move sliders, switch on policies and ask for predictions (format: docs/lessons.md)."""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

from engine.declarations import MISSING, Quantity, show_number, show_value
from engine.errors import InputError, quoted, unknown_name
from engine.model import PRESETS, Model
from engine.result import Result
from engine.scenarios.catalogue import load_model
from engine.scenarios.files import shipped_preset
from engine.scenarios.policies import shipped_policy
from engine.scenarios.policy import Amount
from engine.scenarios.scenario import Scenario
from engine.scenarios.text_files import TomlFile, parse_toml, read_toml, typed

VERSION = 3
MAX_STEPS = 100
_MAX_COMPARED_LENGTH = 60
ANSWERS = ("rises", "falls", "unchanged")
_QUESTION_KEYS = ("question", "statistic", "answer", "reveal")
_STEP_KEYS = ("title", "text", "charts", "preset", "set", "policies", "compared", "play", *_QUESTION_KEYS, "unsettled")
_FIGURE = re.compile(r"\{(before|after|change)\.([^{}]*)\}")
# From version 2. In version 1 these are plain text.
_DOSE = re.compile(r"\{dose\.([^{}]*)\}")
BILL_FIGURE = re.compile(r"\{bill\.([^{}]*)\}")
BILL_FIGURES = ("cost", "cost_before_response", "cost_for_each_woman", "women", "men")
ChartKeys = Callable[[str], Collection[str]]  # a model's name → the charts that a step may name


@dataclass(frozen=True)
class Step:
    title: str
    text: str
    charts: tuple[str, ...]
    before: Scenario
    after: Scenario
    play: str = ""
    question: str = ""
    statistic: str = ""
    answer: str = ""
    reveal: str = ""
    compared: str = ""  # names `before`, in words that can follow "more than"
    unsettled: bool = False  # its author holds that the question's statistic could move either way


@dataclass(frozen=True)
class Lesson:
    title: str
    summary: str
    model: str
    steps: tuple[Step, ...]

    def check_model(self, model: str) -> None:
        if model != self.model:
            raise InputError(f"The lesson {quoted(self.title)} is for the {self.model} model, not for {model}.")


@cache
def shipped_titles() -> dict[str, str]:
    """Key → title, read without importing any model."""
    return {path.stem: read_toml(path).data["title"] for path in sorted((PRESETS / "lessons").glob("*.toml"))}


def shipped_lesson(key: str, chart_keys: ChartKeys) -> Lesson:
    if key not in shipped_titles():
        raise unknown_name("lesson", key, shipped_titles())
    return lesson_from_file(PRESETS / "lessons" / f"{key}.toml", chart_keys)


def lesson_from_file(path: Path, chart_keys: ChartKeys) -> Lesson:
    return _build(read_toml(path), chart_keys)


def lesson_from_bytes(content: bytes, file_name: str, chart_keys: ChartKeys) -> Lesson:
    return _build(parse_toml(content, file_name), chart_keys)


def fill_in(text: str, before: Result, after: Result) -> str:
    """Replace each {before.x}, {after.x} and {change.x}. Nothing else in the text is interpreted."""
    model = load_model(after.model)

    def figure(match: re.Match[str]) -> str:
        when, name = match.groups()
        if name in model.statistics:
            statistic, old, new = model.statistics[name], before.statistics[name], after.statistics[name]
            if when == "change":
                return MISSING if old is None or new is None else statistic.show_change(new - old)
            return statistic.show(old if when == "before" else new)
        if when == "change":
            return show_number(after.parameters[name] - before.parameters[name], "+.4g")
        return show_value(model.declared[name], (before if when == "before" else after).parameters[name])

    return _FIGURE.sub(figure, text)


def model_answer(statistic: str, before: Result, after: Result) -> str | None:
    """One of ANSWERS, where a change too small to print counts as none; None if the statistic is undefined."""
    old, new = before.statistics[statistic], after.statistics[statistic]
    if old is None or new is None:
        return None
    shown = load_model(after.model).statistics[statistic].show_change
    return "unchanged" if shown(new - old) == shown(0) else "rises" if new > old else "falls"


def _build(file: TomlFile, chart_keys: ChartKeys) -> Lesson:
    file.check_format(VERSION, ("title", "summary", "model", "preset", "steps"))
    with file.at("model"):
        model = load_model(typed(file.data, "model", str))
    with file.at("preset"):
        scenario = shipped_preset(model.name, str(file.data["preset"]) if "preset" in file.data else None)
    tables = file.get("steps", list)
    with file.at("steps"):
        if not 1 <= len(tables) <= MAX_STEPS or not all(isinstance(table, dict) for table in tables):
            raise InputError(f"a lesson needs from 1 to {MAX_STEPS} tables headed [[steps]].")
    steps: list[Step] = []
    line = 0
    for table in tables:
        line = file.line_of("steps]", line)  # the next [[steps]], not a [steps.set]
        steps.append(_step(file, line, table, scenario, len(steps), chart_keys(model.name)))
        scenario = steps[-1].after
    return Lesson(file.get("title", str), file.get("summary", str, ""), model.name, tuple(steps))


def _step(
    file: TomlFile, line: int, table: Mapping[str, Any], start: Scenario, index: int, charts: Collection[str]
) -> Step:
    model = load_model(start.model)

    def read(key: str, kind: type, check: Callable[[Any], object], default: Any = None) -> Any:
        with file.at(key, line) if key in table else file.at_line(line):
            value = typed(table, key, kind, default)
            if key in table:
                check(value)
            return value

    for key in table.keys() - set(_STEP_KEYS):
        with file.at(key, line):
            raise unknown_name("key of a step", key, _STEP_KEYS)
    if "preset" in table:
        with file.at("preset", line):
            start = shipped_preset(model.name, str(table["preset"]))
    knows_policies = file.data["version"] >= 2
    if "policies" in table and not knows_policies:
        with file.at("policies", line):
            raise InputError("a step with policies needs 'version = 2' at the top of the file.")
    if "unsettled" in table and file.data["version"] < 3:
        with file.at("unsettled", line):
            raise InputError("a step with 'unsettled' needs 'version = 3' at the top of the file.")
    doses = read("policies", dict, lambda doses: _dosed(start, doses), {})
    changes = read("set", dict, _dosed(start, doses).changed, {})
    after = _dosed(start, doses).changed(changes)
    origin = f"at the end of step {index}" if index and "preset" not in table else f"in “{start.name}”"
    compared = read("compared", str, _check_compared, origin)
    asked = None if any(key in table for key in _QUESTION_KEYS) else ""  # None makes all four required

    def words(key: str, default: str | None = None) -> str:
        text = read(key, str, lambda text: _check_figures(model, text), default)
        if not knows_policies:
            return text
        read(key, str, lambda text: _check_policy_figures(after, text), default)
        return _DOSE.sub(lambda found: _amount(after, found[1]), text)

    return Step(
        title=words("title"),
        text=words("text", ""),
        charts=tuple(read("charts", list, lambda keys: _check_charts(keys, charts))),
        before=replace(start, name=compared[0].upper() + compared[1:]),
        after=after,
        play=read("play", str, lambda name: _check_play(after, name), ""),
        question=words("question", asked),
        statistic=read("statistic", str, model.statistic, asked),
        answer=read("answer", str, _check_answer, asked),
        reveal=words("reveal", asked),
        compared=compared,
        unsettled=read("unsettled", bool, lambda _: _check_asked(table), False),
    )


def _dosed(start: Scenario, doses: Mapping[str, Any]) -> Scenario:
    """Only gaplab's own policies, since a lesson may come from any visitor and must not name a file."""
    for key, dose in doses.items():
        if type(dose) not in (int, float):
            raise InputError(f"the dose of {quoted(key)} must be a number from 0 to 1, not {quoted(dose)}.")
    added = (shipped_policy(start.model, key).at(dose) for key, dose in doses.items())
    return start.with_policies([*start.policies, *added])


def _amount(scenario: Scenario, key: str) -> str:
    """A dose in the law's own units, such as "80% of fees"."""
    return (shipped_policy(scenario.model, key).amount or Amount()).at(scenario.doses.get(key, 0))


def _check_play(scenario: Scenario, name: str) -> None:
    load_model(scenario.model).quantity(name)
    for policy, _ in scenario.policies:
        if name in policy.moves:
            raise InputError(
                f"the policy {quoted(policy.key)} moves {name}, so its slider would mislead. Play another."
            )


def _check_policy_figures(scenario: Scenario, text: str) -> None:
    for key in _DOSE.findall(text):
        shipped_policy(scenario.model, key)
    for name in BILL_FIGURE.findall(text):
        if name not in BILL_FIGURES:
            raise unknown_name("figure of a bill", name, BILL_FIGURES)
        if load_model(scenario.model).state is None:
            raise InputError(f"the {scenario.model} model does not work out what a policy costs, so it has no bill.")
        if not any(policy.is_law for policy, _ in scenario.policies):
            raise InputError("no law is on in this step, so it has no bill. Switch one on with 'policies'.")


def _check_figures(model: Model, text: str) -> None:
    for when, name in _FIGURE.findall(text):
        if name not in model.statistics and name not in model.declared:
            raise unknown_name("statistic or parameter", name, [*model.statistics, *model.declared])
        if when == "change" and name not in model.statistics and not isinstance(model.declared[name], Quantity):
            raise InputError(f"{name} is not a number, so it has no change; use before or after.")


def _check_charts(keys: list[Any], known: Collection[str]) -> None:
    if len(keys) not in (1, 2):
        raise InputError(f"a step shows one or two charts, not {len(keys)}.")
    for key in keys:
        if not isinstance(key, str) or key not in known:
            raise unknown_name("chart", key, known)


def _check_compared(text: str) -> None:
    if not text.strip() or len(text) > _MAX_COMPARED_LENGTH:
        raise InputError(f"'compared' takes 1 to {_MAX_COMPARED_LENGTH} characters, such as 'with flexible jobs'.")


def _check_answer(answer: str) -> None:
    if answer not in ANSWERS:
        raise InputError(f"the answer must be one of {', '.join(ANSWERS)}, not {quoted(answer)}.")


def _check_asked(table: Mapping[str, Any]) -> None:
    if "question" not in table:
        raise InputError("'unsettled' is about a question's answer, and this step has no question.")
