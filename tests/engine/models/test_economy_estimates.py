"""The shipped estimates follow from the shipped tables, and known parameters come back from simulated people."""

from dataclasses import replace

import numpy as np
import pytest

import engine
from engine.analysis.fit.from_people import fit_people
from engine.analysis.uncertainty import draws
from engine.models.economy import cells
from engine.models.economy.estimation import minimise
from engine.models.economy.method import METHOD
from engine.models.economy.outputs import Statistics
from engine.models.economy.pins import PINS
from engine.models.economy.shipped_tables import read_tables
from engine.models.shared.shipped import tables
from engine.parallel.executor import LocalExecutor
from engine.scenarios.files import scenario_from_bytes, scenario_to_toml, shipped_preset
from engine.scenarios.observed import observed_result
from engine.scenarios.solving import solve_scenario
from tests.direct_economy import simulate

pytestmark = pytest.mark.slow
US = shipped_preset("economy")
HEADLINES = ("earnings_ratio", "hours_women", "hours_men", "top_job_share", "pay_men")


def fit(people, refits=0, **options):
    return fit_people(US, people, "a survey", refits=refits, executor=LocalExecutor(workers=1), **options)


def only(people, kept):
    arrays = {name: column[kept] for name, column in people._asdict().items() if isinstance(column, np.ndarray)}
    return people._replace(**arrays)


def assert_meets(fitted, people):
    """A fit aims at the figures of the survey once its sexes are balanced."""
    aimed_at = METHOD.described(cells.tabulate(cells.place(people, "a survey")))
    for name in HEADLINES:
        assert fitted.moments[name].model == pytest.approx(aimed_at[name], rel=0.005), name


@pytest.fixture(scope="module")
def people():
    return simulate(US.values, 30_000)


def test_the_us_estimates_come_back_from_the_shipped_tables_and_a_blind_start():
    best = minimise(METHOD, read_tables(METHOD, "us"), US.values | tables("economy")["start"], tuple(PINS))
    assert (len(PINS), round(best.size, 5)) == (41, 0.17172)
    assert best.values == pytest.approx({name: US.values[name] for name in best.values}, abs=1e-3)


@pytest.mark.parametrize(
    ("preset", "ratio", "mothers"), [("us", 0.742, 0.692), ("utah", 0.590, 0.542), ("massachusetts", 0.769, 0.752)]
)
def test_each_preset_is_the_minimum_for_its_tables_and_meets_them(preset, ratio, mothers):
    scenario, shipped = shipped_preset("economy", preset), read_tables(METHOD, preset)
    best = minimise(METHOD, shipped, US.values, [name for name in PINS if name not in scenario.observed.held])
    assert best.values == pytest.approx({name: scenario.values[name] for name in best.values}, rel=1e-5, abs=1e-3)
    described = METHOD.described(shipped)
    assert scenario.observed.statistics == pytest.approx(
        {name: described[name] for name in Statistics._fields}, rel=1e-5
    )
    for statistics in (scenario.observed.statistics, solve_scenario(scenario).statistics):
        assert (statistics.earnings_ratio, statistics.employment_mothers) == pytest.approx((ratio, mothers), abs=1.5e-3)
    assert np.std([draw["psi"] for draw in draws(scenario)]) == pytest.approx(scenario.standard_errors["psi"], rel=0.2)


def test_a_state_is_less_sure_than_the_country():
    assert shipped_preset("economy", "utah").standard_errors["psi"] > 4 * US.standard_errors["psi"]


def test_known_parameters_come_back_from_simulated_people():
    # The fit assumes the US elasticities and ρ. So the truth is itself a fit, to an economy far from the start.
    utah = shipped_preset("economy", "utah").changed({"theta": 0.8, "psi": 0.9, "child_time": 1.0})
    truth = fit(simulate(utah.values, 200_000, 1)).scenario
    found = fit(simulate(truth.values, 200_000, 2)).scenario.values
    for name, within in {"theta": 0.04, "psi": 0.01, "psi_f": 0.04, "gamma": 0.08, "child_time": 0.08}.items():
        assert found[name] == pytest.approx(truth.values[name], abs=within), name
    assert (truth.values.psi, truth.values.theta) == pytest.approx((0.9, 0.8), abs=0.06)


