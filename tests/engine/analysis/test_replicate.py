"""How the ledger judges claims, and what it says of `hours` and `marriage`."""

import math
from collections import Counter

import pytest

import engine
from engine.analysis import replicate
from engine.analysis.replicate import FITTED, NO_REASON, NOT_REPRODUCED, REPRODUCED, judge, ledger, tally

CLAIM = {"claim": "A claim", "source": "Table 1", "reason": "Because."}


@pytest.fixture
def ledger_of(tmp_path, monkeypatch):
    """The ledger of `hours` from a file with one claim, whose last lines the test gives."""
    monkeypatch.setattr(replicate, "PRESETS", tmp_path)
    (tmp_path / "published").mkdir()

    def compute(lines, progress=replicate.no_progress):
        (tmp_path / "published" / "hours.toml").write_text(
            '[runs]\nnow = {}\nlow = { gamma = 0.1 }\n[terms]\ntwice = "2 * now.matches"\nall = "sum(twice)"\n'
            f'[[claims]]\nclaim = "A claim"\nsource = "Table 1"\n{lines}\n'
        )
        return ledger("hours", progress)

    return compute


@pytest.mark.parametrize(
    ("claim", "ours", "status"),
    [
        ({"paper": 1.0, "tolerance": 0.25}, 1.25, REPRODUCED),
        ({"paper": 1.0, "tolerance": 0.25}, 0.74, NOT_REPRODUCED),
        ({"paper": 1.0, "tolerance": 0.25, "fitted": True}, 1.1, FITTED),
        ({"paper": 1.0, "tolerance": 0.25, "fitted": True}, 1.3, NOT_REPRODUCED),
        ({"paper": 1.0, "tolerance": 0.25}, math.nan, NOT_REPRODUCED),
        ({"paper": "falls", "sign": -1}, -0.001, REPRODUCED),
        ({"paper": "falls", "sign": -1}, 0.001, NOT_REPRODUCED),
        ({"paper": "falls", "sign": -1}, -1e-13, NOT_REPRODUCED),
        ({"paper": "rises", "sign": 1}, math.inf, NOT_REPRODUCED),
    ],
)
def test_status(claim, ours, status):
    entry = judge("hours", CLAIM | claim, ours)
    assert (entry.status, entry.reason) == (status, "Because." if status == NOT_REPRODUCED else "")
    assert entry.ours == (ours if math.isfinite(ours) else None)


@pytest.mark.parametrize(
    ("claim", "shown"),
    [
        ({"paper": 0.79, "tolerance": 0.005, "format": ".2f"}, ("0.79", "−0.25", "±0.005")),
        ({"paper": 0.5, "tolerance": 0.005, "format": ".0%"}, ("50%", "−25%", "±0.5 pts")),
        ({"paper": "rises", "sign": 1}, ("rises", "−0.250", "same sign")),
    ],
)
def test_shown(claim, shown):
    assert judge("hours", CLAIM | claim, -0.25).shown() == shown


def test_formulas_reach_runs_arrays_and_terms(ledger_of):
    steps = []
    lines = 'ours = "all + sum(now.matches[0] * now.earnings[0] ** 2) - low.output"\npaper = 0\ntolerance = 0'
    (entry,) = ledger_of(lines, lambda *step: steps.append(step))
    matches, earnings = (engine.solve("hours").arrays[name].values for name in ("matches", "earnings"))
    output = engine.solve("hours", gamma=0.1).statistics.output
    assert entry.ours == pytest.approx(2 * matches.sum() + (matches[0] * earnings[0] ** 2).sum() - output)
    assert steps == [(0, 1), (1, 1)]


@pytest.mark.filterwarnings("error")
def test_an_undefined_value_is_a_miss(ledger_of):
    (entry,) = ledger_of('ours = "log(-now.output)"\npaper = "rises"\nsign = 1')
    assert (entry.ours, entry.status, entry.reason) == (None, NOT_REPRODUCED, NO_REASON)


def test_a_failed_solve_is_a_miss_that_says_so(ledger_of, monkeypatch):
    def fail(*arguments, **settings):
        raise engine.SolverError("No equilibrium.")

    monkeypatch.setattr(replicate, "solve", fail)
    (entry,) = ledger_of('ours = "now.output"\npaper = 1\ntolerance = 9')
    assert (entry.ours, entry.status, entry.reason) == (None, NOT_REPRODUCED, "No equilibrium.")


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ('ours = "now.output"\npaper = 1', "needs a 'tolerance'"),
        ('ours = "now.output"\npaper = "rises"', "needs 'sign = 1'"),
        ('ours = "now.output"\ntolerance = 1', "'paper' must be"),
        ("paper = 1\ntolerance = 1", "'ours' is missing"),
        ('ours = "now.output"\npaper = 1\ntolerance = 1\nfited = true', "Did you mean 'fitted'"),
        ('ours = "now.outptu"\npaper = 1\ntolerance = 1', "Did you mean 'output'"),
        ('ours = "nwo.output"\npaper = 1\ntolerance = 1', "Unknown run 'nwo'"),
        ('ours = "now.matches"\npaper = 1\ntolerance = 1', "does not give a number"),
        ('ours = "now.output +"\npaper = 1\ntolerance = 1', "does not give a number"),
    ],
)
def test_a_bad_claim_is_named(ledger_of, lines, message):
    with pytest.raises(engine.InputError, match=rf"hours\.toml, claim 1: .*{message}"):
        ledger_of(lines)


def test_a_model_without_a_paper_has_an_empty_ledger():
    assert ledger("household") == []


@pytest.mark.parametrize("model", ["hours", "marriage"])
def test_every_claim_is_computed_once_and_every_miss_has_a_reason(model):
    entries = ledger(model)
    assert len({entry.claim for entry in entries}) == len(entries)
    assert [entry.claim for entry in entries if entry.ours is None or entry.reason == NO_REASON] == []


def test_hours_statuses():
    entries = ledger("hours")
    assert tally(entries) == {REPRODUCED: 12, FITTED: 7, NOT_REPRODUCED: 3}
    assert {(e.status, e.tolerance) for e in entries if e.source.startswith("Table")} == {(FITTED, 0.005)}
    missed = [entry.claim for entry in entries if entry.status == NOT_REPRODUCED]
    for claim, words in zip(missed, ["1980 hours ratio", "skill in 2015", "widening at the top"], strict=True):
        assert words in claim


def test_marriage_statuses():
    entries = ledger("marriage")
    assert tally(entries) == {REPRODUCED: 53, FITTED: 19, NOT_REPRODUCED: 40}
    status = {entry.claim: entry.status for entry in entries}
    for claim in ("Full-time work, women over men", "Marriage sorting", "Since 1990–96: marriage sorting"):
        assert status[claim] == NOT_REPRODUCED
    # The unpublished inputs were fitted to these two tables, so neither can count as a test.
    tuned = Counter(entry.status for entry in entries if entry.source.split(",")[0] in ("Table 3", "Table 11"))
    assert tuned.keys() == {FITTED, NOT_REPRODUCED}


def test_marriage_tolerances_follow_their_rule():
    for entry in ledger("marriage"):
        if entry.source == "Table 12":
            assert round(round(entry.paper * 305) / 305, 4) == entry.paper
            assert entry.tolerance == round(math.sqrt(entry.paper * (1 - entry.paper) / 305), 4)
        elif entry.tolerance is not None:
            assert entry.tolerance == pytest.approx(abs(entry.paper) / 10 or 1e-9), entry.claim
