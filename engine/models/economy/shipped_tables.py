"""The cell tables that the presets were estimated on, in presets/tables/economy/."""

import json
from pathlib import Path

import numpy as np

from engine.model import PRESETS
from engine.models.economy.types import Coverage, Population, Tables


def read_tables(preset: str) -> Tables:
    file = json.loads(_path(preset).read_text("utf-8"))
    return Tables(Population(*(np.array(file[name]) for name in Population._fields)), file["pay_unit"], Coverage())


def write_tables(preset: str, tables: Tables, credit: str) -> None:
    rounded = np.vectorize(lambda value: float(f"{value:.9g}"))
    file = {"credit": credit, "layout": "engine/models/economy/types.py", "pay_unit": tables.pay_unit}
    file |= {name: rounded(table).tolist() for name, table in tables.population._asdict().items()}
    lines = (f"{json.dumps(key)}: {json.dumps(value, separators=(',', ':'))}" for key, value in file.items())
    _path(preset).parent.mkdir(exist_ok=True)
    _path(preset).write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")


def _path(preset: str) -> Path:
    return PRESETS / "tables" / "economy" / f"{preset}.json"
