"""One visitor's page: turns their actions into settings, and settings into drawn results."""

import json
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from dashboard.components import widgets
from dashboard.components.frame import Frame
from dashboard.components.upload import Receiver
from dashboard.lessons import shelf
from dashboard.lessons.place import TAB as LESSONS
from dashboard.lessons.place import Place
from dashboard.server.addresses import sender_of
from dashboard.server.background import load_modules_in_background
from dashboard.server.event_loop import PageLoop
from dashboard.server.jobs import Jobs, explain_failure
from dashboard.session import frame_state
from dashboard.session.downloads import Downloads
from dashboard.session.links import read_link, write_link
from dashboard.session.live_solver import LiveSolver, Outcome, is_prepared
from dashboard.session.teacher import Teacher
from dashboard.session.trail import Stop, Trail
from dashboard.session.workspace import Settings, Workspace
from dashboard.tabs.catalogue import TabEntry, in_place_of, tabs_of
from dashboard.tabs.moment import Moment
from dashboard.tabs.tab import Tab, Visit
from engine.errors import InputError, unknown_name
from engine.scenarios.files import scenario_from_bytes, shipped_preset
from engine.scenarios.policies import policy_from_bytes
from engine.scenarios.policy import Policy
from engine.scenarios.text_files import MAX_TOML_BYTES, parse_toml

_PAUSE_MS = 250  # without a change, after which slow work starts
_FIRST_RESULT_SECONDS = 0.03


