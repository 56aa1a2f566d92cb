"""The lists in presets/survey/: headers, words and the conventions of public surveys."""

import re
import tomllib
from fnmatch import translate
from functools import cache, lru_cache
from typing import Any

from engine.model import PRESETS
from engine.survey.tables.cells import phrase, words

_REPEAT = re.compile(r" \(column \d+\)$")  # added to a header that occurs twice
# In weeks. An hour is as many weeks as the worker's own hours make it.
PAY_PERIODS = {"hour": 0.0, "day": 1 / 5, "week": 1, "fortnight": 2, "half_month": 26 / 12, "four_weeks": 4}
PAY_PERIODS |= {"month": 52 / 12, "quarter": 13, "year": 52}


@cache
def lists(file: str) -> dict[str, Any]:
    return tomllib.loads((PRESETS / "survey" / f"{file}.toml").read_text("utf-8"))


@cache
def phrases(kind: str) -> frozenset[str]:
    """A list of words.toml."""
    return frozenset(phrase(text) for text in lists("words")[kind].split(","))


def mentions(text: str, kind: str) -> bool:
    padded = f" {phrase(text)} "
    return any(f" {listed} " in padded for listed in phrases(kind))


@cache
def pattern(names: str) -> re.Pattern[str]:
    """Matches any of the space-separated names, in which * stands for anything."""
    return re.compile("|".join(map(translate, names.split())))


@lru_cache(maxsize=4096)
def telling_words(header: str) -> tuple[str, ...]:
    """A header's words, less those such as "weekly" that do not say which role it has."""
    filler = pattern(lists("headers")["filler"])
    return tuple(word for word in words(_REPEAT.sub("", header)) if not filler.match(word))


def period_named(text: str) -> str:
    """The key of PAY_PERIODS that a cell such as "per month" names, if any."""
    said = " ".join(word for word in words(text) if word not in phrases("period_filler"))
    return next((period for period in PAY_PERIODS if said in phrases(period)), "")


def convention(header: str) -> dict[str, Any]:
    """What a public survey's codebook says of the column with this header; nothing for other headers."""
    return lists("surveys").get("".join(words(header)), {})
