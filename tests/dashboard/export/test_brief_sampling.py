"""What a brief says of the luck of the sample."""

from dataclasses import replace

import pytest

from dashboard.export.brief import brief_contents
from tests.fits import economy_fit


@pytest.mark.slow
def test_a_fit_does_not_pass_off_the_presets_errors_as_its_own():
    fit = economy_fit()
    assert "rho" in fit.standard_errors
    assert brief_contents(fit.changed({"gamma": 0.5}), fit).sampling == ""
    with_errors = replace(fit, standard_errors={**fit.standard_errors, "psi": 0.02})
    assert "luck of the sample" in brief_contents(with_errors.changed({"gamma": 0.5}), with_errors).sampling
