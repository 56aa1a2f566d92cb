"""The fertility model against published and independently computed figures.

Lists of five are fertility, men's and women's market hours, and men's and women's home hours.
"""

import tomllib

import numpy as np
import pytest

import engine
from engine.errors import InputError, SolverError
from engine.model import PRESETS
from engine.models.fertility import inputs
from engine.scenarios.files import shipped_preset

ROUNDING = 0.0005  # the independent figures have three decimals
INITIAL, FINAL = {"state": "1965"}, {"state": "long run"}
FROZEN = {"preset": "bargaining", "bargaining": False, "theta": 0.612}


def solve(preset="benchmark", phi_b=None, **changes):
    """Takes φb as the paper states it."""
    if phi_b is not None:
        per_unit = inputs.phi_b_in_use(shipped_preset("fertility", preset).values_with(changes | {"child_taste": 0.1}))
        changes["child_taste"] = 0.1 * phi_b / per_unit
    return engine.solve("fertility", preset, **changes)


def five(result, **when):
    prefix = "steady_" if "state" in when else ""
    children, market, home = (
        result.arrays[prefix + name].sel(**when).values for name in ("fertility", "market_hours", "home_hours")
    )
    return np.array([children, *market[::-1], *home[::-1]])


def percent_change(result, **since):
    return 100 * (five(result, year=2005) / five(result, **(since or {"year": 1965})) - 1)


def with_sigma_b(sigma_b):
    return {"sigma_b": sigma_b, "phi_b": 0.0515 * 2.9726 ** (sigma_b - 0.395)}


def assert_within(ours, theirs, tolerances):
    assert (np.abs(ours - np.array(theirs)) <= tolerances).all(), (ours, theirs)


@pytest.mark.parametrize(
    ("settings", "when", "expected"),
    [
        ({}, INITIAL, [2.781, 0.386, 0.112, 0.095, 0.387]),
        ({}, {"year": 1965}, [2.978, 0.383, 0.106, 0.094, 0.391]),
        ({}, {"year": 2005}, [2.063, 0.347, 0.192, 0.149, 0.310]),
        ({}, FINAL, [2.030, 0.288, 0.288, 0.228, 0.228]),
        ({"preset": "no-market-inputs"}, {"year": 2005}, [2.202, 0.349, 0.178, 0.122, 0.300]),
        ({"preset": "no-market-inputs"}, FINAL, [2.016, 0.281, 0.281, 0.205, 0.205]),
        ({"preset": "bargaining"}, FINAL, [2.026, 0.297, 0.297, 0.225, 0.225]),
        (FROZEN, FINAL, [2.093, 0.240, 0.360, 0.235, 0.216]),
        (with_sigma_b(0.25), FINAL, [1.766, 0.292, 0.292, 0.230, 0.230]),
        (with_sigma_b(0.3), FINAL, [1.872, 0.290, 0.290, 0.229, 0.229]),
        (with_sigma_b(0.6), FINAL, [2.252, 0.285, 0.285, 0.228, 0.228]),
    ],
)
def test_levels_match_an_independent_solution(settings, when, expected):
    assert_within(five(solve(**settings), **when), expected, ROUNDING)


@pytest.mark.parametrize(
    ("when", "expected"),
    [(INITIAL, [3.582, 0.393, 0.084, 0.087, 0.421]), ({"year": 2005}, [2.042, 0.345, 0.202, 0.144, 0.308])],
)
def test_bargaining_matches_an_independent_solution_rounded_twice(when, expected):
    # Men's market hours, 0.39246 and 0.34450, give these figures only if rounded to four decimals first.
    assert_within(five(solve("bargaining"), **when).round(4), expected, ROUNDING + 1e-12)


@pytest.mark.parametrize(
    ("preset", "since", "expected"),
    [
        ("benchmark", {}, [-30.7, -9.2, 80.5, 58.3, -20.7]),
        ("benchmark", INITIAL, [-25.8, -10.0, 71.8, 56.9, -19.9]),
        ("no-market-inputs", {}, [-23.7, -8.8, 67.8, 72.5, -17.3]),
        ("bargaining", {}, [-35.2, -11.8, 139.9, 66.7, -26.3]),
    ],
)
def test_changes_match_an_independent_solution(preset, since, expected):
    assert_within(percent_change(solve(preset), **since), expected, 0.05)


