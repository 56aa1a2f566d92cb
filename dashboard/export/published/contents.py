"""Everything that a published file's script reads, as JSON.

A start is a scenario that the reader can open and then change. A scene is some charts with a way to fill them.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import product

from dashboard.charts.wire import Json
from dashboard.export.published.live import Live, Warn, live_solver
from dashboard.export.published.stored import Line, Stored, store
from dashboard.lessons.scales import LessonScales
from dashboard.lessons.slides import slide_of
from dashboard.views.shared import controls, policy_words, words
from dashboard.views.shared.cards import card_of
from dashboard.views.spec import load_view
from engine.declarations import Declaration, Quantity, show_value
from engine.errors import SolverError
from engine.parallel.executor import Progress
from engine.scenarios.catalogue import load_model, preset_names
from engine.scenarios.files import shipped_preset
from engine.scenarios.lessons import Lesson, Step
from engine.scenarios.observed import observed_result
from engine.scenarios.policies import move_to_table, shipped_policies
from engine.scenarios.policy import Policy
from engine.scenarios.scenario import Scenario
from engine.scenarios.solving import solve_scenario

_FINE, _COARSE = 10, 3  # the fewest stored steps along a slider
_OWN_LABELS = {"*published": "As published", "*baseline": "Published baseline"}


def contents_of(
    scenario: Scenario,
    baseline: Scenario,
    lesson: Lesson | None,
    policies: Sequence[Policy],
    room: int,
    progress: Progress,
    warn: Warn,
) -> Json:
    """`room` is the bytes that it may take once packed."""
    model, charts = load_model(scenario.model), load_view(scenario.model).tabs[0].charts
    offered = {name: shipped_preset(model.name, name) for name in preset_names(model.name)}
    before, opening = _key_among(offered, baseline, "*baseline"), _key_among(offered, scenario, "*published")
    steps = lesson.steps if lesson else ()
    starts = offered | {key: end for number, step in enumerate(steps) for key, end in _ends(number, step).items()}
    extra = [*policies, *(dosed.policy for dosed in (*baseline.policies, *scenario.policies))]
    live, lines = live_solver(model, starts, warn, extra), list[Line]()

    steps_json = [_step_json(number, step, live, lines) for number, step in enumerate(steps)]
    if lesson:
        scales = LessonScales(lesson)
        steps_json = [
            described | {"held": _held(step, scales)} for described, step in zip(steps_json, steps, strict=True)
        ]
    overview = live and live.scene(charts, product(offered, offered))
    if not overview:
        if live:
            warn(f"The file will hold stored results of {model.name}, because a chart computes its own numbers.")
        stored = Stored(charts, offered, baseline)
        overview = stored.json
        lines += _overview_lines(stored, opening, extra)
    found = {
        "controls": [_control_json(model.declared[name], name in model.headline) for name in model.declared],
        "starts": {key: _start_json(start, extra) | {"label": _label(key, offered)} for key, start in starts.items()},
        "presets": list(offered),
        "opening": {"start": opening, "baseline": before},
        "kernel": live and live.kernel_json(),
        "overview": overview,
        "steps": steps_json,
    }
    # Stored scenes keep every word, since Python has written them out.
    if live and any("live" in scene for scene in (overview, *(step["scene"] for step in steps_json))):
        for what, why in live.left_out.items():
            warn(f"The file of {model.name} leaves out {what}, because a browser cannot work it out ({why}).")
    store(lines, found, room, progress)
    return found


def _key_among(offered: dict[str, Scenario], scenario: Scenario, otherwise: str) -> str:
    """Adds the scenario if it is not there yet."""
    key = next((key for key, start in offered.items() if start == scenario), otherwise)
    offered[key] = scenario
    return key


def _label(key: str, offered: dict[str, Scenario]) -> str:
    """In the lists of presets. The file's own settings often bear their preset's name, which must not appear twice."""
    if key not in offered:
        return ""
    names = [start.name for start in offered.values()]
    is_taken = offered[key].name in names[: list(offered).index(key)]
    return _OWN_LABELS[key] if is_taken and key in _OWN_LABELS else words.scenario_name(offered[key])


def _ends(number: int, step: Step) -> dict[str, Scenario]:
    return {f"*before-{number}": step.before, f"*after-{number}": step.after}


def _step_json(number: int, step: Step, live: Live | None, lines: list[Line]) -> Json:
    """`lines` gains the step's slider, if its results must be stored."""
    ends, charts = _ends(number, step), [load_view(step.after.model).charts[key] for key in step.charts]
    before, after = ends
    scene = live and step.play not in live.fixed and live.scene(charts, product(ends, [before]), step.compared)
    if not scene:
        stored = Stored(charts, ends, step.before, step.compared)
        scene = stored.json
        lines += [Line(stored, after, step.play, _FINE)] if step.play else []
    return slide_of(step)._asdict() | {"play": step.play, "before": before, "after": after, "scene": scene}


def _held(step: Step, scales: LessonScales) -> Json:
    """What a step keeps whatever its slider does: the lesson's scales, and the name of what it is compared with."""
    charts, cards = load_view(step.after.model).charts, {}
    with suppress(SolverError):  # the step says so when it is reached
        results = solve_scenario(step.after), solve_scenario(step.before), observed_result(step.after)
        cards = {key: card_of(charts[key], *results) for key in step.charts}
    return {"limits": scales.limits(cards), "baseline": step.before.name}


def _overview_lines(stored: Stored, opening: str, extra: Sequence[Policy]) -> Iterator[Line]:
    """The most wanted first, since the file may fill up."""
    model = load_model(stored.baseline.model)

    def leading(start: str, steps: int) -> list[Line]:
        moved: list[str | Policy] = [*model.headline, *_policies(stored.starts[start], extra)]
        return [Line(stored, start, slider, steps) for slider in moved]

    yield from leading(opening, _FINE)
    yield from (Line(stored, opening, name, _COARSE) for name in model.declared if name not in model.headline)
    for start in stored.starts:
        yield from leading(start, _COARSE) if start != opening else ()


def _policies(scenario: Scenario, extra: Sequence[Policy]) -> list[Policy]:
    """In the order in which they act. A scenario's own copy of a policy outranks any other."""
    met = *shipped_policies(scenario.model).values(), *extra, *(dosed.policy for dosed in scenario.policies)
    return sorted({policy.key: policy for policy in met}.values(), key=lambda policy: (policy.order, policy.key))


def _control_json(declaration: Declaration, is_headline: bool) -> Json:
    limits = {"bounds": declaration.bounds, "whole": declaration.whole} if isinstance(declaration, Quantity) else {}
    return controls.control(declaration, is_headline) | limits


def _start_json(scenario: Scenario, extra: Sequence[Policy]) -> Json:
    declared, policies = load_model(scenario.model).declared, _policies(scenario, extra)
    return {
        "name": words.scenario_name(scenario),
        "values": scenario.values,
        "doses": {policy.key: scenario.doses.get(policy.key, 0) for policy in policies},
        "texts": {name: show_value(declared[name], value) for name, value in scenario.values.items()},
        "sources": {name: scenario.source(name).kind for name in declared},
        "policies": [
            {
                **policy_words.control(policy),
                "heading": [policy_words.HEADINGS[policy.kind], policy_words.LEADS[policy.kind]],
                "label": words.policy_label(policy),
                "text": " ".join(filter(None, (policy.stands_for * policy.is_law, policy.assumption, policy.reforms)))
                or policy.stands_for,
                "moves": {name: move_to_table(move) for name, move in policy.moves.items()},
            }
            for policy in policies
        ],
    }
