import itertools

import numpy as np
import pytest
from hypothesis import given, settings

import engine
from engine.scenarios.catalogue import load_model
from tests.direct_household import solve_directly
from tests.strategies import slider_box

HEADLINE = ("rho", "theta", "psi", "gamma", "psi_f", "sigma")


def test_check_values():
    expected = {
        "earnings_ratio": 0.698394, "output": 0.356693, "hours_ratio": 1.557996, "top_job_share": 0.465521,
        "marriage_sorting": 0.354639, "hours_correlation": 0.087965, "single_share": 0.224850,
    }  # fmt: skip
    statistics = engine.solve("household").statistics
    assert {name: statistics[name] for name in expected} == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize(
    ("name", "value", "ratio", "sorting"),
    [
        ("rho", -3, 0.7380, 0.5741), ("rho", 0, 0.6871, 0.2416), ("rho", 2, 0.6651, -0.2122),
        ("theta", 0.5, 0.7896, 0.4357), ("psi", 1, 0.7687, 0.4226), ("gamma", 0.1, 0.8006, 0.1783),
        ("psi_f", 1, 0.7844, 0.4711), ("sigma", 0.1, 0.5860, 0.4620),
    ],
)  # fmt: skip
def test_check_values_after_one_change(name, value, ratio, sorting):
    statistics = engine.solve("household", **{name: value}).statistics
    assert (round(statistics.earnings_ratio, 4), round(statistics.marriage_sorting, 4)) == (ratio, sorting)


@pytest.mark.parametrize("changes", [{}, {"gamma": 0.1, "psi_f": 2.51, "beta": 0.2}, {"sigma": 0.1, "n_jobs": 7}])
def test_without_home_production_or_discrimination_it_is_the_hours_model(changes):
    nested, plain = engine.solve("household", home_tfp=0, psi=1, **changes), engine.solve("hours", **changes)
    for name in ("matches", "earnings", "hours_choice"):
        np.testing.assert_allclose(nested.arrays[name], plain.arrays[name], rtol=0, atol=1e-10)


def test_no_gender_differences_give_no_gap_of_any_kind():
    result = engine.solve("household", "equal")
    assert [result.statistics[name] for name in ("earnings_ratio", "hours_ratio", "top_job_share")] == pytest.approx(
        [1, 1, 0.5], abs=1e-10
    )
    for name, array in result.arrays.items():
        if array.dims[0] == "gender":
            expected = array.values[::-1]
        elif array.dims[0].startswith("wife"):
            expected = array.values.T
        else:
            expected = 0.5 if name == "women_share_by_job" else 0
        np.testing.assert_allclose(array, expected, atol=1e-10)


@pytest.mark.parametrize("model", ["household", "hours"])
def test_the_charted_arrays_follow_from_the_matches(model):
    result = engine.solve(model, n_skills=4, n_jobs=7, gamma=1.2)
    arrays = {name: array.values for name, array in result.arrays.items()}
    matches, hours = arrays["matches"], np.array(result.arrays["workers"].coords["hours"])
    mass = matches[..., None] * arrays["hours_choice"]
    by_skill = np.average(arrays["earnings"], 2, matches)
    expected = {
        "match_shares": 2 * matches,
        "match_share_difference": 2 * (matches[0] - matches[1]),
        "earnings_difference": arrays["earnings"][0] - arrays["earnings"][1],
        "long_hours": arrays["hours_choice"][..., hours >= 0.75].sum(-1),
        "long_hours_difference": arrays["long_hours"][0] - arrays["long_hours"][1],
        "hours_distribution": mass.sum((1, 2)) / mass.sum((1, 2, 3))[:, None],
        "earnings_by_skill": by_skill,
        "gap_by_skill": 1 - by_skill[0] / by_skill[1],
        "women_share_by_job": matches[0].sum(0) / matches.sum((0, 1)),
        "hours_by_job": mass.sum(1) @ hours / matches.sum(1),
    }
    for name, values in expected.items():
        np.testing.assert_allclose(arrays[name], values, atol=1e-12, err_msg=name)
    s = result.statistics
    assert [s.pay_women, s.pay_men] == pytest.approx(np.average(arrays["earnings"], (1, 2), matches))
    assert [s.hours_women, s.hours_men] == pytest.approx(arrays["hours_distribution"] @ hours)


