"""The ledger: each published claim beside what the model gives now (format: docs/add-a-model.md)."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from engine.analysis.formulas import Formulas
from engine.analysis.verdicts import (
    FITTED,
    KINDS,
    NO_REASON,
    NOT_REPRODUCED,
    REPRODUCED,
    RULE,
    STATUSES,
    AbstractClaim,
    Entry,
    counts,
    counts_in_words,
    joint_status,
    judge,
    tally,
)
from engine.errors import InputError, SolverError, unknown_name
from engine.model import PRESETS
from engine.parallel.executor import Progress, no_progress
from engine.scenarios.alternatives import shipped_alternatives
from engine.scenarios.catalogue import card
from engine.scenarios.text_files import TomlFile, read_toml, typed

__all__ = [
    "FITTED", "KINDS", "NOT_REPRODUCED", "NO_REASON", "REPRODUCED", "RULE", "STATUSES", "AbstractClaim", "Entry",
    "abstract_claims", "counts", "counts_in_words", "judge", "ledger", "range_meaning", "tally", "tolerance_rule",
]  # fmt: skip

_CLAIM_KEYS = (
    "claim", "source", "ours", "paper", "paper_formula", "printed", "tolerance", "sign", "format", "fitted", "weak",
    "range", "abstract", "reason",
)  # fmt: skip


def ledger(model: str, progress: Progress = no_progress) -> list[Entry]:
    """Empty for a model that no paper reports on."""
    file = _file("published", model)
    if file is None:
        return []
    runs, terms = file.get("runs", dict), file.get("terms", dict, {})
    formulas = Formulas(model, runs, terms)
    alternatives = [
        Formulas(model, {name: changes | run for name, run in runs.items()}, terms)
        for changes in shipped_alternatives(model).changes
    ]
    claims, abstract = file.get("claims", list), _abstract(file)
    entries: list[Entry] = []
    for claim in claims:
        progress(len(entries), len(claims))
        try:
            entries.append(_entry(model, _completed(claim, formulas, abstract), formulas, alternatives))
        except InputError as error:
            raise InputError(f"{file.name}, claim {len(entries) + 1}: {error}") from None
    progress(len(entries), len(entries))
    return entries


def abstract_claims(model: str, entries: Sequence[Entry]) -> list[AbstractClaim]:
    """What the paper's abstract claims, in plain words, each with its status by the rows of the model's ledger."""
    file, found = _file("published", model), []
    for claim in _abstract(file).values() if file else ():
        rows = tuple(entry for entry in entries if entry.abstract == claim["says"])
        found.append(AbstractClaim(claim["says"], joint_status(rows), rows, claim.get("note", "")))
    return found


def tolerance_rule(model: str) -> str:
    """RULE, unless a user's file states a principle of its own."""
    file = _file("published", model)
    return file.get("tolerances", str, RULE) if file else ""


def range_meaning(model: str) -> str:
    """What the ranges in a model's ledger run over; empty if it has none."""
    file = _file("published", model)
    return file.get("ranges", str, "") if file else ""


def _entry(model: str, claim: Mapping[str, Any], formulas: Formulas, alternatives: Sequence[Formulas]) -> Entry:
    try:
        ours, spread = formulas.number(claim["ours"]), claim.get("range", False)
        if isinstance(spread, str):
            return judge(model, claim, ours, formulas.ends(spread))
        if spread and not alternatives:
            raise InputError(f"'range = true' needs presets/alternatives/{model}.toml.")
        return judge(model, claim, ours, [other.number(claim["ours"]) for other in alternatives if spread])
    except SolverError as error:
        return judge(model, {**claim, "reason": str(error)}, math.nan)


def _file(folder: str, model: str) -> TomlFile | None:
    card(model)
    path = PRESETS / folder / f"{model}.toml"
    return read_toml(path) if path.exists() else None


def _abstract(file: TomlFile) -> dict[str, dict[str, Any]]:
    claims = file.get("abstract", dict, {})
    for key in claims:
        with file.at(key):
            typed(typed(claims, key, dict), "says", str)
    return claims


def _completed(claim: dict[str, Any], formulas: Formulas, abstract: Mapping[str, Mapping[str, Any]]) -> dict[str, Any]:
    """The checked row, with the paper's number and the abstract's words looked up."""
    if "paper_formula" in claim:
        claim = claim | {"paper": formulas.number(typed(claim, "paper_formula", str))}
    _check_claim(claim)
    if "abstract" not in claim:
        return claim
    if typed(claim, "abstract", str) not in abstract:
        raise unknown_name("claim of the abstract", claim["abstract"], abstract)
    return claim | {"abstract": abstract[claim["abstract"]]["says"]}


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
    for key in claim.keys() & {"printed", "tolerance"}:
        if type(claim[key]) not in (int, float) or not 0 <= claim[key] < math.inf:
            raise InputError(f"'{key}' must be a number from 0 up.")
