"""Which column plays which part."""

import re
from collections.abc import Mapping, Sequence

from engine.errors import InputError, quoted, unknown_name
from engine.survey.cells import tidy, words
from engine.survey.options import Ambiguous

SPOUSES = ("wife", "husband")
_OWN = ("hours", "earnings", "skill", "occupation")
# By layout, which is what one row holds.
ROLES = {
    "people": ("sex", *_OWN, "weight", "couple"),
    "couples": (*(f"{spouse}_{role}" for role in _OWN for spouse in SPOUSES), "weight"),
    "moments": ("moment", "value", "standard_error"),
}
REQUIRED = {"people": ROLES["people"][:3], "couples": ROLES["couples"][:4], "moments": ROLES["moments"][:2]}

# Headers with their words run together. Each later string is a weaker match.
_NAMES = {
    "sex": ("sex gender", "female male woman man sexe sexo geschlecht"),
    "hours": ("hours hrs", "hour workhours workinghours uhrswork uhrsworkt wkhp stunden heures horas"),
    "earnings": ("earnings earns earn earning", "pay salary incwage earnweek wagp", "income wage wages"),
    "skill": ("skill skills", "education educ edu schooling school"),
    "occupation": ("occupation occ", "job profession isco occp"),
    "weight": ("weight weights wt wgt", "perwt pwgtp asecwt wtfinl earnwt pweight"),
    "couple": ("couple coupleid",),
    "moment": ("moment moments statistic statistics", "name"),
    "value": ("value values data estimate", "target"),
    "standard_error": ("standarderror standarderrors se stderr stderror",),
}
_FILLER = {
    "a", "annual", "code", "eur", "gbp", "gross", "in", "is", "labor", "labour", "level", "month", "monthly", "net",
    "of", "per", "person", "sample", "sampling", "survey", "the", "total", "usd", "usual", "week", "weekly", "work",
    "worked", "year", "yearly", "years", "yrs",
}  # fmt: skip
_REPEAT = re.compile(r" \(column \d+\)$")  # added to a header that occurs twice
_SPOUSE_WORDS = {
    "wife": ("wife", "wives", "woman", "women", "female", "her", "wif", "f", "w"),
    "husband": ("husband", "husbands", "man", "men", "male", "his", "hus", "m", "h"),
}


def matches(headers: Sequence[str], layout: str) -> dict[str, list[str]]:
    """For each role that some header suggests, the headers that suggest it most strongly."""
    parts = {header: [word for word in words(_REPEAT.sub("", header)) if word not in _FILLER] for header in headers}
    if layout != "couples":
        found = {role: _best(parts, role) for role in ROLES[layout]}
        return {role: best for role, best in found.items() if best}
    found = {"weight": _best(parts, "weight")}
    by_spouse = {spouse: {header: _without(spouse, own) for header, own in parts.items()} for spouse in SPOUSES}
    for role in _OWN:
        wife, husband = (_best(by_spouse[spouse], role) for spouse in SPOUSES)
        if wife or husband:  # a survey of one spouse marks only the other's columns
            plain = _best(parts, role)
            found |= {f"wife_{role}": wife or plain, f"husband_{role}": husband or plain}
    return {role: best for role, best in found.items() if best}


def guess_layout(headers: Sequence[str]) -> tuple[str, int]:
    """The layout whose required roles the headers cover best, and how many they cover."""
    covered = {layout: len(matches(headers, layout).keys() & set(REQUIRED[layout])) for layout in ROLES}
    layout = max(ROLES, key=lambda layout: (covered[layout] == len(REQUIRED[layout]), covered[layout]))
    return (layout, covered[layout]) if covered[layout] > 1 else ("people", covered["people"])


def layout_of(chosen: Mapping[str, str], guessed: str) -> str:
    """The layout that has all the chosen roles."""
    known = dict.fromkeys(role for roles in ROLES.values() for role in roles)
    for role in chosen.keys() - known.keys():
        raise unknown_name("role", role, known)
    for layout in (guessed, *ROLES):
        if chosen.keys() <= set(ROLES[layout]):
            return layout
    raise InputError(f"The roles {', '.join(chosen)} do not go together: a row is a person, a couple or a moment.")


def settle(
    headers: Sequence[str], layout: str, suggested: Mapping[str, Sequence[str]], chosen: Mapping[str, str]
) -> tuple[dict[str, str], list[str]]:
    """Role → header, with choices overriding suggestions; and notes. A role chosen as "" is left unused."""
    picked = {role: _header(headers, name) for role, name in chosen.items() if name}
    roles: dict[str, str] = {}
    notes = []
    for role in ROLES[layout]:
        options = [] if role in chosen else [name for name in suggested.get(role, ()) if name not in picked.values()]
        if role in picked or len(options) == 1:
            header = picked.get(role) or options[0]
            for other in (other for other in roles if roles[other] == header):
                raise InputError(f"The column {quoted(header)} cannot be both {other} and {role}.")
            roles[role] = header
        elif role in REQUIRED[layout]:
            cause = f"Several columns could be {role}" if options else f"No column was found for {role} among"
            raise Ambiguous(
                f"{cause}: {some(options or headers)}. Say which it is.", "column", options or headers, role
            )
        elif options:
            notes.append(f"Several columns could be {role} ({some(options)}), so none is used until you choose.")
    return roles, notes


def some(names: Sequence[str], most: int = 25) -> str:
    return ", ".join(quoted(name, 30) for name in names[:most]) + (", …" if len(names) > most else "")


def _best(parts: Mapping[str, list[str]], role: str) -> list[str]:
    for names in _NAMES[role]:
        known = set(names.split())
        if found := [header for header, own in parts.items() if "".join(own) in known]:
            return found
    return []


def _without(spouse: str, parts: list[str]) -> list[str]:
    """A header's words less the mark of this spouse; none if it has no such mark."""
    marks = _SPOUSE_WORDS[spouse]
    if any(word in marks for word in parts):
        return [word for word in parts if word not in marks]
    joined = "".join(parts)
    for mark in sorted((mark for mark in marks if len(mark) > 2), key=len, reverse=True):
        for rest in (joined.removeprefix(mark), joined.removesuffix(mark)):
            if rest != joined and any(_best({rest: [rest]}, role) for role in _OWN):
                return [rest]
    return []


def _header(headers: Sequence[str], name: str) -> str:
    if name in headers:
        return name
    for spelling in (tidy, words):
        alike = [header for header in headers if spelling(header) == spelling(name)]
        if len(alike) == 1:
            return alike[0]
    raise unknown_name("column", name, headers[:200])
