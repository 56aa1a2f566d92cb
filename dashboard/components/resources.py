"""The page's files."""

from functools import cache
from pathlib import Path

import jinja2

_PACKAGED = Path(__file__).parents[1] / "_assets"
ASSETS = _PACKAGED if _PACKAGED.is_dir() else Path(__file__).parents[2] / "assets"

# Escaping is always on: names in scenarios, lessons and data files are users' text.
_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(ASSETS / "templates"), autoescape=True, undefined=jinja2.StrictUndefined
)


@cache
def read_asset(name: str) -> str:
    return (ASSETS / name).read_text("utf-8")


def render(template: str, /, **values: object) -> str:
    return _TEMPLATES.get_template(template).render(values)
