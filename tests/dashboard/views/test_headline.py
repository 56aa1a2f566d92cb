"""The headline says which world it is of, and names what it is compared with."""

import html
from dataclasses import replace

import pytest

from dashboard.cli import main
from dashboard.export.brief import brief_contents, policy_brief
from dashboard.export.captions import Caption
from dashboard.views.shared import headline
from dashboard.views.spec import load_view
from engine.analysis.statics import slider_names
from engine.result import Frozen
from engine.scenarios.catalogue import model_names, preset_names
from engine.scenarios.files import scenario_to_toml, shipped_preset
from engine.scenarios.policies import shipped_policies
from engine.scenarios.solving import solve_scenario
from tests.fits import economy_fit, household_fit
from tests.two_scenarios import two_scenarios

US, UTAH = shipped_preset("economy"), shipped_preset("economy", "utah")
CAVEAT = "Most cells are <thin>."


def say(scenario, baseline):
    return headline.sentence(scenario, baseline, solve_scenario(scenario), solve_scenario(baseline))


def enacted(scenario, **doses):
    policies = shipped_policies(scenario.model)
    return scenario.with_policies(policies[key.replace("_", "-")].at(dose) for key, dose in doses.items())


@pytest.mark.parametrize("model", model_names())
def test_only_a_surveys_own_economy_is_real_and_any_change_is_supposed(model):
    for preset in (shipped_preset(model, name) for name in preset_names(model)):
        text = say(preset, preset)
        assert text.startswith(
            "In the real " if preset.observed else ("In a model", "In a made-up", "In a supposed", "In a refit")
        )
        assert ("would" in text) == text.startswith("In a supposed")
    baseline = shipped_preset(model)
    name = slider_names(model, headline_only=True)[0]
    scenario = baseline.changed({name: 0.9 * baseline.values[name]})
    text = say(scenario, baseline)
    assert text.startswith("In a supposed")
    assert "would" in text
    assert headline.as_baseline(baseline, solve_scenario(baseline)) in text
    assert "baseline" not in text


def test_it_names_the_policy_the_place_and_the_baseline():
    assert say(UTAH, UTAH) == "In the real Utah of 2024, women earn 59 cents per dollar men earn."
    assert say(UTAH, US).endswith("15 less than in the real US of 2024.")
    text = say(enacted(UTAH, equal_pay=1), UTAH)
    assert text.startswith("In a supposed Utah with “Equal pay achieved”, women would earn")
    assert text.endswith("more than in the real Utah of 2024.")
    assert "with part of “Equal pay achieved”" in say(enacted(UTAH, equal_pay=0.5), UTAH)
    assert "with several policies" in say(enacted(UTAH, equal_pay=1, childcare=1), UTAH)
    pinned = replace(UTAH.changed({"psi": 1}), name="Pinned settings")
    assert say(UTAH, pinned).endswith("less than in the supposed “Pinned settings”.")


def test_a_users_own_sentence_is_framed_whatever_it_says():
    view = replace(load_view("hours"), sentence=lambda result, baseline: "Oslo's gap is wide.")
    results = map(solve_scenario, two_scenarios("hours"))
    text = headline.framed(view, *results, headline.Framing("a supposed world", True, "in a model set to “Base”"))
    assert text == "In a supposed world: Oslo's gap is wide. It is compared with the economy in a model set to “Base”."


def test_a_fit_is_called_real_only_as_it_was_fitted_and_if_it_meets_its_survey():
    fit = economy_fit()
    assert say(fit, fit).startswith("In the real world as fitted to")
    assert say(fit.changed({"psi": 1}), fit).startswith("In a supposed world, women would earn")
    missed = replace(fit, observed=replace(fit.observed, statistics=Frozen(earnings_ratio=0.5)))
    for far in (missed, household_fit()):
        assert say(far, far).startswith("In a model fitted to")


@pytest.mark.parametrize("fit", [economy_fit, household_fit])
def test_a_fits_brief_opens_with_the_pages_headline_and_its_caveats_and_never_names_the_us(fit):
    fit = replace(fit(), caveats=(CAVEAT,))
    scenario = enacted(fit, equal_pay=1)
    brief = policy_brief(scenario, fit, sampling_error=False)
    assert html.escape(CAVEAT) in brief[: brief.index('class="summary"')]
    told = html.unescape(brief)
    assert say(scenario, fit) in told
    assert not any(
        words in told + Caption("", "", scenario, fit).baseline_name for words in ("United States", "dollar")
    )


def test_a_brief_gives_no_figure_for_a_policy_that_acts_through_a_lacking_group():
    fit = economy_fit("couples")
    brief = brief_contents(enacted(fit, childcare=1), fit)
    assert brief.headline == "These data cannot say what would happen with “Children take no time”."
    assert "unsupported by these data" in brief.caveats[0]
    assert {cell.change for row in brief.tables[0].rows for cell in row.cells} == {"n/a"}
    assert not brief.gains + brief.charts


def test_a_brief_says_where_its_table_and_its_headline_have_different_baselines():
    scenario = enacted(UTAH, equal_pay=1)
    assert brief_contents(scenario, UTAH, sampling_error=False).headline == say(scenario, UTAH)
    assert "same assumptions and no policy" in brief_contents(scenario, US, sampling_error=False).headline


@pytest.mark.parametrize("command", ["solve", "compare", "explain"])
@pytest.mark.parametrize("form", [[], ["--json"]], ids=["text", "json"])
def test_the_commands_repeat_a_fits_caveats_and_mark_what_it_does_not_support(command, form, tmp_path, capsys):
    (file := tmp_path / "fit.toml").write_text(
        scenario_to_toml(replace(economy_fit("couples"), caveats=(CAVEAT,))), "utf-8"
    )
    assert not main([command, "economy", "--preset", str(file), "--policy", "childcare", *form])
    printed = capsys.readouterr().out
    assert CAVEAT in printed
    assert "is unsupported by these data" in printed
