"""What each model fits by default, from presets/calibration/MODEL.toml (format: docs/your-data.md)."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass

from engine.errors import InputError
from engine.model import PRESETS
from engine.scenarios.catalogue import calibratable_models, card

FOLDER = PRESETS / "calibration"


@dataclass(frozen=True)
class Plan:
    targets: list[str]  # the moments of survey rows to fit; the others are only compared
    free: Mapping[str, str]  # moment → the parameter that is freed to meet it


def plan(model: str) -> Plan:
    card(model)
    if model not in calibratable_models():
        raise InputError(
            f"The {model} model cannot be fitted to moments. These can: {', '.join(calibratable_models())}."
        )
    return Plan(**tomllib.loads((FOLDER / f"{model}.toml").read_text("utf-8")))
