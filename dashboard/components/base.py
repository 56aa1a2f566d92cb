"""A component that shows JSON state and reports the visitor's actions."""

import json
from collections.abc import Callable, Mapping
from typing import Any

import orjson
import param
from panel.custom import JSComponent

from dashboard.components.messages import as_one_message
from dashboard.components.resources import read_asset

Actions = Mapping[str, Callable[..., None]]


def drawn_by(function: str) -> str:
    """The module text that hands rendering to a function that assets/js/main.js exposes."""
    return f"export function render(context) {{ return window.gaplab.{function}(context) }}"


def stylesheets(*names: str) -> list[str]:
    """Inline, because a linked sheet hides a component until it has loaded."""
    return [read_asset(f"css/{name}.css") for name in ("controls", *names)]


class Component(JSComponent):
    # One string travels far faster than the nested structure would through Bokeh's serialiser.
    state = param.String("{}")

    def __init__(self, actions: Actions | None = None, **params: Any) -> None:
        super().__init__(**{"sizing_mode": "stretch_width", "margin": 0} | params)
        self._actions = actions or {}
        self._text = "{}"
        self._shown: dict[str, str] = {}  # key → its entry as JSON

    def show(self, **state: Any) -> None:  # type: ignore[override]
        """Update some keys of the state. Panel's method of this name, which starts a server, is of no use here."""
        self._shown |= {key: f'"{key}":{_encode(value)}' for key, value in state.items()}
        text = f"{{{','.join(self._shown.values())}}}"
        if text != self._text:
            self._text = text
            for model, _ in self._models.values():  # straight to Bokeh: Panel's way there costs more than a solve
                with as_one_message(model.document):
                    model.data.state = text

    def _get_model(self, *arguments: Any, **named: Any) -> Any:
        with param.discard_events(self):
            self.state = self._text
        return super()._get_model(*arguments, **named)

    def _link_props(self, *arguments: Any, **named: Any) -> None:
        """The browser sets no property, so Panel need not listen for that."""

    def _process_bokeh_event(self, doc: Any, event: Any) -> None:
        self._process_event(event)  # without Panel's count of busy components, which the page does not show

    def _handle_msg(self, data: Any) -> None:
        arguments = dict(data)
        self._actions[arguments.pop("action")](**arguments)


def _encode(value: object) -> str:
    try:
        return orjson.dumps(value, option=orjson.OPT_SERIALIZE_NUMPY).decode()  # many times faster at numbers
    except orjson.JSONEncodeError:  # such as half of a character, in a user's text
        return json.dumps(value, allow_nan=False)
