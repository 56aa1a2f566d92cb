"""`gaplab calibrate`."""

import json
import subprocess
import sys

import pytest

import engine
from dashboard.cli import main

PEOPLE = 'sex,hours,pay\n2,30,700\n2,30,800\n1,40,"1,100"\n1,44,900\n1,0,0\n'
SETTLED = ["--women", "2", "--decimal", "point", "--bootstrap", "0"]


@pytest.fixture
def run(tmp_path, capsys):
    def run(model, *words, content=PEOPLE):
        (tmp_path / "data.csv").write_text(content)
        return main(["calibrate", model, str(tmp_path / "data.csv"), *map(str, words)]), *capsys.readouterr()

    return run


def test_json_and_the_saved_scenario_agree_with_the_data(run, tmp_path):
    status, out, _ = run("household", *SETTLED, "--json", "--out", tmp_path / "ours.toml")
    found = json.loads(out)
    assert (status, found["free"], found["rows_used"], found["rows_dropped"]) == (0, ["psi", "psi_f"], 4, 1)
    assert found["drop_reasons"] == {"hours zero or negative": 1}
    result = engine.solve("household", tmp_path / "ours.toml")
    assert result.parameters == found["parameters"]
    for name, value in {"earnings_ratio": 0.75, "hours_ratio": 1.4}.items():
        assert found["moments"][name]["data"] == pytest.approx(value)
        assert found["moments"][name]["model"] == result.statistics[name] == pytest.approx(value)


def test_the_report_shows_rows_moments_and_warnings(run):
    status, out, err = run("hours", *SETTLED, "--free", "gamma")
    assert status == 0
    assert "4 used, 1 dropped\n  1 hours zero or negative" in out
    assert "earnings = 'pay'" in out
    assert "earnings_ratio  0.7500" in out
    assert "Warning: The fit is poor" in err


def test_set_holds_a_parameter_unless_it_is_named_as_free(run):
    held = json.loads(run("household", *SETTLED, "--json", "--set", "psi=0.9", "--preset", "equal")[1])
    assert (held["free"], held["parameters"]["psi"], held["parameters"]["theta"]) == (["psi_f"], 0.9, 0.5)
    freed = json.loads(run("household", *SETTLED, "--json", "--set", "psi=0.9", "--free", "psi,theta")[1])
    assert freed["free"] == ["psi", "theta"]


def test_targets_choose_the_moments(run):
    found = json.loads(run("hours", *SETTLED, "--json", "--target", "hours_ratio")[1])
    assert (found["free"], [*found["moments"]], [*found["other_moments"]]) == (
        ["psi_f"],
        ["hours_ratio"],
        ["earnings_ratio"],
    )


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ([], "with --decimal point or --decimal comma."),
        (["--decimal", "point"], "Say which means women, with --women CODE."),
        ([*SETTLED, "--column", "earnings="], "with --column earnings=NAME."),
        ([*SETTLED, "--column", "earnings"], "--column takes ROLE=NAME"),
        ([*SETTLED, "--women", "3"], "No row has '3'"),
        ([*SETTLED, "--bootstrap", "-1"], "must be from 0 to"),
        ([*SETTLED, "--encoding", "klingon"], "Unknown encoding"),
        ([*SETTLED, "--sheet", "Data"], "not a workbook"),
    ],
)
def test_bad_input_is_one_message(run, words, cause):
    status, out, err = run("hours", *words)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err


def test_the_data_are_never_overwritten(run, tmp_path):
    status, _, err = run("hours", *SETTLED, "--out", tmp_path / "data.csv")
    assert (status, (tmp_path / "data.csv").read_text()) == (2, PEOPLE)
    assert "would overwrite the data" in err


def test_a_missing_file_is_named(tmp_path, capsys):
    assert main(["calibrate", "hours", str(tmp_path / "absent.csv")]) == 2
    assert "absent.csv': No such file" in capsys.readouterr().err


def test_heavy_libraries_wait_until_they_are_needed():
    code = "import sys, dashboard.commands.calibrate, engine.analysis.sensitivity; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not {"distributed", "loky", "openpyxl", "pandas", "scipy.optimize", "scipy.stats"} & set(loaded)


ROWS = "".join(f"{'FM'[i % 2]},{30 + i},{700 + 25 * i + 200 * (i % 2)}\n" for i in range(24))


@pytest.mark.parametrize(
    ("content", "flags"),
    [
        (f"sex,hours,pay\n{ROWS}" + "F,99,800\n" * 3, "--missing hours=99 if they are missing, or --keep hours=99 if"),
        ("sex,hours,wage\nF,30,12\nM,40,15\n", "with --pay hourly or --pay total."),
        ("sex,hours,pay,wt1,wt2\nF,30,700,1,2\nM,40,900,2,1\n", "--column weight=NAME, or --column weight= for none."),
        (f"sex,hours,pay\n{ROWS}F,30-39,800\n", "with --missing hours=text."),
    ],
)
def test_a_doubt_stops_the_fit_and_names_its_flag(run, content, flags):
    status, out, err = run("hours", content=content)
    assert (status, out) == (2, "")
    assert flags in err


def test_negative_codes_are_a_list_and_one_that_matches_nothing_is_a_warning(run):
    status, out, err = run("hours", *SETTLED, "--json", "--missing", "-1,-2", content=PEOPLE + "1,-1,900\n")
    assert (status, json.loads(out)["drop_reasons"]["hours missing"]) == (0, 1)
    assert "Warning: The code for missing '-2' matches no cell" in err
