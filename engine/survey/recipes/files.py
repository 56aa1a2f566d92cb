"""Recipes as TOML. Shipped recipes and users' own share this format (docs/recipes.md)."""

import json
import math
import os
import re
from collections.abc import Mapping
from dataclasses import fields
from functools import cache
from pathlib import Path
from typing import Any

from engine.errors import InputError, quoted, unknown_name
from engine.model import PRESETS
from engine.scenarios.text_files import TomlFile, names_a_file, parse_toml, read_toml, typed
from engine.survey.options import LISTS, Options
from engine.survey.recipes.recipe import Recipe
from engine.survey.tables.cells import show_code
from engine.survey.tables.fields import LEAVE_OUT, OPERANDS, Field
from engine.survey.tables.roles import EVERY_ROLE, YES_OR_NO, canonical, spoken

VERSION = 1
NO_RECIPE = "none"
_TEXTS = ("name", "source", "tried_on", "sheet", "encoding")
_KEYS = (*_TEXTS, "notes", "recognised_by", "codebook", "join", "columns", "leave_out", "answers")
_FIELD_KEYS = ("column", "missing", "yes", "means", *OPERANDS, "note")
_LONGEST_TEXT, _MOST_CODES = 600, 500

RecipeRef = str | os.PathLike[str] | None


@cache
def shipped_recipes() -> dict[str, Recipe]:
    return {path.stem: _build(read_toml(path)) for path in sorted((PRESETS / "recipes").glob("*.toml"))}


def resolve_recipe(recipe: RecipeRef) -> Recipe | None:
    """A shipped recipe's name or a file's path, for Python callers and the command line only. None is "detect it"."""
    if recipe is None or recipe == "":
        return None
    known, text = {**shipped_recipes(), NO_RECIPE: Recipe()}, str(recipe)
    if isinstance(recipe, str) and text.lower() in known:
        return known[text.lower()]
    if names_a_file(recipe):
        return _build(read_toml(Path(text)))
    raise unknown_name("recipe", recipe, known)


def recipe_from_bytes(content: bytes, file_name: str) -> Recipe:
    return _build(parse_toml(content, file_name))


def recipe_to_toml(recipe: Recipe) -> str:
    """One line for each role, which is easier to edit than the nested tables that a library would write."""
    top = {key: getattr(recipe, key) for key in _KEYS if getattr(recipe, key, None)}
    top.pop("answers")
    written = {role: [_as_table(own) for own in choices] or [""] for role, choices in recipe.roles.items()}
    entries = {role: choices[0] if len(choices) == 1 else choices for role, choices in written.items()}
    tables = {
        "": {"version": VERSION, **top},
        "columns": {spoken(role): entry for role, entry in entries.items() if not role.startswith(LEAVE_OUT)},
        "leave_out": {role.removeprefix(LEAVE_OUT): entry for role, entry in entries.items() if LEAVE_OUT in role},
        "answers": {name: value for name, value in vars(recipe.answers).items() if value},
    }
    parts = [
        f"[{name}]\n" * bool(name) + "".join(f"{_pair(*pair)}\n" for pair in table.items())
        for name, table in tables.items()
        if table
    ]
    return "# How gaplab reads this survey. The manual's page on recipes lists what you can add.\n" + "\n".join(parts)


def _build(file: TomlFile) -> Recipe:
    for key in {"model", "parameters", "steps"} & file.data.keys():
        with file.at(key):
            raise InputError("this is a scenario, a policy or a lesson, not a recipe for reading a survey.")
    file.check_format(VERSION, _KEYS)
    found: dict[str, Any] = {}
    for key in (*_TEXTS, "notes", "recognised_by", "join", "codebook"):
        with file.at(key):
            if key in file.data:
                found[key] = _setting(file.data[key], key)
    found["name"] = (found.get("name") or Path(file.name).stem)[:100]
    return Recipe(**found, roles=_roles(file, "columns") | _roles(file, "leave_out"), answers=_answers(file))


def _setting(value: object, key: str) -> object:
    if key == "codebook":
        if not isinstance(value, bool):
            raise InputError(f"'codebook' must be true or false, not {quoted(value)}.")
        return value
    if key == "join":
        return tuple(_texts(part, key) for part in _listed(value))
    return _text(value, key) if key in _TEXTS else _texts(value, key)


def _roles(file: TomlFile, table: str) -> dict[str, tuple[Field, ...]]:
    found = {}
    start = max(file.line_of(table) - 1, 0)
    for name, entry in file.get(table, dict, {}).items():
        with file.at(name, start):
            role = canonical(name) if table == "columns" else LEAVE_OUT + _text(name, table)
            if table == "columns" and role not in EVERY_ROLE:
                raise unknown_name("role", name, map(spoken, EVERY_ROLE))
            if role in found:
                raise InputError(f"{quoted(name)} is another name for a role that is already given.")
            choices = _listed(entry)
            found[role] = tuple(_field(choice) for choice in choices if choice != "")
            if (
                any("yes" in choice for choice in choices if isinstance(choice, dict))
                and role in EVERY_ROLE - YES_OR_NO.keys()
            ):
                raise InputError(f"{quoted(name)} is not a yes or a no, so it takes 'means' and not 'yes'.")
    return found