def test_paths_and_weights_match_an_independent_solution():
    benchmark = [2.98, 2.49, 2.18, 2.08, 2.06, 2.02, 1.98, 1.98, 2.00, 2.02, 2.03]
    assert_within(solve().arrays["fertility"].values[:11], benchmark, 0.005)
    wives_only = solve("no-male-home-work")
    falling = [2.99, 2.53, 2.35, 2.26, 2.21, 2.14, 2.07, 2.01, 1.97]
    assert_within(wives_only.arrays["fertility"].values[:9], falling, 0.005)
    assert wives_only.statistics.fertility_long_run == pytest.approx(1.977, abs=ROUNDING)
    assert solve(chi_2005=0.602, chi_long_run=0.602).statistics.fertility_1965 == pytest.approx(3.12, abs=0.005)
    assert solve("bargaining").arrays["steady_husband_weight"].values == pytest.approx([0.624, 0.5], abs=ROUNDING)


@pytest.mark.parametrize(
    ("gamma", "tastes", "hours"),
    [
        (0.2, (0.3253, 3.5593, 1.4053, 2.6608, 1.8286, 0.0483), [0.3886, 0.112, 0.095, 0.3896]),
        (0.0, (0.6677, 3.3945, 1.4143, 2.6460, 1.7978, 0.0480), [0.3886, 0.112]),  # κ fixes total home hours
        (0.08, (1.0872, 6.1825, 1.2564, 1.9807, 1.5229, 0.0667), [0.3886, 0.112, 0.095, 0.3896]),
    ],
)
def test_independently_refitted_tastes_meet_the_papers_targets(gamma, tastes, hours):
    tastes = dict(zip(("sigma_b", "epsilon", "s", "phi_n", "phi_h", "phi_b"), tastes, strict=True))
    # φb is known to four decimals only, so the targets must lie between the two ends of its rounding.
    low, high = (solve(gamma=gamma, **tastes | {"phi_b": tastes["phi_b"] + half}) for half in (-5e-5, 5e-5))
    assert five(low, **INITIAL)[0] < 2.913 < five(high, **INITIAL)[0]
    assert low.statistics.fertility_long_run - ROUNDING < 2 < high.statistics.fertility_long_run + ROUNDING
    assert_within(five(solve(gamma=gamma, **tastes), **INITIAL)[1 : len(hours) + 1], hours, ROUNDING)


@pytest.mark.parametrize(
    ("settings", "when", "paper", "children", "hours"),
    [
        ({}, FINAL, [2.031, 0.288, 0.288, 0.228, 0.228], 0.02, 0.002),
        ({"preset": "no-market-inputs"}, FINAL, [2.027, 0.281, 0.281, 0.205, 0.205], 0.02, 0.002),
        ({"preset": "bargaining"}, FINAL, [2.0205, 0.2972, 0.2972, 0.2254, 0.2254], 0.02, 0.002),
        (FROZEN, FINAL, [2.0884, 0.2407, 0.36, 0.2351, 0.2158], 0.02, 0.002),
        (with_sigma_b(0.25), FINAL, [1.8, 0.292, 0.292, 0.229, 0.229], 0.04, 0.002),
        (with_sigma_b(0.3), FINAL, [1.902, 0.29, 0.29, 0.229, 0.229], 0.04, 0.002),
        (with_sigma_b(0.6), FINAL, [2.227, 0.285, 0.285, 0.228, 0.228], 0.04, 0.002),
        ({}, {"year": 2005}, [2.04, 0.349, 0.194, 0.148, 0.309], 0.04, 0.006),
        ({"preset": "no-market-inputs"}, {"year": 2005}, [2.213, 0.353, 0.181, 0.122, 0.301], 0.04, 0.006),
        ({"preset": "bargaining"}, {"year": 2005}, [2.023, 0.346, 0.206, 0.146, 0.306], 0.04, 0.006),
        ({}, INITIAL, [2.9726, 0.389, 0.1111, 0.095, 0.3909], 0.2, 0.005),
        ({"preset": "no-market-inputs"}, INITIAL, [2.9134, 0.389, 0.1104, 0.0711, 0.363], 0.2, 0.005),
    ],
)
def test_levels_match_the_paper(settings, when, paper, children, hours):
    assert_within(five(solve(**settings), **when), paper, [children, *[hours] * 4])


@pytest.mark.parametrize(
    ("preset", "paper"),
    [("benchmark", [-28.4, -10.7, 70.3, 55.7, -20.6]), ("no-market-inputs", [-20.9, -10.6, 56.4, 70.8, -16.8])],
)
def test_changes_match_the_papers_table_7(preset, paper):
    assert_within(percent_change(solve(preset)), paper, [3, 3, 12, 3, 3])


