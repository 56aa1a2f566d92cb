"""The policy brief: one HTML file that needs nothing else, and prints on two pages."""

import base64
import math
from collections import Counter
from datetime import date
from importlib.metadata import version

from dashboard.charts.card import Card
from dashboard.charts.compare import draw_against
from dashboard.charts.scales import fit
from dashboard.charts.spec import Bars
from dashboard.components.resources import render
from dashboard.export.captions import Caption
from dashboard.export.picture import bare_svg
from dashboard.views.shared import words
from dashboard.views.shared.why_charts import gap_parts, waterfall
from dashboard.views.spec import load_view
from engine.analysis.decompose import explain_change
from engine.analysis.gap_split import can_split
from engine.analysis.replicate import NOT_REPRODUCED, Entry, ledger, tally
from engine.parallel.executor import Executor, Progress, no_progress
from engine.scenarios.catalogue import card, load_model, related_models
from engine.scenarios.scenario import Scenario
from engine.scenarios.solving import solve_scenario

_MISSES_SHOWN = 5
_HALF = (3.7, 2.45)  # inches


def policy_brief(
    scenario: Scenario,
    baseline: Scenario,
    link: str,
    executor: Executor | None = None,
    progress: Progress = no_progress,
) -> str:
    model, view = scenario.model, load_view(scenario.model)
    result, before = solve_scenario(scenario), solve_scenario(baseline)
    charts = [view.charts[key] for key in view.key_charts]
    explanation = explain_change(scenario, baseline, executor, progress)
    reasons = [waterfall(model, explanation, next(iter(load_model(model).statistics)))] if explanation.causes else []
    reasons += [gap_parts(result, before)] if can_split(result) else []
    # A model with no paper of its own is as trustworthy as its parts.
    own = ledger(model, progress)
    checked = [(model, own)] if own else [(name, ledger(name, progress)) for name in related_models(model)]
    return render(
        "brief.html",
        card=card(model),
        caption=Caption("", "", scenario, baseline),
        sentence=view.sentence(result, before),
        figures=words.figures(result, before),
        changes=words.changes(scenario, baseline),
        charts=[_figure(Card(c.title, c.guide, draw_against(c, result, before)), _HALF) for c in charts],
        reasons=[_figure(reason, _whole_width(reason)) for reason in reasons],
        notes=[*result.notes, *explanation.notes],
        ledgers=[
            {
                "model": name,
                "title": card(name).title,
                "counts": tally(entries),
                "misses": _worst_misses(entries),
            }
            for name, entries in checked
        ],
        misses_shown=_MISSES_SHOWN // max(len(checked), 1),
        origins=Counter(scenario.source(name).kind for name in scenario.values),
        not_a_forecast=words.NOT_A_FORECAST,
        link=link,
        today=date.today().isoformat(),
        version=version("gaplab"),
    )


def _worst_misses(entries: list[Entry]) -> list[Entry]:
    """One for each reason: wrong directions first, then numbers by how many tolerances they are off."""

    def size(entry: Entry) -> float:
        if isinstance(entry.paper, str) or entry.ours is None or not entry.tolerance:
            return math.inf
        return abs(entry.ours - entry.paper) / entry.tolerance

    by_reason: dict[str, Entry] = {}
    for entry in sorted(entries, key=size, reverse=True):
        if entry.status == NOT_REPRODUCED:
            by_reason.setdefault(entry.reason, entry)
    return list(by_reason.values())


def _whole_width(chart: Card) -> tuple[float, float]:
    bars = len(chart.drawing.categories) if isinstance(chart.drawing, Bars) else 0
    return 2 * _HALF[0], 0.9 + 0.3 * bars


def _figure(chart: Card, size: tuple[float, float]) -> dict[str, str]:
    svg = base64.b64encode(bare_svg(chart.drawing, fit(chart.drawing), size)).decode()
    return {"title": chart.title, "guide": chart.guide, "source": f"data:image/svg+xml;base64,{svg}"}
