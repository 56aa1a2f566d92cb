"""Each shipped recipe finds the same people in its survey's shape, and the real files give their known figures."""

import io
import zipfile

import numpy as np
import pyreadstat
import pytest

from engine import InputError
from engine.analysis.fit.calibrating import reader_for
from engine.survey import Options
from engine.survey.guarded import read_file
from engine.survey.recipes.files import resolve_recipe, shipped_recipes
from tests.rosters import acs, counted, direct, eph, figures, ipums, lfs, population, read, silc

PEOPLE = population()
EXPECTED = direct(counted(PEOPLE))
SHAPES = [
    *(("eu-silc", silc(PEOPLE, year)) for year in (2008, 2019, 2022)),
    ("argentina-eph", [eph(PEOPLE)]),
    ("us-acs", [acs(PEOPLE)]),
    ("us-acs", [acs(PEOPLE).drop(columns="RELSHIPP").assign(MAR=np.where(PEOPLE.partner, 1, 5))]),
    ("us-acs", [acs(PEOPLE).drop(columns="RELSHIPP").assign(RELP=PEOPLE.line - 1)]),
    *((kind, [ipums(PEOPLE, kind)]) for kind in ("ipums-acs", "ipums-cps", "ipums-cps-monthly")),
    ("ipums-acs", [ipums(PEOPLE, "ipums-acs").rename(columns=str.lower)]),
]


@pytest.mark.parametrize(("recipe", "files"), SHAPES, ids=[recipe for recipe, _ in SHAPES])
def test_a_survey_is_recognised_and_gives_the_figures_of_its_people(recipe, files):
    found = read(*files)
    assert (found.read_by, found.doubts) == (shipped_recipes()[recipe].name, ())
    assert figures(found) == pytest.approx(EXPECTED)
    assert figures(read(*files, recipe=found.as_recipe)) == pytest.approx(EXPECTED)


def test_canada_has_no_couples_and_its_archive_holds_a_codebook():
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr("codebook.csv", "Field,Name\n1,sex\n2,educ\n")
        archive.writestr("pub.csv", lfs(PEOPLE).to_csv(index=False))
    found = read(packed.getvalue())
    assert figures(found) == pytest.approx(direct(counted(PEOPLE.assign(partner=0))))
    assert {recipe for recipe, _ in SHAPES} | {"canada-lfs"} == shipped_recipes().keys()


def test_the_bureaus_archive_is_read_in_all_its_parts():
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr("README.pdf", "%PDF")
        for name, part in (("psam_pusa.csv", acs(PEOPLE)[:1000]), ("psam_pusb.csv", acs(PEOPLE)[1000:])):
            archive.writestr(name, part.to_csv(index=False))
    assert figures(read(packed.getvalue())) == pytest.approx(EXPECTED)


def test_an_extract_with_statas_labels(tmp_path):
    labels = {
        "sex": {1: "Male", 2: "Female"},
        "age": {0: "Less than 1 year old", **{age: str(age) for age in range(1, 90)}},
        "year": {2023: "2023", 2024: "2024"},
        "empstat": {1: "Employed", 3: "Not in labor force"},
        "uhrswork": {0: "N/A", 40: "40"},
        "yngch": {2: "2", 99: "N/A"},
        "educd": {30: "Grade 9", 63: "Regular high school diploma", 71: "1 or more years of college credit, no degree"},
        "occ2010": {1: "Cooks", 9999: "NIU"},
    }
    frame = ipums(PEOPLE, "ipums-acs").rename(columns=str.lower)
    pyreadstat.write_dta(frame, str(tmp_path / "usa.dta"), variable_value_labels=labels)
    assert figures(read((tmp_path / "usa.dta").read_bytes())) == pytest.approx(EXPECTED)


def test_weeks_in_bands_and_the_reasons_to_leave_people_out():
    frame = acs(PEOPLE).drop(columns="WKWN").assign(WKW=1, WAGP=51 * PEOPLE.pay)
    soldiers = (PEOPLE.home % 10 == 0) & PEOPLE.job & (PEOPLE.line == 1)
    frame.loc[soldiers, "ESR"] = 4
    found = read(frame)
    assert figures(found) == pytest.approx(direct(counted(PEOPLE.assign(own_boss=PEOPLE.own_boss | soldiers))))
    assert "in the armed forces, or their spouse" in found.dropped
    assert any("Weeks worked are the middles" in note for note in found.notes)


