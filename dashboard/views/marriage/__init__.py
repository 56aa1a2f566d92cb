"""The view of the `marriage` model."""

from dashboard.views.marriage import experiments, overview, words
from dashboard.views.shared.home_production import substitution_hint
from dashboard.views.spec import View

VIEW = View(
    figures=("wage_gap", "hours_gap", "marriage_sorting", "hours_correlation", "female_income_share"),
    sentence=words.sentence,
    worlds={"refit": "a refitted model of West Germany"},
    tabs=(overview.TAB, experiments.SINCE_1990S, experiments.SORTING),
    key_charts=("hours_by_status", "job_by_skill", "marriage_pattern", "inequality"),
    explanation=words.EXPLANATION,
    # The paper's Figure 7, a to f.
    statics_panels=("wage_gap", "within_share", "income_variance", "marriage_sorting", "hours_gap", "job_sorting_gap"),
    gap_note="Here hours and ψ act by lowering the rank of one's job, so most of their effect shows under jobs.",
    hints={"rho": substitution_hint},
)
