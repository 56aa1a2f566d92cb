"""The shared files in the shapes of real surveys give their known moments, with the command's own flags."""

import argparse
import csv
import re

import pytest

from dashboard.commands import calibrate, survey_file
from engine import InputError

# These files rightly raise a question, which must name the flag that answers it.
ANSWERS = {
    "schooling_codes_minus_1_2.csv": "--missing skill=-2,-1",
    "hourly_wage_people.csv": "--pay hourly",
    "hourly_wage_couples.csv": "--pay hourly",
}
REFUSALS = {"indicator_by_country.csv": "1 - gap/100", "no_hours_column.csv": "earnings_ratio alone"}


def read(path, flags):
    calibrate.add_arguments(parser := argparse.ArgumentParser())
    arguments = parser.parse_args(["household", str(path), "--bootstrap", "0", *flags.split()])
    return survey_file.read(arguments).values


@pytest.mark.slow
def test_every_shared_case(shared_data):
    with shared_data("survey_cases/expected.tsv").open(encoding="utf-8") as file:
        cases = list(csv.DictReader(file, delimiter="\t"))
    assert len(cases) >= 27
    for case in cases:
        name, path = case["file"], shared_data(f"survey_cases/{case['file']}")
        if cause := REFUSALS.get(name) or ANSWERS.get(name):
            with pytest.raises(InputError, match=re.escape(cause)):
                read(path, case["flags"])
        if name not in REFUSALS:
            found = read(path, f"{case['flags']} {ANSWERS.get(name, '')}")
            expected = {moment: float(case[moment]) for moment in ("earnings_ratio", "hours_ratio")}
            if sorting := re.match(r"marriage_sorting must be ([\d.]+)", case["or_the_message"]):
                expected["marriage_sorting"] = float(sorting[1])
            assert {moment: found[moment] for moment in expected} == pytest.approx(expected, abs=1e-6), name
