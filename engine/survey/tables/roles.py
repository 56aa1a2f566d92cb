"""Which roles there are, and which headers suggest them."""

from collections.abc import Collection, Mapping, Sequence

from engine.survey.tables.cells import words
from engine.survey.tables.vocabulary import lists, pattern, telling_words

SPOUSES = ("wife", "husband")
_PERSONAL = ("hours", "earnings", "hourly_pay", "skill", "occupation", "age")
IDENTIFIERS = ("year", "household", "person", "partner", "mother", "father")
SPOUSES_LINKS = ("couple", "partner", "spouse")  # of several, the first is used
YES_OR_NO = {
    "young_child": "a young child",
    "at_work": "having a job",
    "self_employed": "being self-employed",
    "spouse": "the head of the household or the head's partner",
    "own_child": "a child of theirs",
}
# These say whom to count and how to read the other columns. A code for missing that names no role passes them by.
CONTEXT = ("age", "pay_period", "at_work", "self_employed", "spouse", "own_child", *IDENTIFIERS)
# By layout, which is what one row holds.
ROLES = {
    "people": ("sex", *_PERSONAL, "weight", "couple", "young_child", *CONTEXT[1:]),
    "couples": (*(f"{spouse}_{role}" for role in _PERSONAL for spouse in SPOUSES), "weight", "young_child"),
    "moments": ("moment", "value", "standard_error"),
}
EVERY_ROLE = dict.fromkeys(role for roles in ROLES.values() for role in roles).keys()
# Hourly pay may stand in for earnings.
REQUIRED = {"people": ROLES["people"][:3], "couples": ROLES["couples"][:4], "moments": ROLES["moments"][:2]}
AMOUNTS = ("hours", "earnings", "hourly_pay", "weight")
_ALIASES = {"education": "skill", "hourly_wage": "hourly_pay"}

Parts = Mapping[str, Sequence[str]]  # header → its telling words


def kind_of(role: str) -> str:
    """A role without its spouse."""
    return role.removeprefix("wife_").removeprefix("husband_")


def canonical(role: str) -> str:
    role = role.strip().lower()
    return role.removesuffix(kind_of(role)) + _ALIASES.get(kind_of(role), kind_of(role))


def spoken(role: str) -> str:
    """A role as messages name it."""
    return role.replace("skill", "education")


def hourly(role: str) -> str:
    """The role of hourly pay that stands in for a role of earnings."""
    return role.replace("earnings", "hourly_pay")


def lacking(found: Collection[str], layout: str) -> list[str]:
    return [role for role in REQUIRED[layout] if role not in found and hourly(role) not in found]


def with_one_kind_of_pay(found: Mapping[str, str]) -> dict[str, str]:
    """Without the hourly pay of anyone whose earnings are given."""
    needless = {hourly(role) for role in found if kind_of(role) == "earnings"}
    return {role: header for role, header in found.items() if role not in needless}


def matches(headers: Sequence[str], layout: str) -> dict[str, list[str]]:
    """For each role but the weight that some header suggests, the headers that suggest it most strongly."""
    parts = {header: telling_words(header) or words(header) for header in headers}
    found = {role: _best(parts, role) for role in ROLES[layout] if role == kind_of(role) and role != "weight"}
    if layout == "couples":
        by_spouse = {spouse: {header: _without(spouse, terms) for header, terms in parts.items()} for spouse in SPOUSES}
        marked = {
            spouse: {role: _best(spouses_parts, role) for role in _PERSONAL}
            for spouse, spouses_parts in by_spouse.items()
        }
        unmarked = {header: terms for header, terms in parts.items() if not any(by_spouse[s][header] for s in SPOUSES)}
        for role in _PERSONAL:
            alike = _PERSONAL[1:3] if role in _PERSONAL[1:3] else (role,)
            for spouse, other in (SPOUSES, SPOUSES[::-1]):
                # A survey of one spouse marks only the other's columns.
                implied = any(marked[other][r] for r in alike) and not any(marked[spouse][r] for r in alike)
                found[f"{spouse}_{role}"] = _best(unmarked, role) if implied else marked[spouse][role]
    return {role: best for role, best in found.items() if best}


def guess_layout(headers: Sequence[str]) -> tuple[str, int]:
    """The layout whose required roles the headers cover best, and how many they cover."""
    absent = {layout: len(lacking(matches(headers, layout), layout)) for layout in ROLES}
    covered = {layout: len(REQUIRED[layout]) - absent[layout] for layout in ROLES}
    layout = max(ROLES, key=lambda layout: (not absent[layout], covered[layout] if absent[layout] else 0))
    return (layout, covered[layout]) if covered[layout] > 1 else ("people", covered["people"])


def says_period(header: str) -> bool:
    """Whether a header of pay rules out pay by the hour, as "Monthly salary" does."""
    return any(map(pattern(lists("headers")["periods"]).match, words(header)))


def _best(parts: Parts, role: str) -> list[str]:
    for names in map(pattern, lists("headers")["roles"].get(role, ())):
        if found := [header for header, terms in parts.items() if terms and names.match("".join(terms))]:
            return found
    return []


def _without(spouse: str, parts: Sequence[str]) -> list[str]:
    """A header's words less the mark of this spouse; none if it has no such mark."""
    marks = lists("headers")["spouses"][spouse].split()
    if any(word in marks for word in parts):
        return [word for word in parts if word not in marks]
    joined = "".join(parts)
    if joined == "wage":  # not a wife's age
        return []
    for mark in sorted(marks, key=len, reverse=True):
        for rest in {joined.removeprefix(mark), joined.removesuffix(mark)} - {joined}:
            if any(_best({rest: [rest]}, role) for role in _PERSONAL):
                return [rest]
    return []
