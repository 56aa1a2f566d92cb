"""What a file needs to solve a model itself: its module, its words as formulas, and its charts as templates."""

import base64
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import Any

from dashboard.charts.spec import Chart
from dashboard.charts.wire import Json
from dashboard.export.published.formulas import Formula, Run, UntraceableError, trace
from dashboard.export.published.selection import Layout, NotASelectionError, card_template
from dashboard.views.shared import headline, words
from dashboard.views.spec import View, load_view
from engine.analysis.compare import change_between
from engine.browser.modules import BUILD_COMMAND, Compiled, compiled_solve, current_module, flat_outcome
from engine.model import Model, Solution
from engine.result import Diagnostics, Frozen, Result
from engine.scenarios.fits import caveats_of, is_edited, unsupported
from engine.scenarios.groups import entangled_with, lacking_groups
from engine.scenarios.observed import observed_result
from engine.scenarios.policies import shipped_policies
from engine.scenarios.policy import Policy
from engine.scenarios.scenario import SET_BY_THE_USER, Scenario
from engine.scenarios.solving import solve_scenario

Warn = Callable[[str], None]  # tells the publisher what the file does without


def live_solver(
    model: Model, starts: Mapping[str, Scenario], warn: Warn, policies: Sequence[Policy] = ()
) -> "Live | None":
    """None if the file must hold stored results instead. `policies` are offered beside the shipped ones."""
    if (solve := compiled_solve(model)) is None:
        return None
    if any(map(lacking_groups, starts.values())):
        reason = "a browser would not leave out the groups that its survey lacks"
    elif (module := current_module(model)) is None:
        reason = f"its module is missing or older than its kernels ('{BUILD_COMMAND}' rebuilds it)"
    else:
        try:
            return Live(model, solve, module, starts, policies)
        except UntraceableError as error:
            reason = f"a browser cannot follow its check or its notes ({error})"
    warn(f"The file will hold stored results of {model.name}, because {reason}.")
    return None


