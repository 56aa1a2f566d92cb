import csv
import errno
import io
import json
import re
import sys
from pathlib import Path

import pytest

import engine
from dashboard.cli import main

SAVED = str(Path(__file__).parents[2] / "saved" / "scenario-v1.toml")


@pytest.fixture
def run(capsys):
    def run_command(line, *more):
        status = main([*line.split(), *map(str, more)])
        return status, *capsys.readouterr()

    return run_command


@pytest.mark.parametrize("model", engine.model_names())
def test_solve_prints_the_engines_result(run, model):
    status, out, _ = run(f"solve {model} --json")
    printed, result = json.loads(out), engine.solve(model)
    assert (status, printed["model"], printed["parameters"]) == (0, model, result.parameters)
    assert printed["statistics"] == result.statistics
    assert printed["diagnostics"] == {
        "converged": True,
        "residual": result.diagnostics.residual,
        "iterations": result.diagnostics.iterations,
    }
    assert all(name in run(f"solve {model}")[1] for name in result.statistics)


def test_solve_takes_a_saved_scenario_and_changes(run):
    parameters = json.loads(run("solve hours --set nu=1 --json --preset", SAVED)[1])["parameters"]
    assert (parameters["gamma"], parameters["nu"]) == (1.25, 1)


def test_sweep_writes_a_row_for_each_point_and_shows_progress(run, tmp_path):
    status, out, err = run("sweep hours --vary gamma=0:0.9:4 --vary psi_f=1:2:2 --set beta=0.2")
    rows = list(csv.DictReader(io.StringIO(out)))
    assert (status, len(rows), rows[3]["gamma"], rows[3]["psi_f"]) == (0, 8, "0.3", "2.0")
    assert float(rows[3]["output"]) == engine.solve("hours", gamma=0.3, psi_f=2, beta=0.2).statistics.output
    assert "8/8" in err
    run("sweep hours --vary gamma=0:0.9:4 --vary psi_f=1:2:2 --set beta=0.2 --out", tmp_path / "out.csv")
    assert (tmp_path / "out.csv").read_text() == out


def test_explain_prints_contributions_that_sum_to_the_change(run):
    printed = json.loads(run("explain hours --preset 1980 --set gamma=0.9 --set psi_f=1.52 --json")[1])
    parts = printed["contributions"]["earnings_ratio"]
    assert parts["gamma"] < 0 < parts["psi_f"]
    assert sum(parts.values()) == pytest.approx(
        printed["scenario"]["earnings_ratio"] - printed["baseline"]["earnings_ratio"]
    )
    assert "psi_f" in run("explain hours --set psi_f=1")[1].splitlines()[0]


def test_report_writes_the_headline_the_changes_the_caveats_and_the_sources(run, tmp_path):
    assert run("report hours --set gamma=0.1 --out", tmp_path / "brief.html")[0] == 0
    brief = (tmp_path / "brief.html").read_text("utf-8")
    for text in ("women would earn 90% of what men earn", "0.9 → 0.1", "not reproduced", "Mantovani"):
        assert text in brief
    assert "What moved it" not in brief  # one cause needs no chart
    run("report hours --set gamma=0.1 --set psi_f=1 --out", tmp_path / "brief.html")
    assert "What moved it" in (tmp_path / "brief.html").read_text("utf-8")
    run("report hours --preset", SAVED, "--out", tmp_path / "brief.html")
    assert "0.1 → 1.25" in (tmp_path / "brief.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("slove hours", "Did you mean 'solve'"),
        ("solve", "required: MODEL"),
        ("solve huors", "Did you mean 'hours'"),
        ("solve hours --preset 1981", "Did you mean '1980'"),
        ("solve hours --set gama=1", "Did you mean 'gamma'"),
        ("solve hours --set gamma", "takes NAME=VALUE"),
        ("solve hours --set gamma=nan", "gamma must be a number"),
        ("solve hours --set gamma=1 --set gamma=2", "twice"),
        ("solve household --set n_skills=5000", "between 2 and 40"),
        ("sweep hours --vary gamma=0:1", "NAME=LO:HI:N"),
        ("sweep hours --vary gamma=0:9:3", "between 0 and 4"),
        ("sweep hours --vary gamma=0:1:999999999999", "limit of 100,000"),
        ("sweep hours --vary gamma=0:1:2 --vary nu=0:1:2 --vary beta=0:1:2", "one or two"),
        ("sweep hours --vary gamma=0:1:2 --out no/such/folder.csv", "does not exist"),
        ("explain hours", "at least one --set"),
        ("report hours --out .", "is a folder"),
        ("serve --port 99999", "between 0 and 65535"),
        ("serve --prefix a?b", "--prefix takes"),
        ("serve --allow-origin a:b:c", "HOST or HOST:PORT"),
        ("serve --processes 0", "--processes must be"),
    ],
)
def test_bad_input_exits_with_2_and_one_line(run, line, cause):
    status, out, err = run(line)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
def test_a_legacy_encoding_keeps_minus_signs_and_spells_out_greek(monkeypatch, encoding):
    monkeypatch.setattr(sys, "stdout", output := io.TextIOWrapper(io.BytesIO(), encoding))
    assert main(["explain", "hours", "--set", "gamma=1.4"]) == 0
    print("ψᶠ → σ₂ ≥ λ", flush=True)
    text = output.buffer.getvalue().decode(encoding)
    assert re.search(r"earnings_ratio +0\.\d+ +-0\.\d+", text)
    assert "psi^F -> sigma2 >= lambda" in text
    assert "?" not in text


def test_a_closed_pipe_on_windows_ends_quietly(monkeypatch, tmp_path):
    def write_to_a_closed_pipe(words):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr("dashboard.cli._run", write_to_a_closed_pipe)
    with (tmp_path / "out").open("w") as output:
        monkeypatch.setattr(sys, "stdout", output)
        monkeypatch.setattr(sys, "platform", "linux")
        with pytest.raises(OSError, match="Invalid argument"):
            main(["solve", "hours"])
        monkeypatch.setattr(sys, "platform", "win32")
        assert main(["solve", "hours"]) == 0
