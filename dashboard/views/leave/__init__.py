"""The view of the `leave` model."""

from dashboard.views.leave import careers, causes, matching, words
from dashboard.views.spec import ChartTab, View

VIEW = View(
    figures=("wage_gap", "early_wage_gap", "top_job_share", "tax_rate", "welfare"),
    sentence=words.sentence,
    would={"Women's wages average": "Women's wages would average", "the gap is": "the gap would be"},
    worlds={
        "finland": "a model of Finland's graduates",
        "daddy-months": "a supposed Finland with daddy months",
        "quota": "a supposed Finland with a quota",
        "equal-pay": "a supposed Finland with equal pay",
    },
    tabs=(
        ChartTab(
            "overview",
            "Overview",
            [
                *(careers.WAGE_GAP, careers.TOP_SHARE),
                *(careers.AT_WORK, careers.SKILL, careers.TAX, careers.WELFARE),
                *(careers.WAGES, careers.PAY_BY_JOB, careers.SHARE_BY_JOB),
            ],
        ),
        matching.TAB,
        causes.TAB,
    ),
    key_charts=("gap", "top_share", "at_work", "tax"),
    explanation=words.EXPLANATION,
    hints=words.HINTS,
)
