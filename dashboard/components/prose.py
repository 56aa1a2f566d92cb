"""HTML from one of the page's templates, with its equations typeset."""

from dashboard.components.base import Component, drawn_by, stylesheets
from dashboard.components.resources import render


class Prose(Component):
    _esm = drawn_by("prose")

    def __init__(self, role: str = "none") -> None:
        """With the role "status", a screen reader speaks each change."""
        super().__init__(stylesheets=stylesheets("prose"))
        self.show(role=role)

    @classmethod
    def saying(cls, *paragraphs: str, heading: str = "") -> "Prose":
        prose = cls()
        prose.say(*paragraphs, heading=heading)
        return prose

    def write(self, template: str, /, **values: object) -> None:
        self.show(html=render(template, **values))

    def say(self, *paragraphs: str, heading: str = "") -> None:
        self.write("paragraphs.html", heading=heading, paragraphs=[text for text in paragraphs if text])
