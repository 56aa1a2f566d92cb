"""Whether a question has a right answer at all."""

from dashboard.views.shared.effects import range_text
from engine.analysis.compare import effect_of
from engine.scenarios.lessons import Step


def doubt_of(step: Step) -> str:
    """Why no answer is wrong: the lesson says so, or the model's other calibrations disagree. Else empty."""
    if not step.question:
        return ""
    effect = effect_of(step.after, step.before)
    if effect.is_unsettled(step.statistic):
        ends = range_text(effect, step.statistic)
        return f"The direction is unsettled: over {len(effect.others) + 1} versions of the model, it moves by {ends}."
    return "The direction is unsettled." * step.unsettled
