"""The shared files in the shapes of real surveys give their known moments."""

import csv
import json

import pytest

from dashboard.cli import main

# The answers to the questions that these files rightly raise, with the flag that each question must name.
ANSWERS = {
    "schooling_codes_minus_1_2.csv": "--missing skill=-2,-1",
    "hourly_wage_people.csv": "--pay hourly",
    "hourly_wage_couples.csv": "--pay hourly",
}
REFUSALS = {"indicator_by_country.csv": "1 - gap/100", "no_hours_column.csv": "earnings_ratio alone"}


def test_every_shared_case(shared_data, capsys):
    with shared_data("survey_cases/expected.tsv").open(encoding="utf-8") as file:
        cases = list(csv.DictReader(file, delimiter="\t"))
    assert len(cases) >= 27
    for case in cases:
        name = case["file"]
        words = ["calibrate", "hours", str(shared_data(f"survey_cases/{name}")), *case["flags"].split()]
        words += ["--json", "--bootstrap", "0", "--target", "hours_ratio"]
        if cause := REFUSALS.get(name) or ANSWERS.get(name):
            assert main(words) == 2, name
            assert cause in capsys.readouterr().err, name
        if name not in REFUSALS:
            status, printed = main([*words, *ANSWERS.get(name, "").split()]), capsys.readouterr()
            assert status == 0, (name, printed.err)
            found = json.loads(printed.out)
            for moment, own in (("earnings_ratio", "other_moments"), ("hours_ratio", "moments")):
                assert found[own][moment]["data"] == pytest.approx(float(case[moment]), abs=1e-6), name
