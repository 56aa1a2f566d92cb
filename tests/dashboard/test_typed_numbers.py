import itertools
import json
import shutil
import subprocess

import pytest

from dashboard.cli import main
from dashboard.export.published.bundle import bundle
from dashboard.typed_numbers import read_budget, read_target, readings
from engine import InputError, solve
from engine.declarations import Statistic

DOLLARS, SHARE, RATIO = (Statistic("", "", spec, "") for spec in (",.0f", ".1%", ".3f"))
MEANINGS = {
    "0,125": [0.125],
    " −1,5 ": [-1.5],
    ",5": [0.5],
    "1.400": [1.4],
    "1,400": [1.4, 1400],
    "-100,000": [-100, -100000],
    "1400,125": [1400.125],
    "$1,400.50": [1400.5],
    "1.400,5": [1400.5],
    "1\N{NARROW NO-BREAK SPACE}400,5": [1400.5],
    "1'400": [1400],
    "1,234,567": [1234567],
    "1.234.567": [1234567],
    "2,5e-3": [0.0025],
} | {text: [] for text in ("", "lots", "1,2,3", "1,400,5", "1,40.5", "1 4", "0 125", "0x1", "5%", "--1", "1,400 000")}


@pytest.mark.parametrize("text", MEANINGS)
def test_what_typed_text_could_mean(text):
    assert list(map(float, readings(text))) == MEANINGS[text]


def test_the_sliders_boxes_read_as_python_does(require):
    node = require(shutil.which("node"), "Node.js is not installed")
    pieces = ("", "0", "1", "400", ",", ".", " ", "−", "e", "$")
    texts = [*MEANINGS, *sorted({"".join(parts) for parts in itertools.product(pieces, repeat=5)})]
    script = f"console.log(JSON.stringify({json.dumps(texts)}.map({bundle('typed_numbers.js')}.readingsOf)))"
    printed = subprocess.run([node], input=script.encode(), stdout=subprocess.PIPE, check=True).stdout
    assert json.loads(printed) == [readings(text) or [text] for text in texts]


@pytest.mark.parametrize(
    ("text", "statistic", "target"),
    [
        ("1,400", DOLLARS, 1400),
        ("$1 400", DOLLARS, 1400),
        ("1400,5", DOLLARS, 1400.5),
        ("0,125", RATIO, 0.125),
        ("1.400", RATIO, 1.4),
        ("72,5", SHARE, 0.725),
        ("0,125 %", SHARE, 0.00125),
        ("0", SHARE, 0),
    ],
)
def test_a_target_is_read_as_the_page_shows_its_statistic(text, statistic, target):
    assert read_target(text, statistic, 1) == pytest.approx(target)


@pytest.mark.parametrize(
    ("text", "statistic", "message"),
    [
        ("1.400", DOLLARS, "could mean 1.4 or 1400"),
        ("1,400", RATIO, "could mean 1.4 or 1400"),
        ("1,400", SHARE, "could mean 1.4% or 1400%"),
        ("0,125", SHARE, "could mean 0.125% or 12.5%"),
        ("10%", DOLLARS, "a number such as 1,311, not '10%'"),
        ("1e999", DOLLARS, "must be a number"),
        ("nan", SHARE, "must be a number"),
    ],
)
def test_a_doubtful_target_is_asked_about(text, statistic, message):
    with pytest.raises(InputError, match=message):
        read_target(text, statistic, 1311)


def test_a_budget_takes_a_dollar_sign_and_a_decimal_comma():
    assert [read_budget(text) for text in ("$100", "2,5", "−$3")] == [100, 2.5, -3]


@pytest.mark.parametrize(
    "command",
    [
        "solve hours --set gamma={}",
        "sweep hours --vary gamma={}:2:1",
        "compare budget --json --policy childcare={}",
    ],
)
def test_flags_take_a_decimal_comma_and_ask_about_a_doubtful_one(command, capsys):
    def run(number):
        return main(command.format(number).split()), *capsys.readouterr()

    assert run("0,5")[:2] == (0, run("0.5")[1])
    status, _, complaint = run("1,000")
    assert (status, "could mean 1 or 1000" in complaint) == (2, True)


def test_the_budget_flag_asks_about_a_doubtful_comma(capsys):
    assert main(["best", "budget", "--budget", "1,400"]) == 2
    assert "could mean 1.4 or 1400" in capsys.readouterr().err


def test_python_and_links_keep_the_strict_format():
    with pytest.raises(InputError, match="gamma must be a number"):
        solve("hours", gamma="0,5")
