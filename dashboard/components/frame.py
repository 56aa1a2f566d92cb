"""Everything around the tabs' contents: toolbar, sliders, headline, notices and the tab bar."""

import base64

import param

from dashboard.components.base import Component, drawn_by


class Frame(Component):
    _esm = drawn_by("frame")

    setup = param.String("{}", doc="What changes only with the model: its sliders, presets and tabs.")

    def notify(self, text: str, kind: str = "error", details: tuple[str, ...] = ()) -> None:
        self._send_msg({"notice": {"text": text, "kind": kind, "details": list(details)}})

    def download(self, name: str, content: bytes) -> None:
        self._send_msg({"download": {"name": name, "content": base64.b64encode(content).decode()}})

    def show_table(self, html: str) -> None:
        self._send_msg({"dialog": html})

    def answer_nudge(self, ticket: int, solving: bool) -> None:
        self._send_msg({"alive": {"ticket": ticket, "solving": solving}})
