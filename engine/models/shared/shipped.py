"""A model's own files in presets/, read without the code that loads models."""

import tomllib
from functools import cache
from typing import Any

from engine.model import PRESETS, Values
from engine.result import Frozen


@cache
def preset_values(model: str, preset: str) -> Values:
    """What the preset sets, over what the preset that it starts from sets."""
    file = _read(model, preset)
    default = _read("models", model)["presets"][0]
    start = {} if preset == default else preset_values(model, file.get("preset", default))
    return Frozen(start | file.get("parameters", {}))


def tables(model: str) -> dict[str, Any]:
    """The inputs that are not sliders."""
    return _read("tables", model)


def _read(folder: str, name: str) -> dict[str, Any]:
    return tomllib.loads((PRESETS / folder / f"{name}.toml").read_text("utf-8"))