def test_old_codes_under_a_new_name_are_refused():
    personal, _ = silc(PEOPLE)
    with pytest.raises(InputError, match=r"No meaning is given for the codes '10'.*'PL032'"):
        read(personal.rename(columns={"PL031": "PL032"}))


def test_what_a_file_lacks_is_said():
    found = read(eph(PEOPLE).drop(columns="CAT_OCUP"))
    assert found.doubts == ("The file lacks 'CAT_OCUP', so the self-employed are not left out.",)
    assert figures(found) == pytest.approx(direct(counted(PEOPLE, employees=False)))
    assert "The file lacks the recipe's columns for: year." in found.notes
    alone = read(silc(PEOPLE)[0])
    assert alone.young_child is None
    assert any("only in the register" in note for note in alone.notes)


def test_the_users_answers_go_before_the_recipe_but_do_not_undo_its_codebook():
    frame = eph(PEOPLE).assign(extra=PEOPLE.pay * np.where(PEOPLE.woman, 2, 1))
    same = read(frame, roles={"couple": "CODUSU", "education": "NIVEL_ED"}, women="2")
    assert figures(same) == pytest.approx(EXPECTED)
    assert figures(read(frame, roles={"earnings": "extra"}))["ratio"] == pytest.approx(2 * EXPECTED["ratio"])
    assert figures(read(frame, ages="30-60")) == pytest.approx(direct(counted(PEOPLE, (30, 60))))
    assert read(frame, roles={"couple": ""}).couple is None
    assert "self-employed, or their spouse" not in read(frame, roles={"self_employed": ""}).dropped
    assert read(lfs(PEOPLE), missing="hours=200").hours.tolist().count(20) == 0
    with pytest.raises(InputError, match="Say which means women"):
        read(frame, recipe=resolve_recipe("none"), roles={"education": "NIVEL_ED", "occupation": "PP04D_COD"})


def test_a_fit_to_moments_uses_a_recipe_only_where_it_could_not_go_on_without():
    frame, everybody = eph(PEOPLE), direct(PEOPLE)
    answered = read(frame, model="household", women="2")
    assert (answered.read_by, answered.values["earnings_ratio"]) == ("", pytest.approx(everybody["ratio"]))
    assert any("The recipe argentina-eph would" in note for note in answered.notes)
    assert read(frame, model="household").values["earnings_ratio"] == pytest.approx(EXPECTED["ratio"])


# From an independent calculation: employment of women and men in any work, and without the self-employed and those with
# a missing answer; the people; the earnings ratio; and the hours of women and men.
NATIONAL = {
    "esudb08p.csv.gz esudb08r.csv.gz": ((0.678, 0.832), (0.658, 0.792), 11_473, 0.759, (36.6, 41.8)),
    "esudb19r.csv.gz esudb19p.csv.gz": ((0.688, 0.804), (0.658, 0.764), 11_622, 0.783, (36.2, 39.9)),
    "indiv_a14t2.tsv.gz": ((0.615, 0.892), (0.563, 0.855), 16_935, 0.722, (32.2, 44.3)),
    "2024-03-CSV.zip": ((0.813, 0.864), (0.796, 0.846), 44_932, 0.799, (35.4, 39.1)),
}


@pytest.mark.slow
@pytest.mark.parametrize("files", NATIONAL)
def test_the_national_surveys_need_no_option(shared_data, files):
    paths = [shared_data(f"national_surveys/{name}") for name in files.split()]
    found = read_file(paths, "", "", reader_for("economy", {}, Options()))
    in_any_work, answering, people, ratio, hours = NATIONAL[files]
    women, men, *_ = found.means()
    last_drop = [step for step in found.steps if step.left][-1]
    assert found.steps[1][3:] == pytest.approx(in_any_work, abs=0.003)
    assert last_drop[3:] == pytest.approx(answering, abs=0.003)
    assert (last_drop.people, women.pay / men.pay) == (
        pytest.approx(people, rel=0.012),
        pytest.approx(ratio, abs=0.003),
    )
    assert (women.hours, men.hours) == pytest.approx(hours, abs=0.15)
