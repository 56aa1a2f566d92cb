"""The stops that the browser's Back and Forward return to: one for each change of tab, model, preset or lesson."""

import secrets
from typing import NamedTuple
from urllib.parse import parse_qsl

from cachetools import LRUCache

from dashboard.session.links import read_link
from dashboard.session.workspace import Settings

_MOST_STOPS = 50  # as many as browsers keep


class Stop(NamedTuple):
    settings: Settings
    tab: str


class Trail:
    """It keeps whole settings, since a link leaves out a file's sources and a survey's values."""

    def __init__(self) -> None:
        self._stops: LRUCache[str, Stop] = LRUCache(_MOST_STOPS)
        self._entry = ""

    def note(self, now: Stop) -> str:
        """Returns the name of the browser's history entry for it."""
        last = self._stops.get(self._entry)
        if last is None or (last.tab, _subject(last.settings)) != (now.tab, _subject(now.settings)):
            self._entry = secrets.token_hex(6)
        self._stops[self._entry] = now
        return self._entry

    def return_to(self, entry: str, query: str, current: Settings) -> Stop:
        """An entry from before a reload has only its link. Sliders stay where they are if only the tab differs."""
        stop = self._stops.get(entry) or _from_link(query)
        if _subject(stop.settings) == _subject(current):
            stop = Stop(current, stop.tab)
        self._entry, self._stops[entry] = entry, stop
        return stop


def _subject(settings: Settings) -> object:
    """What was opened: a preset, a file or a lesson. A lesson is one subject through all its steps."""
    place, origin = settings.place, settings.origin
    if place is None or place.is_tour:
        return origin
    return place.key, None if origin == place.scenario else origin


def _from_link(query: str) -> Stop:
    link = read_link(dict(parse_qsl(query.removeprefix("?"), keep_blank_values=True)))
    settings = Settings(link.origin, link.scenario, link.baseline, link.place)
    return Stop(settings, link.tab)
