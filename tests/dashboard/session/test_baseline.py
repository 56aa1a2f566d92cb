"""The baseline follows what is opened unless it is pinned, and a link keeps both it and what it can of a fit."""

from dataclasses import replace
from urllib.parse import parse_qsl

import pytest

from dashboard.lessons import shelf
from dashboard.lessons.place import Place
from dashboard.session.links import read_link, write_link
from dashboard.session.workspace import Settings, Workspace
from engine.scenarios.files import shipped_preset
from engine.scenarios.fits import fitted_to, is_edited, unsupported
from engine.scenarios.groups import lacking_groups
from engine.scenarios.policies import shipped_policies
from engine.scenarios.solving import solve_scenario
from tests.fits import economy_fit, household_fit

US, UTAH, MASSACHUSETTS = (shipped_preset("economy", name) for name in ("us", "utah", "massachusetts"))
VERSION_4 = (
    "v=4&model=economy&preset=us&fit.name=a.csv&fit.held=rho,theta,child_time,like&fit.set=gamma&fit.lacks=couples"
    "&baseline.fit.name=a.csv&baseline.fit.held=rho,theta,child_time,like&baseline.fit.lacks=couples"
    "&name=Fitted%20to%20a.csv&psi=0.9&gamma=0.5&t_education_3=0.1&units=own&baseline=us"
    "&baseline.name=Fitted%20to%20a.csv&baseline.others=same&baseline.gamma=1"
)


def read(query):
    return read_link(dict(parse_qsl(query.removeprefix("?"))))


def opened(query="model=economy"):
    link = read(query)
    return Workspace(Settings(link.origin, link.scenario, link.baseline, link.place))


def test_the_baseline_follows_a_preset_a_file_and_a_fit_and_undo_takes_both_back():
    page = opened()
    page.edit({"psi": 0.9, "policy.childcare": 1})
    page.open_preset(UTAH)
    assert (page.baseline, page.scenario.doses) == (UTAH, {"childcare": 1})
    page.open(MASSACHUSETTS.changed({"psi": 1}))
    assert page.baseline == MASSACHUSETTS
    page.open(economy_fit())
    assert page.baseline == economy_fit()
    page.edit({"psi": 1})
    page.reset()
    assert (page.scenario, page.settings.is_pinned) == (economy_fit(), False)
    for _ in range(4):
        page.undo()
    assert (page.scenario.preset, page.baseline) == ("utah", UTAH)


def test_a_pinned_baseline_stays_through_presets_fits_and_reset_until_it_is_unpinned():
    page = opened()
    page.pin_current()
    page.open_preset(UTAH)
    page.reset()
    page.open(economy_fit())
    page.open_preset(UTAH)
    assert page.baseline == US
    page.unpin()
    assert page.baseline == UTAH
    page.undo()
    assert (page.baseline, page.settings.is_pinned) == (US, True)
    page.open(household_fit())
    assert (page.baseline, page.settings.is_pinned) == (household_fit(), False)


def test_a_links_own_baseline_counts_as_pinned_and_a_lessons_does_not():
    page = opened("model=economy&preset=utah&baseline=us")
    for preset in (US, MASSACHUSETTS):
        page.open_preset(preset)
    assert page.baseline == US
    page.open_step(Place(key := "where-does-the-gap-come-from", shelf.find(key), 4))
    page.open_preset(UTAH)
    assert page.baseline == UTAH


@pytest.mark.parametrize("fit", [household_fit, economy_fit, lambda: economy_fit("children")])
def test_a_link_to_a_fit_keeps_what_it_does_not_support_and_says_what_it_has_lost(fit):
    fit = replace(fit(), name="Renamed", caveats=("A private caveat.",))
    query = write_link(fit.changed({"gamma": 0.5}), fit, "overview")
    link = read(query)
    assert (link.ignored, "private" in query) == ((), False)
    assert (is_edited(link.scenario), is_edited(link.baseline)) == (True, False)
    assert fitted_to(link.scenario) == fitted_to(link.baseline) == fitted_to(fit)
    assert solve_scenario(link.baseline).statistics == solve_scenario(fit).statistics
    for policy in shipped_policies(fit.model).values():
        assert unsupported(link.baseline, policy) == unsupported(fit, policy)
    assert "came in a link" in link.scenario.caveats[0]
    assert write_link(link.scenario, link.baseline, "overview") == query
    assert not opened(query).settings.is_pinned


@pytest.mark.parametrize("version", [1, 4])
def test_saved_links_to_a_fit_open_as_that_fit(version):
    parts = [part for part in VERSION_4.split("&")[1:] if version == 4 or "fit." not in part]
    link = read("&".join([f"v={version}", *parts]))
    assert (link.ignored, fitted_to(link.scenario), link.scenario.values["psi"]) == ((), "a.csv", 0.9)
    assert "couples" in [group.key for group in lacking_groups(link.scenario)]
    assert (is_edited(link.scenario), is_edited(link.baseline)) == (True, False)


@pytest.mark.parametrize("part", ["fit.held=nothing", "fit.lacks=nobody", "fit.other=1"])
def test_a_broken_part_of_a_fit_is_named(part):
    (problem,) = read(f"model=economy&fit.name=a.csv&{part}").ignored
    assert "Unknown" in problem