class Live:
    def __init__(
        self,
        model: Model,
        solve: Compiled,
        module: bytes,
        starts: Mapping[str, Scenario],
        policies: Sequence[Policy] = (),
    ) -> None:
        self._model, self._view, self._solve, self._module, self._starts = (
            model,
            load_view(model.name),
            solve,
            module,
            starts,
        )
        self._policies = (*shipped_policies(model.name).values(), *policies)
        self.left_out: dict[str, str] = {}  # words that no formula can give → why not
        self._check = self._of_values(model.check)
        self._notes = trace(lambda run: " ".join(solve.notes_from(run.table("outcome", solve.notes))))
        self.fixed: set[str] = set()  # the parameters that shape or label the outcome
        self._layouts = {key: self._layout(scenario) for key, scenario in starts.items()}
        self._pair = cache(self._make_pair)
        self._words = cache(self._make_words)

    def kernel_json(self) -> Json:
        solve, note = self._solve, self._view.tabs[0].note
        return {
            "module": base64.b64encode(self._module).decode(),
            "inputs": solve.settings._fields,
            "choices": solve.choices,
            "table": solve.table().tolist() if solve.table else [],
            "fixed": sorted(self.fixed),
            "layouts": {key: _layout_json(layout) for key, layout in self._layouts.items()},
            "worlds": {key: self._worlds(scenario) for key, scenario in self._starts.items()},
            "check": self._check,
            "failure": trace(self._fail),
            "notes": self._notes,
            "note": self._or_else("", self._of_values, note, "the note under the charts") if note else "",
            "hints": {
                name: self._or_else("", self._of_values, hint, f"the hint under the slider for {name}")
                for name, hint in self._view.hints.items()
            },
        }

    def scene(self, charts: Sequence[Chart], pairs: Iterable[tuple[str, str]], compared: str = "") -> Json | None:
        """Start → baseline → what to show. None if a chart is more than a selection from the outcome.

        `compared` is a lesson's own name for the baseline.
        """
        scene: Json = {}
        with suppress(NotASelectionError):
            for start, baseline in pairs:
                alike = self._first_alike(baseline)
                shown = self._pair(tuple(charts), start, alike) | self._words(self._first_alike(start), alike)
                before = self._starts[baseline]
                named = compared or headline.as_baseline(before, solve_scenario(before))
                scene.setdefault(start, {})[baseline] = shown | {"compared": named}
            return {"live": scene}
        return None

    def _worlds(self, start: Scenario) -> Json:
        """The words for each world that a reader can reach from the start, and what its data do not support."""
        plain = start.with_policies(())
        world = headline.world_of(plain, solve_scenario(plain))
        policies = {policy.key: policy for policy in (*self._policies, *(dosed.policy for dosed in start.policies))}
        return {
            "name": world.name,
            "isSupposed": world.is_supposed,
            "isEdited": is_edited(plain),
            "ifChanged": world.if_changed,
            "andMore": headline.AND_MORE,
            "withSeveral": headline.with_policies(world),
            "policies": {
                key: {
                    "withAll": headline.with_policies(world, policy.name),
                    "withPart": headline.with_policies(world, policy.name, is_partial=True),
                    "unsupported": unsupported(start, policy),
                    "onceMoved": _marks_once_moved(start, policy),
                }
                for key, policy in policies.items()
            },
            "caveats": caveats_of(start),
        }

    def _layout(self, scenario: Scenario) -> Layout:
        values: Any = _Watched(scenario.in_force, self.fixed)
        axes = self._solve.axes(values)
        return Layout(self._model.name, values, axes, *flat_outcome(self._solve, scenario.in_force))

    def _first_alike(self, key: str) -> str:
        def shape(start: str) -> list[object]:
            values = self._starts[start].in_force
            return [values[name] for name in self.fixed]

        return next(start for start in self._starts if shape(start) == shape(key))

    def _make_pair(self, charts: Sequence[Chart], start: str, baseline: str) -> Json:
        sides = self._layouts[start], self._layouts[baseline], observed_result(self._starts[start])
        return {
            name: {chart.key: card_template(chart, *sides, is_baseline=name == "alone") for chart in charts}
            for name in ("alone", "against")
        }

    def _make_words(self, start: str, baseline: str) -> Json:
        def results(run: Run) -> tuple[Result, Result]:
            now = self._stand_in(run, start, "values", "outcome")
            return now, self._stand_in(run, baseline, "baselineValues", "baselineOutcome")

        def of_results(function: Callable[[Result, Result], object]) -> Formula:
            return trace(lambda run: function(*results(run)))

        def sentence(view: View) -> Formula:
            def say(run: Run) -> str:
                given = run.table("framing", ("world", "isSupposed", "compared"))
                framing = headline.Framing(f"{given.world}", bool(given.isSupposed), f"{given.compared}")
                return headline.framed(view, *results(run), framing)

            return trace(say)

        def figure(name: str) -> Json:
            change = of_results(lambda result, before: change_between(before, result, name))
            return {"name": name, **vars(declared[name]), "change": change}

        def first_statistic(result: Result, before: Result) -> str:
            name, statistic = next(iter(declared.items()))
            value = result.statistics[name]
            return f"{statistic.label} is {'undefined' if value is None else format(value, statistic.format)}."

        declared = self._layouts[start].declared
        plain = sentence(replace(self._view, sentence=first_statistic))
        return {
            "sentence": self._or_else(plain, sentence, self._view, "the headline sentence"),
            "whose": self._or_else("", of_results, words.whose_pay, "the line on whose pay changed"),
            "figures": list(map(figure, self._view.figures)),
        }

    def _stand_in(self, run: Run, start: str, values: str, outcome: str) -> Result:
        model = self._model
        nothing: Any = None  # a sentence that reads arrays cannot be traced
        parameters, statistics = run.table(values, model.declared), run.table(outcome, model.statistics, may_lack=True)
        return Result(model.name, parameters, statistics, nothing, nothing, nothing, self._layouts[start].declared)

    def _of_values(self, function: Callable[[Any], object]) -> Formula:
        return trace(lambda run: function(run.table("values", self._model.declared)))

    def _or_else(self, otherwise: Formula, make: Callable[[Any], Formula], function: Any, what: str) -> Formula:
        try:
            return make(function)
        except UntraceableError as error:
            self.left_out.setdefault(what, str(error))
            return otherwise

    def _fail(self, run: Run) -> None:
        outcome = run.table("outcome", Diagnostics._fields)
        Solution({}, {}, Diagnostics(False, outcome.residual, outcome.iterations)).as_result(
            self._model.name, Frozen(), {}
        )


def _marks_once_moved(start: Scenario, policy: Policy) -> dict[str, str]:
    """Parameter → the policy's mark, where that changes when the reader replaces an estimate with their own value."""
    marks = {}
    for name in {*policy.moves, *(entangled_with(start.model, name) for name in policy.moves)} & start.values.keys():
        marks[name] = unsupported(replace(start, sources={**start.sources, name: SET_BY_THE_USER}), policy)
    return {name: mark for name, mark in sorted(marks.items()) if mark != unsupported(start, policy)}


def _layout_json(layout: Layout) -> Json:
    """With the engine's own statistics, against which the file checks its module."""
    numbers = {name: place.start for name, place in layout.places.items() if not place.shape}
    solved = layout.result(layout.flat, Frozen()).statistics
    return {"size": layout.flat.size, "places": numbers, "expected": solved}


class _Watched:
    """Values that note which of them are read."""

    def __init__(self, values: Mapping[str, Any], read: set[str]) -> None:
        self._values, self._read = values, read

    def __getitem__(self, name: str) -> Any:
        self._read.add(name)
        return self._values[name]

    __getattr__ = __getitem__
