"""A component that shows JSON state and reports the visitor's actions."""

import json
from collections.abc import Callable, Mapping
from typing import Any

import param
from panel.custom import JSComponent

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
        self._shown: dict[str, Any] = {}

    def show(self, **state: Any) -> None:  # type: ignore[override]
        """Update some keys of the state. Panel's method of this name, which starts a server, is of no use here."""
        self._shown |= state
        self.state = json.dumps(self._shown, ensure_ascii=False, allow_nan=False)

    def _handle_msg(self, data: Any) -> None:
        arguments = dict(data)
        self._actions[arguments.pop("action")](**arguments)
