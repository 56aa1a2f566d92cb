"""One HTML file with live sliders, which needs no server and makes no request (docs/publish.md)."""

import base64
import logging
from collections.abc import Sequence
from functools import cache
from importlib.metadata import version
from importlib.resources import files

from dashboard.charts.scales import fit
from dashboard.charts.spec import Chart
from dashboard.components.resources import read_asset, render
from dashboard.export.picture import bare_svg
from dashboard.export.published.bundle import bundle
from dashboard.export.published.contents import contents_of
from dashboard.export.published.escaping import in_ascii
from dashboard.export.published.live import Warn
from dashboard.export.published.packing import pack
from dashboard.lessons.slides import slide_of
from dashboard.views.shared import words
from dashboard.views.shared.cards import card_of
from dashboard.views.shared.headline import headline
from dashboard.views.spec import load_view
from engine.kernels.wasm import BUILT
from engine.parallel.executor import Progress, no_progress
from engine.scenarios.catalogue import card
from engine.scenarios.fits import fitted_to
from engine.scenarios.lessons import Lesson
from engine.scenarios.observed import observed_result
from engine.scenarios.policy import Policy
from engine.scenarios.scenario import Scenario
from engine.scenarios.solving import solve_scenario

MOST_BYTES = 2_500_000
_MOST_NAMED = 3  # policies, in a title
_SPARE_BYTES = 40_000  # the packed size is known only roughly beforehand
_STYLES = ("theme", "controls", "prose", "frame", "sliders", "policies", "published")
_CONTENTS = "<!--contents-->"  # users' text is escaped, so it cannot hold this
_log = logging.getLogger("gaplab")


def published_file(
    scenario: Scenario,
    baseline: Scenario,
    lesson: Lesson | None = None,
    policies: Sequence[Policy] = (),
    progress: Progress = no_progress,
    index: str = "",
    warn: Warn = _log.warning,
) -> str:
    """`policies` are offered beside the shipped ones. `index` is the address of a page that lists this one."""
    model, view = scenario.model, load_view(scenario.model)
    if lesson:
        lesson.check_model(model)
    first, compared, charts = scenario, baseline, view.tabs[0].charts
    solve_scenario(scenario), solve_scenario(baseline)  # a file must not open on a failure
    if lesson:
        step = lesson.steps[0]
        first, compared = step.before if step.question else step.after, step.before
        charts = [view.charts[key] for key in step.charts]
    page = render(
        "published.html",
        card=card(model),
        title=published_title(scenario, lesson),
        lesson=lesson,
        steps=list(map(slide_of, lesson.steps)) if lesson else [],
        names=(words.scenario_name(first), words.scenario_name(compared)),
        changes=words.changes(first, compared),
        headline=headline(
            first, compared, solve_scenario(first), solve_scenario(compared), step.compared if lesson else ""
        ),
        pictures=_pictures(charts, first, compared, progress),
        not_a_forecast=words.NOT_A_FORECAST,
        index=index,
        version=version("gaplab"),
        licences=(BUILT / "NOTICES.txt").read_text("utf-8") + read_asset("bokehjs_notices.txt"),
        script=bundle("published/main.js"),
        bokeh=_bokeh(),
        **shared_look(),
    )
    page = in_ascii(page)
    room = MOST_BYTES - _SPARE_BYTES - len(page.encode())
    page = page.replace(_CONTENTS, pack(contents_of(scenario, baseline, lesson, policies, room, progress, warn)))
    if (size := len(page.encode())) > MOST_BYTES:
        warn(f"The file takes {size / 1e6:.1f} MB even with no stored sliders.")
    return page


def published_title(scenario: Scenario, lesson: Lesson | None) -> str:
    """Doses are left out, since the reader can change them."""
    if lesson:
        return lesson.title
    names = [policy.name for policy, _ in scenario.policies]
    if len(names) > _MOST_NAMED:
        names[_MOST_NAMED - 1 :] = [f"{len(names) - _MOST_NAMED + 1} more policies"]
    return " + ".join(names) or (scenario.name if fitted_to(scenario) else card(scenario.model).title)


def shared_look() -> dict[str, str]:
    """For the templates of a file and of a site's index."""
    return {
        "logo": _svg_address(read_asset("logo.svg").encode()),
        "style": "".join(read_asset(f"css/{name}.css") for name in _STYLES),
        "chart_style": read_asset("css/controls.css") + read_asset("css/charts.css"),
    }


def _pictures(
    charts: Sequence[Chart], scenario: Scenario, baseline: Scenario, progress: Progress
) -> list[dict[str, object]]:
    """For readers whose browser runs no script."""
    results = solve_scenario(scenario), solve_scenario(baseline), observed_result(scenario)
    cards = [card_of(chart, *results) for chart in charts]
    pictures: list[dict[str, object]] = []
    for shown in cards:
        progress(len(pictures), len(cards))
        scale = getattr(shown.drawing, "shares_scale", "")
        sharing = [other.drawing for other in cards if scale and getattr(other.drawing, "shares_scale", "") == scale]
        svg = bare_svg(shown.drawing, fit(shown.drawing, *sharing), (7.4 if shown.wide else 3.6, 2.6))
        pictures.append({"title": shown.title, "guide": shown.guide, "wide": shown.wide, "source": _svg_address(svg)})
    return pictures


def _svg_address(svg: bytes) -> str:
    return f"data:image/svg+xml;base64,{base64.b64encode(svg).decode()}"


@cache
def _bokeh() -> str:
    """It opens with its own licence, but has lost those of the libraries inside it."""
    return (files("bokeh") / "server" / "static" / "js" / "bokeh.min.js").read_text("utf-8")
