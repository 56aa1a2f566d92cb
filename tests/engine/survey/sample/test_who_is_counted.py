"""Ages, links, missing answers, and the steps that account for them."""

import numpy as np
import pandas as pd
import pytest

from engine import InputError
from engine.survey import Ambiguous
from tests.rosters import counted, direct, figures, plain, population, read

EVERYBODY = population()
PEOPLE = counted(EVERYBODY, employees=False)
EXPECTED = direct(PEOPLE)
EMPLOYMENT = ("women", "men", "mothers", "coupled")


def asked(*files, **answers):
    with pytest.raises(Ambiguous) as question:
        read(*files, **answers)
    return question.value


def test_children_and_pensioners_leave_and_each_step_is_listed():
    found = read(plain(EVERYBODY))
    assert figures(found) == pytest.approx(EXPECTED)
    everybody = direct(EVERYBODY)
    assert [tuple(step) for step in found.steps] == [
        ("In the file", 0, len(EVERYBODY), pytest.approx(everybody["women"]), pytest.approx(everybody["men"])),
        (
            "Left out: not aged 25 to 54", len(EVERYBODY) - len(PEOPLE), len(PEOPLE),
            pytest.approx(EXPECTED["women"]), pytest.approx(EXPECTED["men"]),
        ),
    ]  # fmt: skip
    graduates = PEOPLE[PEOPLE.job & PEOPLE.woman & (PEOPLE.school == 4)]
    means = np.average(graduates[["pay", "hours"]], 0, graduates.weight)
    assert found.means()[-2] == ("4", "women", len(graduates), *map(pytest.approx, means))


def test_a_file_of_working_ages_stays_whole_and_other_ages_can_be_chosen():
    working_age = counted(EVERYBODY, (18, 64), employees=False)
    assert read(plain(working_age)).dropped == {}
    assert read(plain(EVERYBODY), ages="all").dropped == {}
    assert figures(read(plain(EVERYBODY), ages="18-64")) == pytest.approx(direct(working_age))
    with pytest.raises(InputError, match="Nobody is aged 90 to 99"):
        read(plain(EVERYBODY), ages="90-99")
    with pytest.raises(InputError, match="no column has the role age"):
        read(plain(EVERYBODY).drop(columns="age"), ages="25-54")


def test_ages_as_bands_or_as_years_of_birth():
    singles = EVERYBODY.assign(partner=0)
    frame, expected = plain(singles), direct(counted(singles, employees=False))
    bands = pd.cut(frame.age, [-1, 24, 39, 54, 64, 99], labels=["under 25", "25-39", "40 to 54", "55–64", "65+"])
    assert figures(read(frame.assign(age=bands))) == pytest.approx(expected)
    born = frame.assign(age=2020 - frame.age).rename(columns={"age": "birth_year"})
    assert figures(read(born.assign(year=2020))) == pytest.approx(expected)
    assert asked(born).option == "ages"
    assert figures(read(born, ages="1966-1995")) == pytest.approx(expected)
    numbered = frame.assign(age=bands.cat.codes)
    assert "seems to number bands of age" in read(numbered).doubts[0]
    assert figures(read(numbered, ages="1-2")) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("column", "value"), [("earnings", 0), ("earnings", None), ("hours", 997), ("occupation", None)]
)
def test_workers_without_an_answer_leave_employment_as_it_was(column, value):
    frame = plain(PEOPLE).astype({column: float})
    frame.loc[PEOPLE.job & (PEOPLE.home % 3 == 0), column] = value
    found = read(frame)
    assert [figures(found)[name] for name in EMPLOYMENT] == pytest.approx([EXPECTED[name] for name in EMPLOYMENT])
    assert found.steps[-2].employment_women < EXPECTED["women"] - 0.04
    assert found.steps[-1].employment_women == pytest.approx(EXPECTED["women"])
    assert "assumes that they are paid alike" in found.caveats[0]


