"""A chart's subtitle says what to see, in whole sentences that fit its card."""

import re

import pytest

import engine
from dashboard.views.spec import load_view

NARROW, WIDE = 76, 160  # the characters of two lines on a 1366-pixel screen
# A sentence needs one of these. Add the verb of a new subtitle, unless it reads as a noun too, as "cost" does.
_VERBS = (
    "is|are|was|has|have|do|does|add|begin|choose|compare|count|depend|drive|earn|ends|fall|follow|gain|get|give|goes|"
    "grow|hire|hold|lie|lower|marry|mean that|means|move|pays|pay more|raise|remove|rest|rise|see|show|spans|sums|"
    "take|meet|draw|peak|work longer|works"
)


def faults(guide, wide=False):
    checks = {
        "too long": len(guide) > (WIDE if wide else NARROW),
        "no capital or full stop": not re.fullmatch(r"[A-Z].*\.", guide),
        "a label, not a sentence": ":" in guide,
        "an unexplained symbol": re.search("[α-ω]", guide),
        "no verb": not all(re.search(rf"\b({_VERBS})s?\b", part, re.IGNORECASE) for part in guide.split(". ")),
    }
    return [fault for fault, found in checks.items() if found]


@pytest.mark.parametrize("model", engine.model_names())
def test_subtitles_are_whole_sentences_that_fit(model):
    charts = [chart for tab in load_view(model).tabs for chart in tab.charts]
    assert {chart.guide: found for chart in charts if (found := faults(chart.guide, chart.wide))} == {}


@pytest.mark.parametrize(
    ("guide", "fault"),
    [
        ("On the right, a young child's cost.", "no verb"),
        ("Ages 20 to 59. Points are US data.", "no verb"),
        ("Green: graduates earn more.", "a label, not a sentence"),
        ("Only ψ moves the lines.", "an unexplained symbol"),
        ("Darker cells hold more", "no capital or full stop"),
        ("Darker cells hold more. " * 3 + "Pale ones hold fewer.", "too long"),
    ],
)
def test_a_poor_subtitle_is_noticed(guide, fault):
    assert faults(guide) == [fault]