def test_sorting_changes_sign_at_perfect_substitutes():
    below, at, above = (engine.solve(rho=rho).statistics.marriage_sorting for rho in (0.99, 1, 1.01))
    assert at == pytest.approx(0, abs=1e-10)
    assert below > 1e-4
    assert above < -1e-4


def test_cobb_douglas_is_the_limit_from_both_sides():
    limit = engine.solve(rho=0).statistics
    for rho in (-1e-9, 1e-9, 1e-300):
        assert engine.solve(rho=rho).statistics == pytest.approx(limit, abs=1e-8)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"rho": 0},
        {"rho": 2, "theta": 0.3},
        {"sigma": 0.1, "gamma": 1.4},
        {"n_skills": 4, "n_jobs": 7, "n_hours": 3},
    ],
)
def test_agrees_with_the_direct_method(changes):
    result = engine.solve(**changes)
    statistics, arrays = solve_directly(result.parameters)
    assert {name: result.statistics[name] for name in statistics} == pytest.approx(statistics, abs=1e-8)
    for name, expected in arrays.items():
        np.testing.assert_allclose(result.arrays[name], expected, atol=1e-8)


def assert_clears(result):
    p, arrays = result.parameters, {name: array.values for name, array in result.arrays.items()}
    coords = result.arrays["hours_choice"].coords
    x, y, h = np.meshgrid(coords["skill"], coords["job"], coords["hours"], indexing="ij")
    output = np.stack([p.alpha * s * x * h + p.beta * s * x * y + p.gamma * y * h for s in (p.psi, 1)])
    appeal = np.exp(((arrays["hours_choice"] * output).sum(-1) - arrays["earnings"]) / p.sigma)
    married = np.stack([arrays["couples"].sum(1), arrays["couples"].sum(0)])
    assert result.diagnostics.converged
    np.testing.assert_allclose(arrays["matches"], p.job_mass / p.n_jobs * appeal / (1 + appeal.sum((0, 1))), rtol=1e-7)
    np.testing.assert_allclose(married + arrays["singles"], 0.5 / p.n_skills, rtol=1e-9)
    np.testing.assert_allclose(arrays["hours_choice"].sum(-1), 1, atol=1e-10)
    assert arrays["joint_hours"].sum() == pytest.approx(arrays["couples"].sum(), rel=1e-10)
    assert (arrays["matches"].sum(-1) <= 0.5 / p.n_skills * (1 + 1e-9)).all()


def test_every_corner_of_the_headline_sliders_clears():
    model = load_model("household")
    assert model.headline == HEADLINE
    for corner in itertools.product(*(model.declared[name].softbounds for name in HEADLINE)):
        assert_clears(engine.solve(**dict(zip(HEADLINE, corner, strict=True))))


@settings(max_examples=400)
@given(slider_box("household"))
def test_the_whole_slider_box_clears(values):
    assert_clears(engine.solve(**values))


def test_a_corner_at_which_acceleration_alone_cycles():
    home = {"rho": 2, "theta": 0.95, "home_tfp": 67 / 60, "time_endowment": 2}
    marriage = {"sigma_marriage": 0.0001, "sigma_single": 61 / 48, "marriage_taste": 3}
    work = {"psi": 0.3, "gamma": 0, "psi_f": 3.5, "sigma": 0.05, "alpha": 0.5, "beta": 0, "nu": 2, "sigma_hours": 1}
    grids = {"job_mass": 0.8, "n_skills": 20, "n_jobs": 3, "n_hours": 3, "skill_max": 0.3, "job_max": 0.3}
    assert_clears(engine.solve(**home, **marriage, **work, **grids, hours_min=0.5))
