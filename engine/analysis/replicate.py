"""The ledger: each published claim beside what the model gives now (format: docs/add-a-model.md)."""

import ast
import math
import operator
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from simpleeval import DEFAULT_OPERATORS, EvalWithCompoundTypes, InvalidExpression

from engine.declarations import show_number
from engine.errors import InputError, SolverError, quoted, unknown_name
from engine.model import PRESETS
from engine.parallel.executor import Progress, no_progress
from engine.result import Frozen
from engine.scenarios.catalogue import card, load_model
from engine.scenarios.solving import experiment, solve
from engine.scenarios.text_files import TomlFile, read_toml, typed

REPRODUCED, FITTED, NOT_REPRODUCED = "reproduced", "fitted", "not reproduced"
STATUSES = {
    REPRODUCED: "Within the tolerance, or in the stated direction, and nothing was tuned to it.",
    FITTED: "It agrees, but an unpublished input was tuned to it, so this is a calibration and not a test.",
    NOT_REPRODUCED: "Outside the tolerance, or not in the stated direction, whether or not anything was tuned.",
}
NO_REASON = "No reason is on record."

_CLAIM_KEYS = ("claim", "source", "ours", "paper", "paper_formula", "tolerance", "sign", "format", "fitted", "reason")
_FUNCTIONS = {name: getattr(np, name) for name in ("abs", "argmax", "diff", "log", "max", "mean", "min", "sum")}
# simpleeval's own three guard against huge strings in ways that fail on arrays. Ledger files ship with the code.
_OPERATORS = DEFAULT_OPERATORS | {ast.Add: operator.add, ast.Mult: operator.mul, ast.Pow: operator.pow}
_ROUNDING = 1e-9  # a solver's error, which must not pass for a direction


@dataclass(frozen=True)
class Entry:
    model: str
    claim: str
    source: str  # the table, figure or section of the paper
    paper: float | str  # a number, or a direction such as "rises"
    ours: float | None
    tolerance: float | None  # None for a direction
    status: str
    reason: str  # why it is missed; empty otherwise
    format: str

    def shown(self) -> tuple[str, str, str]:
        """The paper's value, ours and the tolerance, as text."""
        if isinstance(self.paper, str) or self.tolerance is None:
            return str(self.paper), show_number(self.ours, "+" + self.format), "same sign"
        # Three significant digits, since the value's own format can round a tolerance to zero.
        size, unit = (100 * self.tolerance, " pts") if self.format.endswith("%") else (self.tolerance, "")
        tolerance = f"±{float(f'{size:.3g}'):g}{unit}"
        return show_number(self.paper, self.format), show_number(self.ours, self.format), tolerance


def ledger(model: str, progress: Progress = no_progress) -> list[Entry]:
    """Empty for a model that no paper reports on."""
    file = _published(model)
    if file is None:
        return []
    formulas = _Formulas(model, file.get("runs", dict), file.get("terms", dict, {}))
    claims = file.get("claims", list)
    entries: list[Entry] = []
    for claim in claims:
        progress(len(entries), len(claims))
        try:
            if "paper_formula" in claim:
                claim = claim | {"paper": formulas.number(claim["paper_formula"])}
            _check_claim(claim)
            entries.append(judge(model, claim, formulas.number(claim["ours"])))
        except SolverError as error:
            entries.append(judge(model, claim | {"reason": str(error)}, math.nan))
        except InputError as error:
            raise InputError(f"{file.name}, claim {len(entries) + 1}: {error}") from None
    progress(len(entries), len(entries))
    return entries


def tolerance_rule(model: str) -> str:
    """The principle on which a model's tolerances were set; empty if its file states none."""
    file = _published(model)
    return file.get("tolerances", str, "") if file else ""


def tally(entries: Iterable[Entry]) -> dict[str, int]:
    """How many entries have each status."""
    counts = Counter(entry.status for entry in entries)
    return {status: counts[status] for status in STATUSES}


def judge(model: str, claim: Mapping[str, Any], ours: float) -> Entry:
    """A number must fall within the tolerance; a direction must have the stated sign."""
    is_direction = isinstance(claim["paper"], str)
    if is_direction:
        agrees = _ROUNDING < ours * claim["sign"] < math.inf
    else:
        agrees = abs(ours - claim["paper"]) <= claim["tolerance"]
    return Entry(
        model=model,
        claim=claim["claim"],
        source=claim["source"],
        paper=claim["paper"],
        ours=ours if math.isfinite(ours) else None,
        tolerance=None if is_direction else claim["tolerance"],
        status=(FITTED if claim.get("fitted") else REPRODUCED) if agrees else NOT_REPRODUCED,
        reason="" if agrees else claim.get("reason", NO_REASON),
        format=claim.get("format", ".3f"),
    )


def _published(model: str) -> TomlFile | None:
    card(model)
    path = PRESETS / "published" / f"{model}.toml"
    return read_toml(path) if path.exists() else None


def _check_claim(claim: Mapping[str, Any]) -> None:
    """A misspelt `fitted` or a missing sign would otherwise give a wrong status in silence."""
    for key in claim.keys() - _CLAIM_KEYS:
        raise unknown_name("key", key, _CLAIM_KEYS)
    for key in ("claim", "source", "ours"):
        typed(claim, key, str)
    if isinstance(claim.get("paper"), str):
        if claim.get("sign") not in (1, -1):
            raise InputError("a direction needs 'sign = 1' or 'sign = -1'.")
    elif type(claim.get("paper")) not in (int, float):
        raise InputError("'paper' must be a number, or a direction in quotes.")
    elif type(claim.get("tolerance")) not in (int, float) or not 0 <= claim["tolerance"] < math.inf:
        raise InputError("a number needs a 'tolerance' from 0 up.")


class _Formulas:
    """Evaluates formulas over a file's runs, and over its terms, which are named formulas."""

    def __init__(self, model: str, runs: Mapping[str, Any], terms: Mapping[str, str]) -> None:
        self._runs, self._terms = {name: _Run(model, settings) for name, settings in runs.items()}, terms

    def number(self, formula: str) -> float:
        try:
            with np.errstate(all="ignore"):  # an undefined value is a miss, not a warning
                return float(self._evaluate(formula))
        except (InvalidExpression, SyntaxError, TypeError, IndexError) as error:
            raise InputError(f"{quoted(formula)} does not give a number: {error}") from None

    def _evaluate(self, formula: str) -> Any:
        return EvalWithCompoundTypes(_OPERATORS, dict(_FUNCTIONS), self._look_up).eval(formula)

    def _look_up(self, node: ast.Name) -> Any:
        if node.id in self._terms:
            return self._evaluate(self._terms[node.id])
        if node.id not in self._runs:
            raise unknown_name("run", node.id, [*self._runs, *self._terms])
        return self._runs[node.id]


class _Run:
    """A named solve in a formula: its statistics, arrays and experiments read as attributes."""

    def __init__(self, model: str, settings: Mapping[str, Any]) -> None:
        self._model, self._settings = model, settings

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        result, experiments = solve(self._model, **self._settings), load_model(self._model).experiments
        if name in result.statistics:
            value = result.statistics[name]
            return np.float64(math.nan if value is None else value)
        if name in result.arrays:
            return result.arrays[name].values
        if name in experiments:
            return Frozen({key: array.values for key, array in experiment(result, name).items()})
        raise unknown_name("statistic, array or experiment", name, [*result.statistics, *result.arrays, *experiments])
