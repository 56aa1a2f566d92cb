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
from dashboard.lessons.template import lesson_template
from dashboard.server.jobs import ONE_THREAD, Jobs
from dashboard.session.workspace import Workspace
from dashboard.tabs.moment import Moment
from engine.errors import InputError, unknown_name
from engine.parallel.executor import Progress
from engine.scenarios.files import scenario_to_toml, shipped_preset
from engine.scenarios.policy import Policy
from engine.scenarios.scenario import MAX_NAME_LENGTH, Scenario

_HANDOUTS = {"pptx": "slides", "slides": "slides", "worksheet": "worksheet", "answers": "answer key"}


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

    def slides(self, workspace: Workspace, place: Place | None) -> None:
        """Of the lesson on screen, or else of what the brief says."""
        if place:
            self.lesson(place, "pptx")
            return
        scenario, baseline, bands, paid_for = workspace.scenario, workspace.baseline, workspace.bands, workspace.pays

        def work(progress: Progress) -> bytes:
            from dashboard.export.deck.files import brief_slides  # slow to import

            return brief_slides(scenario, baseline, ONE_THREAD, progress, bands, paid_for)

        self._start("slides", work, _file_name(f"{scenario.model}-brief", "pptx"), "Making the slides")

    def lesson(self, place: Place, kind: str) -> None:
        """An item of the lesson card's menu. Each has its own slot, so that a key does not cancel its worksheet."""
        lesson = place.lesson
        if kind == "template":
            name = _file_name(f"my-{lesson.model}-lesson", "toml")
            self._start(kind, lambda _: lesson_template(lesson.model).encode(), name, "Writing the template")
            return
        if kind not in _HANDOUTS:
            raise unknown_name("download", kind, _HANDOUTS)
        if place.is_tour:
            raise InputError("The tour follows your own settings, so it has no slides. Choose a lesson first.")

        def work(progress: Progress) -> bytes:
            from dashboard.export.deck.files import lesson_file  # slow to import

            return lesson_file(lesson, kind, progress)

        name = f"{_stem(lesson.title, 'lesson')}{'.pptx' if kind == 'pptx' else f'-{kind}.html'}"
        self._start(f"lesson-{kind}", work, name, f"Making the {_HANDOUTS[kind]}")

    def published(
        self, scenario: Scenario, baseline: Scenario, policies: Mapping[str, Policy], place: Place | None = None
    ) -> None:
        """`place` is the lesson on screen, if any. Its file opens at step 1, so that it gives no answer away."""
        offered, warnings, lesson = list(policies.values()), list[str](), place.lesson if place else None
        if lesson:
            scenario = baseline = shipped_preset(lesson.model, lesson.steps[0].before.preset)

        def work(progress: Progress) -> bytes:
            from dashboard.export.published import published_file  # slow to import

            return published_file(scenario, baseline, lesson, offered, progress, warn=warnings.append).encode()

        def deliver(content: bytes) -> None:
            self._frame.download(f"{_stem(lesson.title, 'lesson') if lesson else scenario.model}.html", content)
            if warnings:
                self._frame.notify("The published file differs from this page.", "warning", tuple(warnings))

        self._jobs.start("publish", work, deliver, label="Writing the file", keep=True)

    def _start(self, slot: str, work: Callable[[Progress], bytes], name: str, label: str) -> None:
        self._jobs.start(slot, work, lambda content: self._frame.download(name, content), label=label, keep=True)


def _file_name(stem: str, extension: str) -> str:
    return f"{_stem(stem, 'scenario')}.{extension}"


def _stem(name: str, otherwise: str) -> str:
    return re.sub("[^a-zA-Z0-9_]+", "-", name).strip("-").lower()[:80] or otherwise
