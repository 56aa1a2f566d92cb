"""A recipe, and what it makes of one file's headers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from engine.survey.options import LISTS, Options, some
from engine.survey.tables.cells import tidy
from engine.survey.tables.fields import LEAVE_OUT, Field
from engine.survey.tables.roles import SPOUSES_LINKS, canonical, kind_of, spoken

# A column that the user names for one of these roles may be the very one that the recipe reads for another.
_KIN = (("earnings", "hourly_pay"), (*SPOUSES_LINKS, "household"))
_WITHOUT = {
    "weight": "every row counts the same",
    "age": "nobody is left out by age",
    "at_work": "whoever has hours counts as having a job",
    "self_employed": "the self-employed are not left out",
}


@dataclass(frozen=True)
class Recipe:
    name: str = ""  # the empty recipe leaves everything to the headers and the user
    source: str = ""
    tried_on: str = ""
    notes: tuple[str, ...] = ()
    recognised_by: tuple[str, ...] = ()
    codebook: bool = False  # it lists every code and every role, so nothing is doubted or guessed
    join: tuple[tuple[str, ...], ...] = ()  # each part of the key that joins files, under its name in each
    # By role, or by reason to leave people out. The first whose columns are there is used; with none, no column is.
    roles: Mapping[str, tuple[Field, ...]] = field(default_factory=dict)
    answers: Options = field(default_factory=Options)
    sheet: str = ""
    encoding: str = ""

    @property
    def headers(self) -> set[str]:
        """All that it may read, tidied."""
        return {tidy(header) for fields in self.roles.values() for own in fields for header in own.headers}

    def recognises(self, headers: Sequence[str]) -> bool:
        return bool(self.recognised_by) and set(map(tidy, self.recognised_by)) <= set(map(tidy, headers))


class Applied(NamedTuple):
    roles: dict[str, str | Field]
    options: Options
    notes: list[str]
    doubts: list[str]


def apply(recipe: Recipe, headers: Sequence[str], chosen: Mapping[str, str], options: Options) -> Applied:
    """What the user chooses or answers goes before the recipe."""
    present, found = set(map(tidy, headers)), Applied({}, _merged(recipe.answers, options), [], [])
    said = {canonical(role) for role in chosen}
    for role, fields in recipe.roles.items():
        usable = [own for own in fields if present.issuperset(map(tidy, own.headers))]
        if usable or not (recipe.codebook and fields):  # the reader names the column that a plain recipe misses
            found.roles[role] = replace((usable or fields)[0], trusted=recipe.codebook) if fields else ""
        elif role not in said and (role in _WITHOUT or role.startswith(LEAVE_OUT)):
            effect = _WITHOUT.get(role, f"nobody is left out as {role.removeprefix(LEAVE_OUT)}")
            wanted = some(list(dict.fromkeys(own.columns[0] for own in fields)))
            (found.doubts if role in _WITHOUT else found.notes).append(f"The file lacks {wanted}, so {effect}.")
    if passed_over := [
        spoken(role) for role in recipe.roles if role not in {*found.roles, *said, *_WITHOUT} and LEAVE_OUT not in role
    ]:
        found.notes.append(f"The file lacks the recipe's columns for: {', '.join(passed_over)}.")
    if recipe.codebook:
        found.roles.update({role: "" for role in ("year", "pay_period", "young_child") if role not in recipe.roles})
    for given, header in chosen.items():
        _choose(found, given, header)
    return found


def _choose(found: Applied, given: str, header: str) -> None:
    role = canonical(given)
    kin = next((kinds for kinds in _KIN if kind_of(role) in kinds), (kind_of(role),))
    rivals = [role.removesuffix(kind_of(role)) + kind for kind in kin]
    for rival in rivals:
        own = found.roles.get(rival)
        is_same = isinstance(own, Field) and tidy(header) in map(tidy, own.columns) and (rival == role or own.trusted)
        if is_same:
            if rival != role:
                found.notes.append(f"{some([header])} is read as the recipe says, as {spoken(rival)}.")
            return
    replaced = [rival for rival in rivals if rival != "household"] if role != "household" else []
    for rival in (role, *(replaced if header or role == "couple" else ())):
        if isinstance(found.roles.get(rival), Field):
            del found.roles[rival]
    if found.roles.get(role) == "":
        del found.roles[role]
    found.roles[given] = header


def _merged(answers: Options, given: Options) -> Options:
    said = {name: value for name, value in vars(given).items() if value}
    if given.women or given.men:  # half of each would contradict the other half
        said |= {"women": given.women, "men": given.men}
    said |= {name: (*getattr(answers, name), *getattr(given, name)) for name in LISTS if name != "education_order"}
    return replace(answers, **said)
