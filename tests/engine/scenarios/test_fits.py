"""A fit gives no figure for a group that its survey lacks, and marks the policies that it does not support."""

from dataclasses import replace

import numpy as np
import pytest

import engine
from engine.models.economy.outputs import FIGURES, PROFILES
from engine.result import Frozen
from engine.scenarios.files import scenario_from_bytes, scenario_to_toml, shipped_preset
from engine.scenarios.fits import fitted_to, starting_point, unsupported
from engine.scenarios.groups import groups_of, lacking_groups
from engine.scenarios.policies import shipped_policies
from tests.fits import economy_fit, household_fit

POLICIES = shipped_policies("economy")
# A share of the gender needs the jobless only for its total, and is the page's main picture.
ALWAYS_DRAWN = {"match_shares", "match_share_difference"}


def saved(scenario):
    return scenario_from_bytes(scenario_to_toml(scenario).encode(), "fit.toml")


def marked(scenario):
    return {key for key, policy in shipped_policies(scenario.model).items() if unsupported(scenario, policy)}


@pytest.mark.parametrize("lacking", ["", "couples", "children", "singles", "jobless"])
def test_a_fit_has_the_figures_that_its_survey_has_and_no_others(lacking):
    fit = saved(economy_fit(lacking))
    assert [group.key for group in lacking_groups(fit)] == [lacking] * bool(lacking)
    result, survey = engine.solve("economy", fit, psi=0.9), fit.observed
    given = {name for name, value in result.statistics.items() if value is not None}
    assert given - {"output"} == survey.statistics.keys() - {"single_share" * (lacking == "singles")}
    drawn = {name for name in PROFILES if np.isfinite(result.arrays[name].values).any()}
    assert drawn == survey.arrays.keys() | ALWAYS_DRAWN
    if "pay_by_family" in drawn:
        known = np.isfinite(np.array(survey.arrays.pay_by_family, dtype=float))
        np.testing.assert_array_equal(np.isfinite(result.arrays["pay_by_family"].values), known)
    assert any("no figure is given" in note for note in result.notes) == bool(lacking)


def test_the_groups_name_only_what_the_model_has():
    model = engine.solve("economy")
    for group in groups_of("economy"):
        assert {group.witness, *group.statistics} <= FIGURES.keys()
        assert set(group.arrays) <= model.arrays.keys()
        assert {group.pins, *group.parameters} <= model.parameters.keys()


@pytest.mark.parametrize(
    ("lacking", "withheld"), [("couples", {"childcare", "shared-care"}), ("children", {"childcare"})]
)
def test_a_policy_that_acts_through_a_lacking_group_has_no_effect_to_give(lacking, withheld):
    compared = engine.compare("economy", economy_fit(lacking))
    for key, entry in compared.policies.items():
        assert (entry.change.earnings_ratio is None) == (key in withheld)
        assert entry.statistics.employment_mothers is None
        assert key not in withheld or "unsupported by these data" in entry.unsupported
    assert compared.policies["equal-pay"].unsupported is None
    assert "no figure is given" in compared.caveats[0]
    assert set(compared.caveats) <= set(compared.notes)


def test_moving_a_slider_that_acts_through_a_lacking_group_is_marked():
    fit = economy_fit("children")
    assert engine.solve("economy", fit, child_time=0).notes[0].startswith("Moving “Time that a young child needs”")
    assert not any("Moving" in note for note in engine.solve("economy", fit, theta=0.6).notes)


def test_sweeps_and_explanations_leave_out_the_same_groups():
    fit = economy_fit("couples")
    assert engine.explain("economy", fit, psi=1).contributions["employment_mothers"] == {"psi": None}
    swept = engine.sweep("economy", {"psi": [0.9, 1]}, preset=fit).statistics
    assert np.isnan(swept["employment_mothers"].values).all()
    assert np.isfinite(swept["earnings_ratio"].values).all()


def test_a_policy_whose_parameter_was_held_keeps_its_figure_and_is_marked():
    fit = economy_fit()
    held = replace(fit, observed=replace(fit.observed, held=("child_time",)))
    entry = engine.compare("economy", held, policies="childcare").policies["childcare"]
    assert entry.change.earnings_ratio > 0
    assert "“Time that a young child needs”, whose value was not fitted" in entry.unsupported
    assert marked(saved(household_fit())) == {"shared-care", "flexible-jobs"}


def test_a_policy_whose_parameter_is_at_a_bound_is_marked_unless_the_user_put_it_there():
    us = shipped_preset("economy")
    assert "ran to the limit" in unsupported(shipped_preset("economy", "utah"), POLICIES["shared-care"])
    assert not marked(us) | marked(us.changed({"theta": 0.995})) | marked(shipped_preset("household"))


def test_shared_care_is_marked_where_the_cost_of_hours_is_implausible():
    us = shipped_preset("economy")
    like_chile = replace(us, values=Frozen(us.values | {"psi_f": 0.24, "child_time": 0.0}))
    assert marked(like_chile) == {"childcare", "shared-care"}


def test_a_fit_is_its_own_starting_point_and_an_edited_preset_is_not():
    utah = shipped_preset("economy", "utah")
    assert starting_point(saved(utah.changed({"psi": 1}))) == utah
    assert starting_point(saved(household_fit().changed({"gamma": 0.5}))) == shipped_preset("household")
    for fit in (saved(economy_fit()), saved(household_fit())):
        assert fit.name == f"Fitted to {fitted_to(fit)}"
        assert starting_point(fit.with_policies([shipped_policies(fit.model)["equal-pay"].at(1)])) == fit


@pytest.mark.parametrize(
    "opening", ["Estimated on the people of a.csv.", "psi, psi_f fitted to earnings_ratio, hours_ratio of a.csv."]
)
def test_a_fit_saved_before_version_4_has_its_warnings_read_from_its_description(opening):
    old = 'version = 1\nmodel = "household"\ndescription = "{}"'.format
    warning = "The fit is poor: a is 1.5 against 2. Check the data."
    assert scenario_from_bytes(old(f"{opening} {warning}").encode(), "a.toml").caveats == (warning,)
    assert scenario_from_bytes(old(opening).encode(), "a.toml").caveats == ()
