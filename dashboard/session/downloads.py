"""The files and tables that a visitor asks the page for."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace

from dashboard.charts.card import Card
from dashboard.charts.scales import Limits
from dashboard.charts.table import tabulate
from dashboard.components.frame import Frame
from dashboard.components.resources import render
from dashboard.export.captions import Caption
from dashboard.export.csv_file import chart_csv
from dashboard.lessons.place import Place
from dashboard.server.jobs import ONE_THREAD, Jobs
from dashboard.tabs.moment import Moment
from engine.parallel.executor import Progress
from engine.scenarios.files import scenario_to_toml
from engine.scenarios.policy import Policy
from engine.scenarios.scenario import MAX_NAME_LENGTH, Scenario


class Downloads:
    def __init__(self, frame: Frame, jobs: Jobs, drawn: Callable[[], Moment | None]) -> None:
        self._frame, self._jobs, self._drawn = frame, jobs, drawn

    def chart(self, key: str, card: Card, limits: Limits, kind: str) -> None:
        moment = self._drawn()
        if moment is None or card.stale:
            self._frame.notify("This chart is still catching up with the settings. Try again in a moment.")
            return
        caption = Caption(
            card.title, card.guide, moment.scenario, moment.baseline, moment.band_label if moment.bands.get(key) else ""
        )
        name = _file_name(f"{moment.scenario.model}-{key}", kind)
        if kind == "table":
            table, measure = tabulate(card.drawing)
            self._frame.show_table(render("table.html", title=card.title, measure=measure, table=table))
        elif kind == "csv":
            self._frame.download(name, chart_csv(card.drawing, caption))
        elif kind in ("png", "svg"):

            def work(progress: Progress) -> bytes:
                from dashboard.export.picture import chart_picture  # slow to import

                return chart_picture(card.drawing, limits, caption, kind)

            self._start(kind, work, name, "Drawing the picture")

    def scenario(self, scenario: Scenario, name: str) -> None:
        named = replace(scenario, name=name.strip()[:MAX_NAME_LENGTH] or scenario.name)
        self._frame.download(_file_name(named.name, "toml"), scenario_to_toml(named).encode())

    def brief(self, scenario: Scenario, baseline: Scenario, bands: bool, paid_for: bool) -> None:
        def work(progress: Progress) -> bytes:
            from dashboard.export.brief import policy_brief  # slow to import

            return policy_brief(scenario, baseline, ONE_THREAD, progress, bands, paid_for).encode()

        self._start("brief", work, _file_name(f"{scenario.model}-brief", "html"), "Writing the brief")

    def published(
        self, scenario: Scenario, baseline: Scenario, policies: Mapping[str, Policy], place: Place | None = None
    ) -> None:
        """`place` is the lesson on screen, if any."""
        offered, warnings = list(policies.values()), list[str]()

        def work(progress: Progress) -> bytes:
            from dashboard.export.published import published_file  # slow to import

            return published_file(scenario, baseline, None, offered, progress, warn=warnings.append).encode()

        def deliver(content: bytes) -> None:
            self._frame.download(_file_name(scenario.model, "html"), content)
            if warnings:
                self._frame.notify("The published file differs from this page.", "warning", tuple(warnings))

        self._jobs.start("publish", work, deliver, label="Writing the file", keep=True)

    def _start(self, slot: str, work: Callable[[Progress], bytes], name: str, label: str) -> None:
        self._jobs.start(slot, work, lambda content: self._frame.download(name, content), label=label, keep=True)


def _file_name(stem: str, extension: str) -> str:
    return f"{re.sub(r'[^a-zA-Z0-9_]+', '-', stem).strip('-').lower()[:80] or 'scenario'}.{extension}"
