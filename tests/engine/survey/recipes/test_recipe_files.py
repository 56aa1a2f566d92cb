"""Recipes that users write and save, and files that are read together."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from engine import InputError
from engine.survey.recipes.files import recipe_from_bytes, recipe_to_toml, resolve_recipe, shipped_recipes
from tests.rosters import counted, direct, eph, figures, plain, population, read, silc

PEOPLE = population()
EXPECTED = direct(counted(PEOPLE))
SAVED = Path(__file__).parents[3] / "saved" / "recipe-v1.toml"


def test_a_recipe_of_version_1_still_reads_its_two_files():
    people = PEOPLE.assign(woman=PEOPLE.woman * 1, born=2020 - PEOPLE.age, school=PEOPLE.school.replace(0, np.nan))
    roster = people[["home", "line", "woman", "born", "weight", "partner", "mother", "school"]]
    work = people[["home", "line", "weeks", "occupation"]].assign(
        status=np.select([people.own_boss, people.job], [2, 1], 5),
        tenths=10 * people.hours,
        base=0.75 * people.pay * people.weeks,
        bonus=0.25 * people.pay * people.weeks,
        kind=np.where(people.home > 1100, "A Hostel", "flat"),
    )[people.age > 15]
    found = read(work, roster, recipe=resolve_recipe(SAVED))
    assert figures(found) == pytest.approx(direct(counted(PEOPLE[PEOPLE.home <= 1100])))
    assert found.education_levels == ("none", "low", "middle", "high", "top")
    assert found.roles["earnings"] == "(base + bonus) / weeks"


@pytest.mark.parametrize("recipe", [*shipped_recipes(), SAVED])
def test_a_recipe_is_the_same_once_written_and_read(recipe):
    assert recipe_from_bytes(recipe_to_toml(resolve_recipe(recipe)).encode(), "again") == resolve_recipe(recipe)


@pytest.mark.parametrize("model", ["economy", "household"])
def test_answers_are_saved_as_a_recipe_that_asks_nothing(model):
    frame = plain(PEOPLE).rename(columns={"earnings": 'p "1"\\', "education": "7"})
    frame = frame.assign(sex=1 + PEOPLE.woman, hours=PEOPLE.hours.where(PEOPLE.home % 9 > 0, 98), w2=2)
    answers = {"roles": {"earnings": 'p "1"\\', "education": "7", "weight": ""}, "women": "2", "missing": "hours=98"}
    first = read(frame, model=model, **answers)
    again = read(frame, model=model, recipe=first.as_recipe)
    assert (again.roles, again.steps, again.as_recipe) == (first.roles, first.steps, first.as_recipe)
    assert "weight" not in again.roles
    with pytest.raises(InputError, match="Unknown column '7'"):
        read(frame.drop(columns="7"), model=model, recipe=first.as_recipe)


def test_a_recipe_saved_for_moments_does_not_stop_economy_from_leaving_out_children():
    saved = read(plain(PEOPLE), model="household").as_recipe
    assert figures(read(plain(PEOPLE), recipe=saved)) == pytest.approx(direct(counted(PEOPLE, employees=False)))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[columns]", "'version = 1' is missing"),
        ("version = 2", "versions up to 1"),
        ('version = 1\nmodel = "hours"', "not a recipe"),
        ('version = 1\n[columns]\n\nhuors = "x"', "line 4: Unknown role 'huors'. Did you mean 'hours'"),
        ("version = 1\n[columns]\nhours = 3", "goes in quotes"),
        ('version = 1\n[columns]\nhours = { column = "h", divide = 10 }', "Did you mean 'divide_by'"),
        ('version = 1\n[columns]\nhours = { column = "h", divide_by = 0 }', "a number above 0"),
        ('version = 1\n[columns]\nhours = { column = "h", divide_by = nan }', "a number above 0"),
        ('version = 1\n[columns]\nhours = { column = "h", yes = [1] }', "not a yes or a no"),
        ("version = 1\n[columns]\nhours = { missing = [9] }", "'column' is missing"),
        ('version = 1\n[columns]\nskill = "a"\neducation = "b"', "already given"),
        ('version = 1\n[answers]\nages = "old"', "line 3: The ages must be a range"),
        ("version = 1\n[answers]\nwoman = 2", "Did you mean 'women'"),
        ('version = 1\ncodebook = "yes"', "true or false"),
        ("version = 1\n[columns]\nhours = \"__import__('os').getcwd()\"", "Unknown column"),
        ('version = 1\n[columns]\nhours = { column = "town", divide_by = 2 }', "needs numbers"),
        ('version = 1\n[columns]\nage = { column = "town", means = { 1 = 0, "*" = "same" } }', "needs numbers"),
        ('version = 1\n[columns]\nat_work = { column = "town", yes = [1] }', "there are words"),
        ('version = 1\n[columns]\nat_work = { column = "age", yes = [500] }', "Nobody has a job"),
        ('version = 1\n[columns]\nat_work = { column = "age", means = { 1 = "maybe" } }', "yes or no, not 'maybe'"),
        ('version = 1\n[columns]\nspouse = { column = "age", yes = [1] }', "needs the role household"),
        ('version = 1\n[columns]\nhours = { column = "hours", means = { 0 = 0, "*" = "many" } }', "'many'"),
    ],
)
def test_a_bad_recipe_is_refused_with_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read(plain(PEOPLE).assign(town="Leeds"), recipe=text)


def test_files_with_the_same_columns_are_read_in_turn_and_others_are_joined_in_any_order():
    frame, (personal, register) = eph(PEOPLE), silc(PEOPLE)
    assert figures(read(frame[:1001], frame[1001:][frame.columns[::-1]])) == pytest.approx(EXPECTED)
    households = pd.DataFrame({"HB010": [2019], "HB030": [1]})
    found = read(register, households, personal[:900], personal[900:])
    assert figures(found) == pytest.approx(EXPECTED)
    assert "file 2 has no column that the recipe reads." in found.notes


def test_a_households_file_is_joined_to_each_of_its_people():
    people = plain(PEOPLE).assign(home=PEOPLE.home)
    homes = people[["home", "weight"]].drop_duplicates()
    recipe = 'version = 1\njoin = "home"\n[columns]\nweight = "weight"'
    for files in ((homes, people.drop(columns="weight")), (people.drop(columns="weight"), homes)):
        assert figures(read(*files, recipe=recipe)) == pytest.approx(direct(counted(PEOPLE, employees=False)))


def test_files_that_do_not_belong_together_are_refused():
    (personal, register), (older, older_register) = silc(PEOPLE), silc(PEOPLE, 2008)
    for files, cause in (
        ((personal, older_register), "only 0 rows have a match"),
        ((personal, older), "two editions of one file"),
        ((personal, personal), "Give each file once"),
        ((pd.concat([personal, personal]), pd.concat([register, register])), "several rows have the same values"),
        ((personal, register.drop(columns="RB030")), "it has none of 'PB030', 'RB030'"),
        ((plain(PEOPLE), PEOPLE), "have different columns"),
    ):
        with pytest.raises(InputError, match=cause):
            read(*files)