def _field(entry: object, is_operand: bool = False) -> Field:
    if isinstance(entry, str):
        return Field((_text(entry, "column"),))
    if not isinstance(entry, dict):
        raise InputError(f"a column's name goes in quotes, or in {{ column = ... }}; {quoted(entry)} is neither.")
    allowed = ("column", "missing", "means") if is_operand else _FIELD_KEYS
    for key in entry.keys() - set(allowed):
        raise unknown_name("key", key, allowed)
    if not (columns := _texts(entry.get("column", []), "column")):
        raise InputError("'column' is missing.")
    means = [(code, "yes") for code in _codes(entry.get("yes", []), "yes")]
    for codes, meaning in typed(entry, "means", dict, {}).items():
        numbers = re.fullmatch(r"((-?[0-9.]+|blank) ?(, ?|$))+", codes[:200])  # a word may have a comma of its own
        means += [(code.strip(), _code(meaning, "means")) for code in (codes.split(",") if numbers else [codes])]
    if len(means) > _MOST_CODES:
        raise InputError(f'a column takes at most {_MOST_CODES} codes. Use ranges, such as "100..199".')
    operands: dict[str, Any] = {key: _operand(entry.get(key), key) for key in OPERANDS}
    note = _text(entry.get("note", ""), "note")
    return Field(columns, _codes(entry.get("missing", []), "missing"), tuple(means), note=note, **operands)


def _operand(value: Any, key: str) -> float | Field | None:
    if value is None or isinstance(value, str | dict):
        return None if value is None else _field(value, is_operand=True)
    if type(value) not in (int, float) or not abs(value) < 1e15 or (key == "divide_by" and not value > 1e-12):
        above = " above 0" if key == "divide_by" else ""
        raise InputError(f"'{key}' must be a column's name or a number{above}, not {quoted(value)}.")
    return float(value)


def _answers(file: TomlFile) -> Options:
    known, found = [option.name for option in fields(Options)], {}
    for name, value in file.get("answers", dict, {}).items():
        with file.at(name, max(file.line_of("answers") - 1, 0)):
            if name not in known:
                raise unknown_name("answer", name, known)
            codes = _codes(value, name)
            found[name] = codes if name in LISTS else ";".join(codes)
            Options(**{name: found[name]})  # type: ignore[arg-type]
    return Options(**found)  # type: ignore[arg-type]


def _codes(value: object, key: str) -> tuple[str, ...]:
    listed = _listed(value)
    if len(listed) > _MOST_CODES:
        raise InputError(f"'{key}' takes at most {_MOST_CODES} codes.")
    return tuple(_code(code, key) for code in listed)


def _code(value: Any, key: str) -> str:
    if type(value) in (int, float) and abs(value) < 1e100 and math.isfinite(value):
        return show_code(value)
    return ("yes" if value else "no") if isinstance(value, bool) else _text(value, key).strip()


def _listed(value: object) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _texts(value: object, key: str) -> tuple[str, ...]:
    return tuple(_text(entry, key) for entry in _listed(value))


def _text(value: object, key: str) -> str:
    if not isinstance(value, str) or len(value) > _LONGEST_TEXT * (1 if key not in LISTS else 20):
        raise InputError(f"'{key}' takes text in quotes, of up to {_LONGEST_TEXT} characters, not {quoted(value)}.")
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", value)  # which could steer a terminal


def _as_table(own: Field) -> str | dict[str, Any]:
    only_yes = all(meaning == "yes" for _, meaning in own.means)
    operands = {key: getattr(own, key) for key in OPERANDS}
    table = {
        "column": own.columns[0] if len(own.columns) == 1 else own.columns,
        "missing": own.missing,
        "yes": [code for code, _ in own.means] if only_yes else [],
        "means": {} if only_yes else dict(own.means) | dict(reversed(own.means)),
        **{key: _as_table(value) if isinstance(value, Field) else value for key, value in operands.items()},
        "note": own.note,
    }
    table = {key: value for key, value in table.items() if value or value == 0}
    return own.columns[0] if table == {"column": own.columns[0]} else table


def _pair(key: str, value: object) -> str:
    return f"{key if re.fullmatch(r'[A-Za-z_]+', key) else _inline(key)} = {_inline(value)}"


def _inline(value: object) -> str:
    if isinstance(value, Mapping):
        return f"{{ {', '.join(_pair(*pair) for pair in value.items())} }}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_inline, value))}]"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
