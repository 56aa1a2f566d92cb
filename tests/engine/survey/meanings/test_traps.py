"""Ordinary shapes that would give a wrong number calmly. Each is read right, or asked about and then read right."""

import csv
import io
import json

import numpy as np
import pyarrow as pa
import pyreadstat
import pytest
from pyarrow import parquet

from dashboard.cli import main
from engine import InputError
from engine.survey import Ambiguous
from tests.rosters import counted, direct, figures, plain, population, read

PEOPLE = counted(population(), employees=False)
FRAME, EXPECTED = plain(PEOPLE), direct(PEOPLE)
WAGE = (PEOPLE.pay / PEOPLE.hours).round(2)


def settled(frame, option, roles=None, **answer):
    """It must be asked about, and the answer must give the right figures."""
    with pytest.raises(Ambiguous) as question:
        read(frame, roles=roles)
    assert question.value.option == option
    assert figures(read(frame, roles=roles, **answer)) == pytest.approx(EXPECTED, rel=1e-4)


def test_the_clean_file_raises_no_doubt():
    found = read(FRAME.assign(year=2020, children=PEOPLE.young * 2, n=range(len(FRAME)), employees=PEOPLE.home % 400))
    assert (figures(found), found.doubts, found.warnings) == (pytest.approx(EXPECTED), (), ())


def test_labels_that_disagree_with_their_codes_decide():
    labels = np.array(
        ["[3] Less than high school", "[2] High school", "[5] Some college", "[1] Bachelor", "[4] Master"]
    )
    assert figures(read(FRAME.assign(education=labels[PEOPLE.school]))) == pytest.approx(EXPECTED)
    labels = np.array(["[5] None", "[4] GCSE", "[3] Zwei", "[2] Bachelor", "[1] Drei"])
    settled(FRAME.assign(education=labels[PEOPLE.school]), "education_order", education_order="5,4,3,2,1")


@pytest.mark.parametrize("codes", [[5, 4, 3, 2, 1], [5, 1, 2, 3, 4], [2, 3, 5, 1, 4]])
def test_education_under_which_pay_falls_is_asked_about(codes):
    frame = FRAME.assign(education=np.array(codes)[PEOPLE.school])
    settled(frame, "education_order", education_order=",".join(map(str, codes)))


@pytest.mark.parametrize("header", ["pay_period", "Q12b"])
def test_pay_for_different_periods_becomes_a_weeks(header):
    kind = PEOPLE.home % 4
    frame = FRAME.assign(earnings=np.choose(kind, [WAGE, PEOPLE.pay, PEOPLE.pay * 52 / 12, PEOPLE.pay * 52]))
    words = np.array(["per hour", "Weekly", "month", "annual"])[kind]
    assert figures(read(frame.assign(**{header: words}))) == pytest.approx(EXPECTED)
    assert figures(read(FRAME.assign(**{header: words}))) == pytest.approx(EXPECTED)  # only how often it is paid


def test_how_people_are_paid_is_not_a_period():
    for basis in ("hourly", np.where(PEOPLE.school > 2, "salary", "hourly")):
        assert figures(read(FRAME.assign(pay_basis=basis))) == pytest.approx(EXPECTED)


def test_periods_in_codes_are_asked_about():
    frame = FRAME.assign(payfreq=1 + PEOPLE.woman, earnings=PEOPLE.pay * np.where(PEOPLE.woman, 52, 1))
    settled(frame, "means", means="pay_period=1:week,2:year")


@pytest.mark.parametrize("header", ["lnwage", "x"])
def test_logarithms(header):
    with np.errstate(divide="ignore"):
        hourly, total = np.log(WAGE).fillna(-9), np.log(PEOPLE.pay).clip(0)
    for values, kind in ((hourly, "log-hourly"), (total, "log-total")):
        frame = FRAME.drop(columns="earnings").assign(**{header: values.round(6)})
        settled(frame, "pay", {"earnings": header}, pay=kind)


def test_hourly_pay_in_cents_and_hours_in_tenths():
    cents = FRAME.drop(columns="earnings").assign(x=100 * WAGE)
    settled(cents, "pay", {"earnings": "x"}, pay="hourly")
    assert "does not rise with hours" in read(cents.rename(columns={"x": "pay"})).doubts[0]
    settled(FRAME.assign(hours=10 * FRAME.hours), "hours_per", hours_per="week-in-tenths")


