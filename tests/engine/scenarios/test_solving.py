import json
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

import engine
from engine.result import Diagnostics
from engine.scenarios.cache import CACHE, ResultCache
from engine.scenarios.catalogue import load_model
from engine.scenarios.solving import solve_uncached


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"model": "houshold"}, "Unknown model 'houshold'. Did you mean 'household'?"),
        ({"preset": "defualt"}, "Did you mean 'default'?"),
        ({"gama": 1}, "Unknown household parameter 'gama'. Did you mean 'gamma'?"),
        ({"zzz": 1}, "Choose from: rho, theta"),
        ({"theta": 1.5}, "theta must be between 0.01 and 0.99, not 1.5."),
        ({"rho": float("nan")}, "rho must be a number, not nan."),
        ({"rho": float("inf")}, "rho must be between"),
        ({"rho": 10**5000}, "rho must be between"),
        ({"rho": "low"}, "rho must be a number, not 'low'."),
        ({"rho": None}, "rho must be a number"),
        ({"rho": True}, "rho must be a number"),
        ({"rho": [1]}, "rho must be a number"),
        ({"n_skills": 10**6}, "n_skills must be between 2 and 40"),
        ({"n_skills": 3.5}, "n_skills must be a whole number"),
        ({"preset": "absent.toml"}, "Cannot read 'absent.toml'"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_is_refused_with_its_cause(arguments, message):
    with pytest.raises(engine.InputError) as refusal:
        engine.solve(**arguments)
    assert message in str(refusal.value)


def test_equal_settings_share_one_result_however_they_are_spelled():
    assert engine.solve(rho=-2) is engine.solve("household", "default", rho=np.float32(-2)) is engine.solve(rho="-2")
    assert engine.solve("hours", 1980) is engine.solve("hours", "1980")


@pytest.mark.parametrize("copy", [lambda result: result, lambda result: pickle.loads(pickle.dumps(result))])
def test_a_result_cannot_be_changed(copy):
    result = copy(engine.solve())
    with pytest.raises(ValueError, match="read-only"):
        result.arrays["matches"].values[0] = 0
    for mapping in (result.statistics, result.parameters, result.arrays):
        with pytest.raises(TypeError, match="read-only"):
            mapping["output"] = 0
    assert json.loads(json.dumps(result.statistics)) == result.statistics


def test_arrays_are_labelled():
    matches = engine.solve().arrays["matches"]
    assert matches.dims == ("gender", "skill", "job")
    np.testing.assert_array_equal(matches.sel(gender="men", skill=0), matches.values[1, 0])
    with pytest.raises(engine.InputError, match="Did you mean 'women'"):
        matches.sel(gender="woman")


def test_results_do_not_depend_on_order_or_on_threads():
    values = np.linspace(-4, 2, 40)
    CACHE.clear()
    in_order = [engine.solve(rho=rho).statistics for rho in values]
    CACHE.clear()
    with ThreadPoolExecutor(8) as pool:
        backwards = list(pool.map(lambda rho: engine.solve(rho=rho).statistics, values[::-1]))
    assert backwards[::-1] == in_order


def test_the_cache_drops_the_least_recently_used_to_stay_within_its_bytes():
    cache, computed = ResultCache(100), []
    for key, size in [("a", 40), ("b", 40), ("a", 40), ("c", 40), ("a", 40), ("b", 40), ("huge", 101), ("huge", 101)]:
        cache.get(key, lambda key=key: computed.append(key), lambda _, size=size: size)
        assert cache.used_bytes <= 100
    assert computed == ["a", "b", "c", "b", "huge", "huge"]


def test_non_convergence_raises():
    model = load_model("hours")
    stuck = replace(model, solve=lambda p: model.solve(p)._replace(diagnostics=Diagnostics(False, 0.1, 400)))
    with pytest.raises(engine.SolverError, match="no equilibrium"):
        solve_uncached(stuck, engine.solve("hours").parameters)


def test_the_engine_loads_no_dashboard_library_and_no_model_but_the_one_asked_for():
    code = "import engine, sys; engine.solve('hours'); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not {"dashboard", "panel", "holoviews", "bokeh"} & set(loaded)
    assert {name.split(".")[2] for name in loaded if name.startswith("engine.models.")} == {"hours", "shared"}


def test_a_sweep_is_a_labelled_grid_of_solves():
    swept = engine.sweep("hours", {"gamma": [0.1, 0.9], "psi_f": np.linspace(1, 2, 3)}, "1980", beta=0.3)
    expected = engine.solve("hours", "1980", beta=0.3, gamma=0.9, psi_f=1.5).statistics["output"]
    assert swept.statistics["output"].sel(gamma=0.9, psi_f=1.5).values == expected
    assert not swept.failures


@pytest.mark.parametrize(
    ("vary", "message"),
    [
        ({}, "one or two"),
        ({"gamma": []}, "at least one value"),
        ({"gamma": 1}, "must be a list"),
        ({"gamma": [9]}, "between 0 and 4"),
        ({"gamma": [0.1] * 400, "beta": [0.1] * 400}, "limit of 100,000"),
        ({"gamma": iter(int, 1)}, "limit of 100,000"),
    ],
)
def test_a_bad_sweep_is_refused(vary, message):
    with pytest.raises(engine.InputError, match=message):
        engine.sweep("hours", vary)