class Page:
    def __init__(self, document: Any, query: Mapping[str, str]) -> None:
        link = read_link(query)
        self._loop = PageLoop(document, lambda error: self.frame.notify(explain_failure(error)))
        self.workspace = Workspace(Settings(link.origin, link.scenario, link.baseline, link.place))
        self.workspace.param.update(bands=link.bands, paid_for=link.paid_for)
        self.frame, self.body = Frame(self._actions()), widgets.column(gap=0)
        self._jobs = Jobs(self._loop.post, self.frame.notify, self._show_progress)
        self._solver = LiveSolver(self._loop.post, self._deliver, self._show_compiling)
        self._downloads = Downloads(self.frame, self._jobs, lambda: self._moment)
        sender = sender_of(document.session_context.request)
        self._teacher = Teacher(self.frame, self.workspace, self._loop.post, self._return_to_class, sender)
        self._visit = Visit(
            self.workspace,
            self._jobs,
            self.frame,
            self._downloads.chart,
            self._open_tab,
            self._downloads.scenario,
            self._refresh,
            self._on_loop,
            self._teacher,
        )
        self._model, self._tab_key = "", link.tab
        self._presenting, self._trail = link.presenting, Trail()
        self._entries: dict[str, TabEntry] = {}
        self._tabs: dict[str, Tab] = {}
        self._policies: list[Policy] = []  # those that the frame has switches for
        self._moment: Moment | None = None
        self._ticket = 0  # the browser's count of its edits; echoed once an edit is drawn
        self._requested: Settings | None = None
        ignored = link.ignored
        if link.tab not in (known := tabs_of(link.scenario.model, bool(self.workspace.policies))):
            self._tab_key, reason = in_place_of(link.scenario.model, link.tab)
            ignored += (reason or str(unknown_name("tab", link.tab, known)),)
        self.frame.show(ignored=ignored, ack=0)
        self.workspace.param.watch(
            lambda *_: self._refresh(), ["settings", "dragging", "show_change", "show_survey", "bands", "paid_for"]
        )
        self._refresh()
        # A result that comes at once goes out with the page, which saves the browser a second round.
        self._solver.deliver_within(_FIRST_RESULT_SECONDS if is_prepared(self._model) else 0)
        self._loop.post(load_modules_in_background)  # which waits until the browser has the page

    def close(self) -> None:
        self._loop.close()
        self._jobs.close()
        self._teacher.close()

    def _actions(self) -> dict[str, Callable[..., None]]:
        workspace = self.workspace
        opened_file = Receiver(MAX_TOML_BYTES, self._open_file, lambda text: self.frame.notify(text))
        actions: dict[str, Callable[..., None]] = {
            "edit": self._edit,
            "model": lambda name: workspace.open_model(name),
            "preset": lambda name: workspace.open_preset(shipped_preset(self._model, name)),
            "baseline": lambda name: workspace.pin(shipped_preset(self._model, name)),
            "pin": workspace.pin_current,
            "unpin": workspace.unpin,
            "undo": workspace.undo,
            "reset": workspace.reset,
            "showChange": lambda on: setattr(workspace, "show_change", bool(on)),
            "showSurvey": lambda on: setattr(workspace, "show_survey", bool(on)),
            "bands": lambda on: setattr(workspace, "bands", bool(on)),
            "tab": self._open_tab,
            "present": self._present,
            "return": self._return,
            "startClass": lambda address: self._teacher.start(address),
            "resumeClass": lambda key: self._teacher.resume(key),
            "lockClass": lambda on: self._teacher.lock(on),
            "endClass": lambda: self._teacher.end(),
            "classAnswers": lambda: self._teacher.download(),
            "save": lambda name: self._downloads.scenario(workspace.scenario, name),
            "brief": lambda: self._downloads.brief(
                workspace.scenario, workspace.baseline, workspace.bands, workspace.pays
            ),
            "slides": lambda: self._downloads.slides(workspace, self._lesson_on_screen()),
            "publish": lambda: self._downloads.published(
                workspace.scenario, workspace.baseline, workspace.policies, self._lesson_on_screen()
            ),
            "handOut": lambda kind: self._downloads.lesson(workspace.place, kind),
            "upload": opened_file.receive,
            "nudge": self._answer_nudge,
        }
        return {name: self._on_loop(action) for name, action in actions.items()}

    def _on_loop(self, action: Callable[..., None]) -> Callable[..., None]:
        return lambda *values, **named: self._loop.run(partial(action, *values, **named))

    def _edit(self, changes: Mapping[str, object], dragging: bool, ticket: int, model: str) -> None:
        self._ticket = ticket
        before = (self.workspace.settings, self.workspace.dragging)
        try:
            if model == self._model:  # else it was on its way while the model changed
                self.workspace.edit(dict(changes), bool(dragging))
        except InputError as error:
            self.frame.notify(str(error))
            self.workspace.dragging = bool(dragging)
        if before == (self.workspace.settings, self.workspace.dragging):
            self._refresh()  # the browser still waits for its answer

    def _answer_nudge(self, ticket: int) -> None:
        """The browser has waited long. Deliver whatever is ready, and say whether more is coming."""
        self._loop.open_mail()
        self._solver.deliver_within(0)
        self.frame.answer_nudge(ticket, self._solver.is_busy)

    def _open_file(self, content: bytes, name: str) -> None:
        if "moves" in parse_toml(content, name).data:
            self.workspace.enact(policy_from_bytes(content, name, self._model))
        else:
            self.workspace.open(scenario_from_bytes(content, name))
        self.frame.notify(f"Opened {name}.", "done")

    def _refresh(self) -> None:
        settings = self.workspace.settings
        if settings is not self._requested:
            self._jobs.drop_outdated()
        self._loop.clear_timer()
        self._requested = settings
        if settings.scenario.model != self._model:
            self._switch_model(settings.scenario.model)
        elif list(self.workspace.policies.values()) != self._policies:
            self._set_up_frame()
        if self._tab_key not in self._entries:  # Back can return to a link's tab
            self._tab_key, _ = in_place_of(self._model, self._tab_key)
        self._solver.request(settings, self._ticket)

    def _switch_model(self, model: str) -> None:
        self._model, self._moment = model, None
        self._set_up_frame()
        for key in [key for key in self._tabs if not (key in self._entries and self._entries[key].outlasts_model)]:
            self._tabs.pop(key).close()
        if self._tab_key not in self._entries:
            self._tab_key = next(iter(self._entries))
        if self._tab_key not in self._tabs:
            self.body.objects = []
        self._show_frame(headline=None, failure="", preparing=not is_prepared(model))

    def _set_up_frame(self) -> None:
        self._policies = list(self.workspace.policies.values())
        self._entries = tabs_of(self._model, bool(self._policies))
        self.frame.setup = json.dumps(frame_state.setup(self._model, self._entries, self._policies))

    def _deliver(self, settings: Settings, ticket: int, outcome: Outcome) -> None:
        if settings.scenario.model != self._model:
            return
        if isinstance(outcome, str):
            self._show_frame(ack=ticket, failure=outcome, preparing=False)
            return
        workspace = self.workspace
        moment = Moment(
            settings.scenario,
            settings.baseline,
            *outcome,
            workspace.dragging,
            workspace.show_change,
            workspace.show_survey,
        )
        self._moment = moment
        self._show_frame(ack=ticket, failure="", preparing=False, headline=self._headline(moment))
        self._show_tab()
        if settings is workspace.settings:
            self._loop.set_timer(self._rest, _PAUSE_MS)

    def _headline(self, moment: Moment, intervals: Mapping[str, str] | None = None) -> dict[str, Any]:
        place = self.workspace.settings.place
        return frame_state.headline(moment, place.compared(moment.baseline) if place else "", intervals)

    def _show_frame(self, **state: Any) -> None:
        settings, tab = self.workspace.settings, self._tab_key
        self._presenting &= tab == LESSONS
        flags = self._presenting, self.workspace.bands, self.workspace.pays
        link = write_link(settings.scenario, settings.baseline, tab, settings.place, *flags)
        state |= {"link": link, "entry": self._trail.note(Stop(settings, tab)), "presenting": self._presenting}
        self.frame.show(settings=frame_state.settings(self.workspace), tab=tab, **state)

    def _present(self, on: bool) -> None:
        if on:
            if self.workspace.settings.place is None and (first := self._first_lesson()):
                self.workspace.open_step(first)
            self._open_tab(LESSONS)
        self._presenting = bool(on)
        self._show_frame()

    def _first_lesson(self) -> Place | None:
        places = (Place(key, shelf.find(key)) for key in shelf.titles())
        return next((place for place in places if place.lesson.model == self._model), None)

    def _lesson_on_screen(self) -> Place | None:
        place = self.workspace.place
        return place if self._tab_key == LESSONS and not place.is_tour else None

    def _return(self, entry: str, query: str) -> None:
        """The browser's Back or Forward."""
        settings, tab = self._trail.return_to(entry[:40], query, self.workspace.settings)
        self._jobs.drop("tab")
        self._tab_key = tab
        self.workspace.restore(settings)
        self._refresh()

    def _return_to_class(self, place: Place) -> None:
        """The class says which step it is on, so that no link can reveal an answer to it by accident."""
        if self._tab_key == LESSONS and place != self.workspace.place:
            self.workspace.open_step(place)

    def _open_tab(self, key: str) -> None:
        if key in self._entries and key != self._tab_key:
            self._jobs.drop("tab")
            self._tab_key = key
            self._show_frame()
            self._show_tab()
            self._rest()

    def _show_tab(self) -> None:
        if self._moment is None:
            return
        if self._tab_key not in self._tabs:
            self._tabs[self._tab_key] = self._entries[self._tab_key].build(self._visit)
        tab = self._tabs[self._tab_key]
        tab.show(self._moment)
        if not self.body.objects or self.body.objects[0] is not tab.layout:
            self.body.objects = [tab.layout]

    def _rest(self) -> None:
        self._loop.clear_timer()
        if self._moment is not None and self._moment.scenario is self.workspace.scenario:
            self._tabs[self._tab_key].rest(self._moment)
            if self.workspace.bands and not self._moment.band_label and not self._moment.dragging:
                self._start_bands(self._moment)

    def _start_bands(self, moment: Moment) -> None:
        from dashboard.tabs.bands import Bands, compute_bands  # brings in scipy

        def done(bands: Bands) -> None:
            if self._moment is moment:
                self._moment = replace(moment, bands=bands.curves, band_label=bands.label)
                self._show_frame(headline=self._headline(self._moment, bands.intervals))
                self._show_tab()

        self._jobs.start("bands", partial(compute_bands, moment.scenario, moment.baseline), done, label="Drawing bands")

    def _show_compiling(self, model: str, share: float) -> None:
        if model == self._model:
            self.frame.show(preparing={"compiled": round(share, 2)})

    def _show_progress(self, label: str, fraction: float) -> None:
        self.frame.show(work={"label": label, "fraction": round(fraction, 2)})