@pytest.mark.parametrize(
    ("preset", "phi_b", "kappa"),
    [
        ("benchmark", 0.0515, (0.1813, 0.0279, 0.8845)),
        ("no-male-home-work", 0.0872, (0.1813, 0.0279, 0.8845)),
        ("no-market-inputs", 0.0524, (0.3762, 0.0515, 0.9254)),
        ("bargaining", 0.0764, (0.1923, 0.0299, 0.8793)),
    ],
)
def test_presets_convert_to_the_printed_values(preset, phi_b, kappa):
    economy = inputs.build_inputs(shipped_preset("fertility", preset).values)
    assert (economy.phi_b, *economy.kappa) == pytest.approx((phi_b, *kappa), rel=1e-6)


@pytest.mark.parametrize(("gamma", "phi_b"), [(0, 0.0362), (0.1, 0.0429), (0.2, 0.0523), (0.3, 0.0659)])
def test_the_rescaling_for_gamma_rests_on_values_that_fit_1965(gamma, phi_b):
    low, high = (five(solve(gamma=gamma, phi_b=phi_b + half), **INITIAL)[0] for half in (-5e-5, 5e-5))
    assert low < 2.913 < high
    assert inputs.phi_b_in_use(solve(gamma=gamma, child_taste=0.0523).parameters) == pytest.approx(phi_b)


def test_the_switch_for_market_inputs_is_gamma_at_zero():
    switched = solve(no_market_inputs=True)
    assert switched.statistics == solve(gamma=0).statistics
    assert not switched.arrays["market_inputs"].values.any()


def test_the_wage_ratio_follows_its_sliders():
    ratio = solve().arrays["wage_ratio"]
    assert ratio.values[:6] == pytest.approx([0.602, 0.63, 0.68, 0.73, 0.765, 0.765 * 1.0617])
    assert ratio.sel(year=2045).values < 1 == ratio.sel(year=2055).values
    reversal = solve(chi_2005=0.9, chi_long_run=0.8, chi_growth=0.1).arrays["wage_ratio"].values
    assert reversal[4:8] == pytest.approx([0.9, 0.9 / 1.1, 0.8, 0.8])


def test_statistics_agree_with_the_arrays():
    result = solve()
    _, his, hers, his_home, her_home = five(result, year=2005)
    assert result.statistics.hours_ratio == pytest.approx(hers / his)
    assert result.statistics.men_home_share == pytest.approx(his_home / (his_home + her_home))
    flat = solve(wage_20s=1.3, wage_30s=1.3, wage_40s=1.3, wage_50s=1.3).statistics
    assert flat.earnings_ratio == pytest.approx(0.765 * flat.hours_ratio)


def test_a_corner_is_noted_and_counted():
    assert (solve().notes, solve().statistics.corner_cohorts) == ((), 0)
    result = solve("no-male-home-work")
    assert result.notes[0].startswith("At the corner: wives in their 20s do no paid work in 1965.")
    assert result.statistics.corner_cohorts == 1
    assert result.arrays["market_hours_by_age"].sel(gender="women", year=1965, age="20s").values == 0
    assert "1965–1975 and the 1965 steady state" in solve("bargaining").notes[0]
    for_ever = solve(chi_1965=0.55, chi_2005=0.55, chi_long_run=0.55).notes[0]
    assert "1965 onward, the 1965 steady state and the long run" in for_ever


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"s": 1.25}, r"\(s − 1\) × epsilon must be above 1"),
        ({"sigma_b": 0.2, "kappa_2": 0.7}, r"sigma_b \+ kappa_2 must be above 1"),
        ({"bargaining": True, "sigma_b": 1}, "sigma_b must be below 1 when spouses bargain"),
    ],
)
def test_values_that_do_not_go_together_are_refused(changes, cause):
    with pytest.raises(InputError, match=cause):
        solve(**changes)


def test_a_life_with_no_time_to_spare_is_refused():
    with pytest.raises(SolverError, match="of the time available"):
        solve(child_taste=0.1)


def test_the_lessons_answers_are_the_models():
    lesson = tomllib.loads((PRESETS / "lessons" / "why-fertility-levelled-off.toml").read_text("utf-8"))
    for step in lesson["steps"]:
        preset = step.get("preset", lesson["preset"])  # every later step starts afresh
        before, after = (solve(preset, **changes).statistics[step["statistic"]] for changes in ({}, step["set"]))
        assert {"rises": 1, "falls": -1}[step["answer"]] * (after - before) > 0.01, step["title"]


def test_equal_wages_by_age_make_the_ratio_of_pay_that_of_wages_times_hours():
    result = solve(wage_20s=1.3, wage_30s=1.3, wage_40s=1.3, wage_50s=1.3)
    found = result.statistics
    assert found.pay_women / found.pay_men == pytest.approx(result.parameters.chi_2005 * found.hours_ratio)
    assert found.pay_women / found.pay_men == pytest.approx(found.earnings_ratio)
