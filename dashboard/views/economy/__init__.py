"""The view of the `economy` model."""

from dashboard.views.economy import charts, words
from dashboard.views.shared.home_production import substitution_hint
from dashboard.views.shared.labour_market import cents_sentence
from dashboard.views.spec import ChartTab, View

VIEW = View(
    figures=("earnings_ratio", "pay_women", "pay_men", "employment_mothers", "top_job_share"),
    sentence=cents_sentence,
    tabs=(
        ChartTab("overview", "Overview", charts.OVERVIEW, note=words.job_examples),
        ChartTab("earnings", "Pay and hours", charts.PAY_AND_HOURS, note=words.job_examples),
    ),
    key_charts=("gap_by_education", "employment_by_family", "hours", "share_by_job"),
    explanation=words.EXPLANATION,
    gap_note="The last part includes women's extra education, and is no measure of discrimination.",
    map_axes=("theta", "gamma"),
    hints={"rho": substitution_hint, "psi": lambda values: "Not a measure of discrimination"},
    cautions=words.CAUTIONS,
)
