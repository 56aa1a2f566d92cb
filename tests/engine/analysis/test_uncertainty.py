"""Draws from standard errors, and Sobol indices."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import engine
from engine import InputError, SolverError
from engine.analysis import sensitivity, sweep, uncertainty
from engine.parallel.executor import LocalExecutor
from engine.scenarios.catalogue import load_model, model_names
from engine.scenarios.files import scenario_from_bytes, scenario_to_toml, shipped_preset
from engine.scenarios.scenario import Source

HOUSEHOLD, HOURS = shipped_preset("household"), shipped_preset("hours")


def drawn(scenario, *names, count=4000):
    return np.array([[changes[name] for name in names] for changes in uncertainty.draws(scenario, count)]).T


def test_draws_have_the_stated_means_errors_and_correlations():
    values = drawn(replace(HOUSEHOLD, correlations={"psi": {"rho": -0.7}}), "rho", "theta", "psi")
    assert values.mean(1) == pytest.approx([-0.54, 0.78, 0.84], abs=1e-3)
    assert values.std(1) == pytest.approx([0.22, 0.02, 0.03], rel=0.03)
    assert np.corrcoef(values)[2, :2] == pytest.approx([-0.7, 0], abs=0.05)  # 3/√4000


def test_draws_are_seeded():
    assert uncertainty.draws(HOUSEHOLD) == uncertainty.draws(HOUSEHOLD) != uncertainty.draws(HOUSEHOLD, seed=1)


@pytest.mark.parametrize("error", [0.5, 1e300])
def test_draws_are_cut_off_at_the_hard_bounds(error):
    (theta,) = drawn(replace(HOUSEHOLD, standard_errors={"theta": error}), "theta")
    assert 0.01 < theta.min() < theta.max() < 0.99
    expected = stats.truncnorm.mean(-0.77 / error, 0.21 / error, 0.78, error) if error < 1 else 0.5
    assert theta.mean() == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize(
    ("correlations", "cause"),
    [
        ({"rho": {"theta": 0.9, "psi": 0.9}, "psi": {"theta": -0.9}}, "cannot all hold"),
        ({"rho": {"psi": 0.1}, "psi": {"rho": 0.2}}, "two different correlations"),
    ],
)
def test_impossible_correlations_are_refused(correlations, cause):
    with pytest.raises(InputError, match=cause):
        uncertainty.draws(replace(HOUSEHOLD, correlations=correlations))


def test_both_sides_share_their_draws_and_a_moved_parameter_stays_put():
    moved = HOUSEHOLD.changed({"theta": 0.5})
    for scenario in (moved, scenario_from_bytes(scenario_to_toml(moved).encode(), "saved.toml")):
        for after, before in uncertainty.paired_draws(scenario, HOUSEHOLD):
            assert after == before
            assert list(after) == ["rho", "psi"]
    assert (drawn(moved, "psi") == drawn(HOUSEHOLD, "psi")).all()


def test_different_estimates_are_drawn_apart():
    refitted = replace(
        HOUSEHOLD.changed({"psi": 0.5, "sigma_marriage": 0.0003}),
        sources={**HOUSEHOLD.sources, "psi": Source("fitted"), "sigma_marriage": Source("fitted")},
        standard_errors={"psi": 0.03, "rho": 0.22, "sigma_marriage": 1e-5},
    )
    pairs = uncertainty.paired_draws(refitted, HOUSEHOLD, 4000)
    assert all(after["rho"] == before["rho"] and "sigma_marriage" in after for after, before in pairs)
    assert np.std([after["psi"] - before["psi"] for after, before in pairs]) == pytest.approx(0.03 * 2**0.5, rel=0.05)


def test_the_interval_of_a_monotone_change_is_the_change_at_the_parameters_quantiles():
    baseline = replace(HOURS, standard_errors={"psi_f": 0.1})
    found = uncertainty.change_intervals(baseline.changed({"gamma": 0.3}), baseline)
    ends = [
        engine.solve("hours", gamma=0.3, psi_f=psi_f).statistics.output
        - engine.solve("hours", psi_f=psi_f).statistics.output
        for psi_f in stats.norm.interval(0.9, 1.52, 0.1)
    ]
    assert found.intervals["output"] == pytest.approx(sorted(ends), rel=1e-4)
    assert set(uncertainty.change_intervals(baseline, baseline, 10).intervals.values()) == {(0, 0)}


def test_without_standard_errors_there_is_no_band():
    found = uncertainty.change_intervals(HOURS.changed({"gamma": 0.3}), HOURS)
    assert (uncertainty.draws(HOURS), found.draws, set(found.intervals.values())) == ([], 0, {None})
    assert found.label.startswith("No band")


@pytest.mark.filterwarnings("error")
def test_a_band_tolerates_a_few_failed_draws_but_not_many():
    curves = np.tile(np.arange(100.0)[:, None], 3)
    curves[45:55, 1] = curves[:11, 2] = np.nan
    low, high = uncertainty.band(curves)
    np.testing.assert_allclose([low, high], [[4.5, 4, np.nan], [94.5, 95, np.nan]])


def test_labels_say_what_varies_and_how():
    rho, theta = "“Spouses as substitutes at home” (ρ)", "“Women's weight in home work” (θ)"
    psi = "“Market value of women's skill” (ψ)"
    expected = f"90% of draws, varying {rho}, {theta} and {psi} by their standard errors, independently."
    assert uncertainty.label(HOUSEHOLD) == expected
    linked = replace(HOUSEHOLD, correlations={"psi": {"rho": 0.5}})
    assert uncertainty.label(linked).endswith(f"{rho} and {psi} are correlated, the rest independent.")
    assert uncertainty.label(linked.changed({"theta": 0.5}), linked).endswith(
        f"varying {rho} and {psi} by their standard errors, with their estimated correlations."
    )
    assert "varying 58 estimates" in uncertainty.label(shipped_preset("economy"))


def with_formula(monkeypatch, formula, **arguments):
    """The ranking of a formula in three parameters, each scaled to run from −π to π across its slider."""
    names, model = ["alpha", "beta", "gamma"], load_model("hours")

    def statistics_at(scenario, changes):
        scaled = (np.interp(changes[name], model.declared[name].softbounds, [-np.pi, np.pi]) for name in names)
        return dict.fromkeys(model.statistics, 1.0) | {"output": formula(*scaled)}

    monkeypatch.setattr(sweep, "statistics_at", statistics_at)
    return sensitivity.sensitivity(HOURS, names, executor=LocalExecutor(1), **arguments)


def test_sobol_indices_of_ishigamis_function(monkeypatch):
    found = with_formula(monkeypatch, lambda a, b, c: np.sin(a) * (1 + 0.1 * c**4) + 7 * np.sin(b) ** 2, draws=2048)
    exact = {"alpha": (0.3139, 0.5576), "beta": (0.4424, 0.4424), "gamma": (0, 0.2437)}
    indices = found.rankings["output"].indices
    assert [index.parameter for index in indices] == list(exact)
    for index, values in zip(indices, exact.values(), strict=True):
        for (low, high), value in zip((index.first_order_interval, index.total_interval), values, strict=True):
            assert low < value < high < low + 0.15
    assert found.rankings["hours_ratio"] == ((), 0, "No ranking: these parameters do not move this statistic.")


@pytest.mark.parametrize(("fails_above", "draws_used"), [(3.1, 256), (0, 0)])
def test_failed_points_are_counted_and_too_many_give_no_ranking(monkeypatch, fails_above, draws_used):
    def formula(a, b, c):
        if c > fails_above:
            raise SolverError("No equilibrium.")
        return 2 * a + b

    found = with_formula(monkeypatch, formula)
    ranking = found.rankings["output"]
    assert f"of which {len(found.failures):,} failed" in found.label
    assert (set(found.failures), ranking.draws) == ({"No equilibrium."}, draws_used)
    assert "of 512 draws met a point with no equilibrium" in ranking.note
    assert [index.total for index in ranking.indices] == pytest.approx([0.8, 0.2, 0] if draws_used else [], abs=0.05)


def test_indices_over_small_standard_errors_are_shares_of_squared_slopes():
    errors = {"psi_f": 0.004, "alpha": 0.002}
    found = sensitivity.sensitivity(replace(HOURS, standard_errors=errors), over="standard_errors", draws=256)
    base = engine.solve("hours").statistics.output
    moves = {
        n: (engine.solve("hours", **{n: HOURS.values[n] + e}).statistics.output - base) ** 2 for n, e in errors.items()
    }
    for index in found.rankings["output"].indices:
        assert index.total_interval.low < moves[index.parameter] / sum(moves.values()) < index.total_interval.high


def test_one_parameter_explains_everything_and_results_repeat():
    found = sensitivity.sensitivity(HOURS, ["n_hours"], draws=64)
    (index,) = found.rankings["output"].indices
    assert index.total_interval.low < 1 < index.total_interval.high
    assert found == sensitivity.sensitivity(HOURS, ["n_hours"], draws=64)


@pytest.mark.parametrize("model", model_names())
def test_every_kind_of_parameter_is_drawn_within_its_bounds(model):
    scenario, shares = shipped_preset(model), np.array([0, 0.5, 1 - 1e-12])
    for name, declaration in load_model(model).declared.items():
        values = sensitivity._values(scenario, name, "sliders", shares)
        assert len({declaration.check(value) for value in values}) > 1


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"over": "standard_errors"}, "No parameter has a standard error"),
        ({"over": "standard_errors", "parameters": ["nu"]}, "nu has no standard error"),
        ({"over": "slider"}, "Did you mean 'sliders'"),
        ({"parameters": ["gama"]}, "Did you mean 'gamma'"),
        ({"draws": 100}, "power of two"),
        ({"draws": 2**20}, "more solves than the limit"),
    ],
)
def test_bad_requests_for_indices(arguments, cause):
    with pytest.raises(InputError, match=cause):
        sensitivity.sensitivity(HOURS, **arguments)
