"""Results as researchers take them: in pandas, in xarray and in a notebook."""

import sys

import numpy as np
import pytest

import engine
from engine.result import dataset


def test_statistics_and_arrays_become_labelled_series():
    result = engine.solve("hours", n_skills=3, n_jobs=4)
    assert result.to_pandas().to_dict() == result.statistics
    matches, coords = result.to_pandas("matches"), result.arrays["matches"].coords
    assert list(matches.index.names) == ["gender", "skill", "job"]
    assert matches["men", coords["skill"][1], coords["job"][3]] == result.arrays["matches"].values[1, 1, 3]
    assert result.to_pandas("gap_by_skill").index.tolist() == list(coords["skill"])
    with pytest.raises(engine.InputError, match="Did you mean 'matches'"):
        result.to_pandas("match")


@pytest.mark.parametrize("model", engine.model_names())
def test_every_model_becomes_a_dataset_with_nothing_padded_or_lost(model):
    result = engine.solve(model)
    data = result.to_xarray()
    assert len(data) == len(result.statistics) + len(result.arrays)
    for name, array in result.arrays.items():
        np.testing.assert_array_equal(data[f"{name}_array" if name in result.statistics else name], array.values)
    assert data.attrs == {"model": model, **result.parameters}


def test_axes_of_one_name_and_different_labels_stay_apart():
    data = dataset({"a": engine.Labelled([1, 2], age=(20, 30)), "b": engine.Labelled([3], age=(40,))}, {})
    assert (data.a.dims, data.b.dims, data.b.values.tolist()) == (("age",), ("b_age",), [3])


def test_changing_a_copy_leaves_the_cached_result_alone():
    before = engine.solve("hours").arrays["matches"].values.sum()
    series, data = engine.solve("hours").to_pandas("matches"), engine.solve("hours").to_xarray()
    series.iloc[0] = data.matches[0, 0, 0] = 9
    assert engine.solve("hours").arrays["matches"].values.sum() == before


def test_a_sweep_has_a_row_for_each_point_with_its_failure():
    grid = engine.sweep("workforce", {"young_share": [0.3, 0.6], "senior_share": [0.2, 0.45]})
    frame = grid.to_pandas()
    expected = engine.solve("workforce", young_share=0.6, senior_share=0.2).statistics.premium_young
    assert frame.loc[(0.6, 0.2), "premium_young"] == expected
    assert grid.to_xarray().premium_young.sel(young_share=0.6, senior_share=0.2) == expected
    assert frame.index[frame.error != ""].tolist() == list(grid.failures) == [(0.6, 0.45)]
    assert "of which 1 failed" in grid._repr_html_()


def test_a_notebook_shows_labels_and_units():
    assert "Earnings ratio (women over men)" in (html := engine.solve("household")._repr_html_())
    assert ">0.698<" in html


def test_without_xarray_the_error_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "xarray", None)
    with pytest.raises(ImportError, match='the extra "xarray"'):
        engine.solve("hours").to_xarray()


def test_explain_splits_a_change_among_its_parameters():
    row = engine.explain("hours", "1980", gamma=0.9, psi_f=1.52).to_pandas().loc["earnings_ratio"]
    assert row.baseline == engine.solve("hours", "1980").statistics.earnings_ratio
    assert row.scenario == engine.solve("hours", "1980", gamma=0.9, psi_f=1.52).statistics.earnings_ratio
    assert row.gamma < 0 < row.psi_f
    assert row.baseline + row.gamma + row.psi_f == pytest.approx(row.scenario)
    with pytest.raises(engine.InputError, match="no change to explain"):
        engine.explain("hours")