@pytest.mark.parametrize(("hours", "pay"), [(np.nan, np.nan), (np.nan, 0), (0, np.nan), (-9, -9), (999, 0)])
@pytest.mark.parametrize("last_years_pay", [False, True])
def test_the_jobless_stay_however_they_are_written(hours, pay, last_years_pay):
    frame = plain(PEOPLE).astype({"hours": float})
    frame.loc[~PEOPLE.job, ["hours", "earnings"]] = hours, pay
    frame.loc[PEOPLE.index[~PEOPLE.job][:3], ["hours", "earnings"]] = 0
    if last_years_pay:
        frame.loc[~PEOPLE.job & (PEOPLE.home % 3 == 0), "earnings"] = 300
    assert figures(read(frame)) == pytest.approx(EXPECTED)


def test_someone_with_pay_and_an_occupation_is_away_from_work_and_not_jobless():
    frame = plain(PEOPLE)
    frame.loc[PEOPLE.job & (PEOPLE.home % 10 == 0), "hours"] = 0
    assert figures(read(frame))["women"] == pytest.approx(EXPECTED["women"])


def test_many_blanks_beside_many_zeros_are_asked_about():
    frame, silent = plain(PEOPLE).astype({"hours": float}), ~PEOPLE.job & (PEOPLE.home % 2 == 0)
    frame.loc[silent, ["hours", "earnings"]] = np.nan
    assert asked(frame).option == "blank"
    assert figures(read(frame, blank="jobless")) == pytest.approx(EXPECTED)
    assert read(frame, blank="unknown").dropped["hours and earnings missing"] == silent.sum()


ROSTER = plain(EVERYBODY).drop(columns=["couple", "young_child"]).assign(hh=EVERYBODY.home, line=EVERYBODY.line)


def test_a_roster_is_linked_by_relationship_or_by_a_pointer():
    related = {"household": "hh", "spouse": "line"}
    assert (asked(ROSTER, roles=related).option, asked(ROSTER, roles=related).role) == ("means", "spouse")
    assert figures(read(ROSTER, roles=related, means="spouse=1,2")) == pytest.approx(EXPECTED)
    one_way = ROSTER.assign(to=EVERYBODY.partner.where(EVERYBODY.line == 1))
    pointed = {"person": "line", "partner": "to"}
    assert asked(one_way, roles=pointed).role == "household"
    assert figures(read(one_way, roles=pointed | {"household": "hh"})) == pytest.approx(EXPECTED)


def test_a_rosters_couples_of_one_sex_are_not_taken_for_singles():
    frame = ROSTER.assign(sex=ROSTER.sex.where(EVERYBODY.home % 10 > 0, "F"))
    found = read(frame, roles={"household": "hh", "spouse": "line"}, means="spouse=1,2")
    others = PEOPLE[(PEOPLE.home % 10 > 0) | (PEOPLE.partner == 0)]
    assert figures(found) == pytest.approx(direct(others.assign(woman=others.woman | (others.home % 10 == 0))))
    assert "in a couple, but not of one woman and one man" in found.dropped


def test_couples_numbers_may_start_again_each_year():
    frame = plain(PEOPLE).assign(year=2020 + PEOPLE.home % 2, couple=lambda rows: rows.couple // 2)
    assert figures(read(frame)) == pytest.approx(EXPECTED)
    assert "groups of more than two" in str(asked(frame.rename(columns={"year": "t"})))
    born = plain(PEOPLE).assign(year=2020 - PEOPLE.age)
    assert figures(read(born)) == pytest.approx(EXPECTED)
    inflated = frame.assign(earnings=frame.earnings * (frame.year - 2019))
    assert "pay is not adjusted for prices. Typical pay differs by" in read(inflated).doubts[0]


def test_a_link_that_links_nobody_stops_economy_and_warns_the_others():
    frame = plain(PEOPLE).assign(couple=(100 * PEOPLE.home + PEOPLE.partner).where(PEOPLE.partner > 0))
    assert "'couple' links nobody" in str(asked(frame))
    assert "'couple' links nobody" in read(frame, model="household").doubts[0]
    assert read(frame, roles={"couple": ""}).couple is None


def test_a_missing_role_is_named_with_the_headers_and_a_model_that_needs_none():
    question = asked(plain(PEOPLE).rename(columns={"education": "stage", "occupation": "x"}))
    assert (question.option, question.role) == ("required", "skill")
    assert all(part in str(question) for part in ("education or occupation", "'stage'", "The household model"))
