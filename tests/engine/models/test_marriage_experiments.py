"""The experiments of the `marriage` model against solves made by hand."""

import numpy as np
import pytest

import engine
from engine.models.marriage.equilibrium import equilibrium_at
from engine.models.marriage.experiments import GROUPS, OUTCOMES
from engine.scenarios.catalogue import load_model
from engine.scenarios.solving import experiment


def outcomes(preset=None, **changes):
    found = engine.solve("marriage", preset, **changes).statistics
    return np.array([found[name] for name in OUTCOMES])


def run(name, preset=None, **changes):
    return experiment(engine.solve("marriage", preset, **changes), name)


def test_every_parameter_that_moves_the_equilibrium_is_in_one_group():
    grouped = [name for names in GROUPS.values() for name in names]
    assert sorted([*grouped, "full_time"]) == sorted(load_model("marriage").declared)


def test_groups_move_alone_from_the_past():
    found, past = run("since_1990s"), outcomes("1990-96")
    home = outcomes("1990-96", theta=0.78, rho=-0.54, home_tfp=41.38)
    np.testing.assert_allclose(found["by_group"].sel(group="home"), home / past - 1)
    np.testing.assert_allclose(
        found["by_home_parameter"].sel(parameter="rho"), outcomes("1990-96", rho=-0.54) / past - 1
    )
    np.testing.assert_allclose(found["by_group"].sel(group="skills"), outcomes("1990-96", skills="2010-16") / past - 1)
    np.testing.assert_allclose(found["total"].values[:4], outcomes() / past - 1)


def test_other_skills_leave_the_rise_in_sorting_and_their_effect_on_the_gap_unsettled():
    found = run("other_skills")
    assert 0.5 < (found["difference"].sel(statistic="marriage_sorting").values > 0).mean() < 1
    assert 0 < (found["skills_alone"].sel(statistic="wage_gap").values > 0).mean() < 1
    assert (found["skills_alone"].sel(statistic="income_variance").values > 0).all()


def test_a_lone_change_is_the_whole_change():
    found = run("since_1990s", "1990-96", psi=0.9)
    assert found["total"].values[:4].all()
    np.testing.assert_allclose(found["by_group"].sel(group="psi"), found["total"].values[:4])
    assert np.count_nonzero(found["by_group"].values) == len(OUTCOMES)


def test_holding_marriage_sorting_recovers_the_past_noise():
    # Only σ_M differs from the past, so putting sorting back must give the past itself.
    found = run("past_sorting", "1990-96", sigma_marriage=0.4)
    now, then = (engine.solve("marriage", "1990-96", sigma_marriage=s).statistics for s in (0.4, 0.025))
    change, sorting = outcomes("1990-96", sigma_marriage=0.4) / outcomes("1990-96") - 1, now.marriage_sorting
    np.testing.assert_allclose(found["inequality"].sel(market="marriage"), change, atol=1e-8)
    np.testing.assert_allclose(
        found["elasticity"].sel(market="marriage"), change / (sorting / then.marriage_sorting - 1), atol=1e-8
    )


def test_held_jobs_follow_the_past_matching():
    past = equilibrium_at(engine.solve("marriage", "1990-96").parameters)
    held = equilibrium_at(engine.solve("marriage", psi=1.2).parameters, matching_of=past)
    assert held.effective_skill[-1] > past.effective_skill[-1]
    np.testing.assert_allclose(held.job, np.interp(held.effective_skill, past.effective_skill, past.job))


def test_the_past_against_itself_has_no_elasticity():
    found = run("past_sorting", "1990-96")
    np.testing.assert_allclose(found["inequality"], 0, atol=1e-8)
    assert np.isnan(found["elasticity"]).all()


def test_past_marriage_sorting_is_out_of_reach_in_a_traditional_economy():
    found = run("past_sorting", rho=1.5)["elasticity"]
    assert np.isnan(found.sel(market="marriage")).all()
    assert np.isfinite(found.sel(market="jobs")).all()


def test_skill_differences_mirror_when_genders_are_alike():
    found = run("by_skill_difference", theta=0.5, psi=1)
    hours, (wives, husbands) = found["hours_correlation"].values, found["job_sorting"].values
    np.testing.assert_allclose(hours, hours[::-1], atol=1e-8)
    np.testing.assert_allclose(wives, husbands[::-1], atol=1e-8)


def test_a_positive_difference_means_a_more_skilled_wife():
    result = engine.solve("marriage")
    couples = equilibrium_at(result.parameters).choices.couples
    joint = sum(couples[husband + 3, husband] for husband in range(3))
    wife, husband = np.indices(joint.shape).reshape(2, -1)
    covariance = np.cov(wife, husband, aweights=joint.ravel())
    found = experiment(result, "by_skill_difference")["hours_correlation"].sel(difference=3).values
    assert found == pytest.approx(covariance[0, 1] / np.sqrt(covariance[0, 0] * covariance[1, 1]))
