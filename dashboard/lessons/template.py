"""A lesson for a teacher to start from. It opens as it is, and its comments list what its model offers."""

import json
import textwrap
from collections.abc import Iterable

from dashboard.views.shared import words
from dashboard.views.spec import load_view
from engine.analysis.statics import slider_names
from engine.errors import InputError
from engine.scenarios.catalogue import load_model, preset_names
from engine.scenarios.files import shipped_preset
from engine.scenarios.lessons import VERSION, model_answer
from engine.scenarios.policies import shipped_policies
from engine.scenarios.solving import solve_scenario

_TEMPLATE = """\
# A gaplab lesson. Change it in any text editor, and then press "Open your own" in the Lessons tab.
# A line that starts with # is a comment. The names that you can use are listed at the end.
version = {version}
title = "My lesson"
summary = "One sentence on what it teaches."
model = {model}
preset = {preset}  # where the first step starts

# Each step starts where the one before ended. The model fills in the braces.
[[steps]]
title = "Where we start"
text = {opening}
charts = {charts}  # one or two

[[steps]]
title = "Make one change"
text = {change}
set = {{ {slider} = {value} }}  # with a question, this happens at the reveal
{policy}compared = "before the change"  # must read well after "more than"
charts = {charts}
play = "{slider}"  # the slider that Play sweeps
# A question needs the next four lines. Delete them for a step with none.
question = {question}
statistic = "{statistic}"
answer = "{answer}"  # rises, falls or unchanged
reveal = "It goes from {{before.{statistic}}} to {{after.{statistic}}}. Say why here."
# unsettled = true  # if it could go either way, so that no answer is wrong
{names}"""


def lesson_template(model: str) -> str:
    """Solves the model, so that the question's answer is right."""
    loaded, view, preset, policies = load_model(model), load_view(model), shipped_preset(model), shipped_policies(model)
    if not (sliders := slider_names(model, headline_only=True) or slider_names(model)):
        raise InputError(f"The {model} model has no slider to build a lesson on.")
    slider, statistic = sliders[0], view.figures[0]
    start, label = preset.values[slider], loaded.statistics[statistic].label
    far = max(loaded.quantity(slider).softbounds, key=lambda end: abs(end - start))
    value = float(f"{(start + far) / 2:.2g}")
    answer = model_answer(statistic, solve_scenario(preset), solve_scenario(preset.changed({slider: value})))
    lists = {
        "Charts": [f"{key}: {chart.title}" for key, chart in view.charts.items()],
        "Statistics, for questions and braces": [f"{name}: {s.label}" for name, s in loaded.statistics.items()],
        "Sliders, for set, play and braces": [
            f"{name}: {words.parameter_label(model, name)}" for name in loaded.declared
        ],
        "Policies": [f"{key}: {policy.name}" for key, policy in policies.items()],
        "Presets": [f"{name}: {shipped_preset(model, name).name}" for name in preset_names(model)],
    }
    texts = {
        "model": model,
        "preset": preset.preset,
        "charts": list(view.key_charts[:2]),
        "opening": f"Set the scene here. “{label}” starts at {{after.{statistic}}}.",
        "change": f"“{loaded.declared[slider].label}” goes from {{before.{slider}}} to {{after.{slider}}}.",
        "question": f"What happens to “{label}”?",
    }
    apart = [key for key, policy in policies.items() if slider not in policy.moves]  # a step cannot play what one moves
    return _TEMPLATE.format(
        **{name: json.dumps(text, ensure_ascii=False) for name, text in texts.items()},
        version=VERSION,
        slider=slider,
        value=value,
        statistic=statistic,
        answer=answer or "unchanged",
        policy=f"# policies = {{ {apart[0]} = 1 }}  # each with a dose from 0 to 1\n" if apart else "",
        names="".join(_comment(heading, lines) for heading, lines in lists.items() if lines),
    )


def _comment(heading: str, lines: Iterable[str]) -> str:
    return f"\n# {heading}\n" + textwrap.indent("\n".join(lines), "#   ") + "\n"