def test_any_currency_and_pay_period_gives_the_same_economy(people):
    weekly, yearly = fit(people).scenario.values, fit(people._replace(earnings=people.earnings * 7800)).scenario.values
    assert yearly.pay_unit == pytest.approx(7800 * weekly.pay_unit)
    assert yearly | {"pay_unit": 0} == pytest.approx(weekly | {"pay_unit": 0}, abs=1e-3)


@pytest.mark.parametrize(
    ("change", "held", "said"),
    [
        (lambda p: p._replace(young_child=None), {"child_time"}, "couples with a young child"),
        (lambda p: p._replace(couple=None), {"theta", "child_time", "taste"}, "who is married to whom"),
        (lambda p: only(p, p.hours > 0), {"theta", "t_education_1"}, "nobody without a job"),
        (lambda p: only(p, p.couple >= 0), {"psi_f", "taste"}, "no singles"),
        (lambda p: p._replace(education=np.array([0, 0, 1, 2, 2])[p.education]), {"x_2", "x_4"}, "that level"),
    ],
    ids=["children", "couples", "the jobless", "singles", "levels of education"],
)
def test_what_a_survey_lacks_is_held_and_named(people, change, held, said):
    fitted = fit(change(people))
    assert held | {"rho"} <= set(fitted.scenario.observed.held) == PINS.keys() - set(fitted.free)
    (note,) = (note for note in fitted.notes if said in note and note.startswith("Held"))
    assert all(name in note for name in held)
    assert_meets(fitted, change(people))


def test_a_survey_of_workers_claims_nothing_about_employment_or_families(people):
    observed = fit(only(people, people.hours > 0)).scenario.observed
    assert not [name for name in (*observed.statistics, *observed.arrays) if "employment" in name or "family" in name]


def test_many_levels_of_education_are_grouped_evenly_and_the_note_says_how(people):
    years = np.random.default_rng(0).integers(10, size=people.woman.size)
    rows = cells.place(people._replace(education=years, education_levels=[str(8 + year) for year in range(10)]), "s")
    assert (rows.education == years // 2).all()
    assert "level 1 is 8 to 9; level 2 is 10 to 11" in rows.notes[0]


def test_occupations_fall_into_fifths_by_hourly_pay_and_none_is_left_empty(people):
    rows = cells.place(people, "s")
    working = rows.week > 0
    assert (cells.job_fifths(rows, rows.weight) == rows.occupation)[working].all()
    lumpy = np.where(rows.occupation == 0, 30.0, 1.0)
    assert (cells.job_fifths(rows, lumpy) == rows.occupation)[working].all()


def test_the_bootstrap_draws_couples_whole(people):
    rows = cells.place(people, "s")
    assert (rows.unit[rows.wives] == rows.unit[rows.husbands]).all()
    assert rows.unit.max() + 1 == 30_000
    drawn = cells.tabulate(rows, seed=1).population
    husbands = drawn.people[1, 1:].sum((0, 2, 3)) + drawn.jobless[1, 1:].sum(0)
    np.testing.assert_allclose(husbands, drawn.couples.sum(0))
    assert not np.allclose(drawn.couples, cells.tabulate(rows).population.couples)


def test_a_small_survey_is_warned_about_and_its_small_cells_are_withheld():
    small = simulate(US.values, 600)
    fitted = fit(small, refits=10)
    assert "thin_cells" in [warning.kind for warning in fitted.warnings]
    assert fitted.scenario.standard_errors["psi"] > US.standard_errors["psi"]
    saved = scenario_from_bytes(scenario_to_toml(fitted.scenario).encode(), "saved.toml")
    assert saved == replace(fitted.scenario, sources=saved.sources)
    counts = cells.head_counts(cells.place(small, "s")).people.sum((1, 4))
    assert 0 < (counts < 5).sum() < counts.size
    assert (np.isnan(observed_result(saved).arrays["match_shares"].values) == (counts < 5)).all()
    assert any("fewer than 5 people" in note for note in saved.observed.notes)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda p: only(p, np.arange(p.woman.size) % 200 == 0), "too small"),
        (lambda p: p._replace(occupation=np.minimum(p.occupation, 2)), "at least 5 occupations"),
        (lambda p: p._replace(education=p.education * 0 - 1), "each person's education"),
        (lambda p: p._replace(education=p.education * 0), "the same education"),
    ],
)
def test_a_survey_that_cannot_be_fitted_is_refused_with_the_cause(people, change, message):
    with pytest.raises(engine.InputError, match=message):
        fit(change(people))
