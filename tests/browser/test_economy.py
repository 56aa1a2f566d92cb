"""A real economy, with its survey beside it."""

import numpy as np
import pytest
from playwright.sync_api import expect

import engine
from engine.scenarios.files import shipped_preset
from tests.survey_rows import economy_frame

SURVEY = shipped_preset("economy").observed


def test_the_first_screen_has_the_headline_the_sliders_and_every_chart(visit):
    page = visit("?model=economy").painted()
    expect(page.page.locator("#sentence")).to_have_text(
        "In the real US of 2024, women earn 74 cents per dollar men earn."
    )
    expect(page.figure("pay_women")).to_have_text("1,311")
    names = page.page.locator("#headline-controls .control").evaluate_all(
        "all => all.map((control) => control.dataset.name)"
    )
    assert names == ["rho", "theta", "psi", "gamma", "psi_f", "sigma", "child_time", "job_norms"]
    box = page.card("employment_by_family").bounding_box()
    assert box["y"] + box["height"] <= 900


def test_the_surveys_marks_stay_while_a_slider_takes_the_model_away(visit):
    page = visit("?model=economy").painted().type("child_time", 0)
    moved = engine.solve("economy", child_time=0).arrays["employment_by_family"].values
    assert page.source("employment_by_family:bars")["value"][:6] == pytest.approx(moved.ravel())
    assert (
        page.source("employment_by_family:marks")["value"] == np.ravel(SURVEY.arrays["employment_by_family"]).tolist()
    )
    assert page.source("gap_by_education:points")["y"] == list(SURVEY.arrays["gap_by_education"])
    assert b"Women (survey)" in page.export("employment_by_family", "Download CSV")


def test_heatmaps_switch_to_the_survey_and_to_the_models_miss(visit):
    page, observed = visit("?model=economy").painted(), np.ravel(SURVEY.arrays["match_shares"][1])
    page.page.check("#show-survey")
    expect(page.card("matching_men").locator("h3")).to_have_text("Where men work: survey")
    np.testing.assert_allclose(page.cells("matching_men"), observed)
    page.page.check("#show-change")
    expect(page.card("matching_men")).to_contain_text("Model less survey")
    model = engine.solve("economy").arrays["match_shares"].values[1].ravel()
    np.testing.assert_allclose(page.cells("matching_men"), model - observed, atol=1e-12)


def test_against_the_data_shows_misses_cautions_and_what_was_moved(visit):
    page = visit("?model=economy&tab=paper")
    expect(page.tab("paper")).to_have_text("Against the data")
    expect(page.page.get_by_role("row", name="Men's long hours in top jobs")).to_contain_text("35.3%45.2% missed")
    expect(page.page.get_by_role("row", name="Earnings ratio")).to_contain_text("0.7420.742 within 2%")
    expect(page.page.get_by_text("It is whatever five levels of education")).to_be_visible()
    page.type("psi", 1)
    expect(page.page.get_by_text("You have moved Women's pay for like work")).to_be_visible()


def test_a_link_to_another_surveys_fit_shows_no_us_marks_or_dollars(visit):
    page = visit("?model=economy&units=own&pay_unit=20").painted()
    expect(page.page.locator("#figures [data-name=pay_men]")).to_contain_text("in your survey's money")
    expect(page.page.locator("#figures [data-name=pay_men] .change")).to_have_text("n/a")
    expect(page.page.locator("#survey-label")).to_be_hidden()
    assert page.source("hours:marks")["value"] == []


def test_a_visitors_own_survey_is_fitted_and_becomes_the_marks(visit):
    page, frame = visit("?model=economy&tab=data"), economy_frame()
    file = {"name": "ours.csv", "mimeType": "text/csv", "buffer": frame.to_csv(index=False).encode()}
    page.page.locator("#panel input[type=file]").set_input_files(file)
    page.press("Fit the model")
    expect(page.page.get_by_text("Cells of fewer than 5 people")).to_be_visible()
    page.press("Open in the dashboard")
    expect(page.page.locator("#figures [data-name=pay_men]")).to_contain_text("in your survey's money")
    expect(page.page.locator("#changes li")).to_have_count(0)
    page.card("hours").wait_for()
    women = frame[(frame.sex == "F") & (frame.hours > 0)].hours.value_counts(normalize=True).sort_index()
    assert page.painted().source("hours:marks")["value"][:5] == pytest.approx(women.tolist(), abs=0.003)