def test_bands_of_pay_with_some_unused():
    band = (PEOPLE.pay // 50).clip(3, 25).where(PEOPLE.job, 0).astype(int).replace(9, 10)
    with pytest.raises(Ambiguous, match="seems to number bands"):
        read(FRAME.assign(earnings=band))
    midpoints = "earnings=0:0," + ",".join(f"{code}:{50 * code + 25}" for code in range(1, 26))
    expected = direct(PEOPLE.assign(pay=(50 * band + 25) * PEOPLE.job))
    assert figures(read(FRAME.assign(earnings=band), means=midpoints)) == pytest.approx(expected)


@pytest.mark.parametrize("header", ["Number of jobs", "n", "Freq", "Employees"])
def test_rows_of_means_with_a_head_count(header):
    workers = FRAME[PEOPLE.job].groupby(["occupation", "sex"])
    means = workers[["hours", "earnings"]].mean().assign(**{header: workers.size()}).reset_index()
    with pytest.raises(Ambiguous, match="may stand for a group"):
        read(means, model="household")
    found = read(means, model="household", roles={"weight": header})
    assert found.values["earnings_ratio"] == pytest.approx(direct(PEOPLE.assign(weight=1))["ratio"])


@pytest.mark.parametrize(
    "headers",
    [
        "EmployerName,EmployerId,DiffMeanHourlyPercent,DiffMedianHourlyPercent,MaleBonusPercent,FemaleBonusPercent",
        "Company,Sector,Staff,Mean hourly gap (%),Median hourly gap (%),Report",
    ],
)
def test_employers_published_gaps_are_not_asked_for_a_sex(headers):
    with pytest.raises(InputError, match="published aggregates"):
        read(f"{headers}\nA Ltd,1,10.5,9,20,18\nB Ltd,2,3.1,0,0,0\n".encode(), model="household")


@pytest.mark.parametrize(
    ("write", "shown_as", "per_hour", "day"),
    [
        (pyreadstat.write_sav, "TIME5", 3600, "DATE11"),
        (pyreadstat.write_xport, "TIME8.", 3600, "DATE9."),
        (pyreadstat.write_dta, "%tcHH:MM", 3_600_000, "%td"),
    ],
)
def test_times_do_not_wrap_and_a_bad_date_elsewhere_is_no_damage(tmp_path, write, shown_as, per_hour, day):
    frame = FRAME.assign(hours=FRAME.hours * float(per_hour), seen=9e14).rename(columns={"young_child": "kidlt6"})
    write(frame, str(tmp_path / "file"), variable_format={"hours": shown_as, "seen": day})
    assert figures(read((tmp_path / "file").read_bytes())) == pytest.approx(EXPECTED)


def test_a_bad_date_in_parquet_is_no_damage():
    table = pa.Table.from_pandas(FRAME).append_column("seen", pa.array([9_000_000] * len(FRAME), pa.date32()))
    parquet.write_table(table, out := io.BytesIO())
    assert figures(read(out.getvalue())) == pytest.approx(EXPECTED)


WORK = {"employment_women": 0.6550, "employment_men": 0.8627}
# File → the flag that its question must name and the answer to it, and the figures beside those of its table.
SHARED = {
    "education_highest_first.dta": ("--education-order 5,4,3,2,1", {}),
    "education_encoded_alphabetically.dta": ("", {"marriage_sorting": 0.556112}),
    "log_wage.csv": ("--pay log-hourly", {}),
    "hourly_pay_in_cents.csv": ("--pay hourly", {}),
    "workers_with_unreported_pay.csv": ("", {"employment_women": 0.6188, "employment_men": 0.8692}),
    "income_26_bands.csv": ("--keep earnings=all", {}),
    "occupation_means_with_counts.csv": ("--column weight=Number_of_jobs", {}),
    "two_years_same_couple_numbers.csv": ("", {"single_share": 0}),
    "jobless_blank_and_a_few_zeros.csv": ("", {"employment_women": 0.6499, "employment_men": 0.8621}),
    "no_education_header.csv": ("--column education=study_stage", {}),
    "blank_jobless_one_zero.csv": ("", WORK),
    "blank_jobless_no_zero.csv": ("", WORK),
    "silc_jobless_with_last_years_pay.csv": ("", WORK),
    "all_ages.csv": ("", WORK),
    "hours_44_and_35.csv": ("", {"hours_women": 35, "hours_men": 44, "hours_ratio": 44 / 35}),
    "silc_partner_pointer.csv": ("", {"single_share": 0.3210}),
    "eph_roster.csv": ("", {"single_share": 0.3210, "employment_mothers": 0.5045}),
    "statcan_hours_in_tenths.csv": ("", {"hours_women": 35.2675, "hours_men": 42.8949, "earnings_ratio": 0.6833}),
    "pay_with_period_column.csv": ("", {}),
    "short_full_time_weeks.csv": ("", {}),
    "hours_as_time.sav": ("", {}),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", SHARED)
def test_the_shared_traps(shared_data, capsys, name):
    tables = (
        shared_data(f"survey_traps/{table}.tsv").read_text("utf-8") for table in ("expected", "expected_for_economy")
    )
    (case,) = (
        row for text in tables for row in csv.DictReader(text.splitlines(), delimiter="\t") if row["file"] == name
    )
    model = "economy" if "Model economy" in case.get("note", "Model economy") else "household"
    command = ["calibrate", model, str(shared_data(f"survey_traps/{name}")), *case["flags"].split()]
    command += ["--free", "psi", "--bootstrap", "0", "--json"]
    answer, expected = SHARED[name]
    if answer:
        assert main(command) == 2
        assert answer.split()[0] in capsys.readouterr().err
    assert main([*command, *answer.split()]) == 0
    found = json.loads(capsys.readouterr().out)
    expected = expected | {key: float(case[key]) for key in ("earnings_ratio", "hours_ratio") if case.get(key)}
    data = {key: moment["data"] for key, moment in (found["moments"] | found["other_moments"]).items()}
    assert {key: data[key] for key in expected} == pytest.approx(expected, abs=1e-4)
