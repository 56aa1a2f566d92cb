"""Who is whose spouse, and whose the young children are. People are their rows, and −1 is nobody."""

from collections.abc import Sequence

import numpy as np

from engine.errors import InputError, quoted
from engine.result import Array
from engine.survey.meanings.categories import categories_of, without_negative_codes
from engine.survey.meanings.screening import Screening
from engine.survey.meanings.suspects import FEWEST_TO_JUDGE
from engine.survey.meanings.yes_or_no import read_yes_or_no
from engine.survey.options import Ambiguous
from engine.survey.tables.column import Indices, Mask
from engine.survey.tables.identifiers import identities, numbered, rows_among
from engine.survey.tables.roles import SPOUSES_LINKS

SCHOOL_AGE = 6
_PARENT_OLDER_BY = (15, 55)
_MOST_CROWDED = 0.1  # of the people with a couple's number, those who share it with more than one other
_NEEDS = {"spouse": "household", "own_child": "household", "partner": "person", "mother": "person", "father": "person"}
_ROSTER = (
    "A household's roster is linked by the roles household and spouse (the head or the head's partner), or by person "
    "and partner (the partner's own number)."
)


class Links:
    """Numbers may start again each year, and a person's number in each household."""

    def __init__(self, screening: Screening, woman: Mask, present: Mask) -> None:
        self._screening, self._columns, self._woman, self._present = screening, screening.columns, woman, present
        self.unpaired = np.zeros(woman.size, dtype=bool)  # whom a roster shows to be neither single nor wife or husband
        for role, needed in _NEEDS.items():
            if role in self._columns and needed not in self._columns:
                message = f"The role {role} needs the role {needed} beside it. Say which column that is."
                raise Ambiguous(message, "column", (), needed)
        year = [np.nan_to_num(self._identity("year"), nan=-1)] if "year" in self._columns else []
        self._household = [*year, self._identity("household")] if "household" in self._columns else year

    @property
    def role(self) -> str:
        """That which links spouses, if any does."""
        return next((role for role in SPOUSES_LINKS if role in self._columns), "")

    def spouses(self, needed: bool) -> tuple[Indices, Indices]:
        """Wives, and beside each her husband. A link that fails is asked about if it is `needed`."""
        if not self.role:
            if needed and not self._screening.by_codebook:
                self._screening.notes.append(f"No column links spouses, so there are no couples. {_ROSTER}")
            return np.arange(0), np.arange(0)
        groups = {"couple": self._by_shared_number, "partner": self._by_pointer, "spouse": self._by_relationship}
        group = np.where(self._present, groups[self.role](), -1)
        wife, husband, sizes = self._pairs(group)
        others = np.append((sizes > 1), False)[group]
        others[wife] = others[husband] = False
        if self.role != "couple":
            self.unpaired = others
        elif others.any():
            count = int((sizes > 1).sum()) - wife.size
            self._screening.notes.append(
                f"{count:,} couples are not one woman and one man, so they count as individuals."
            )
        crowded, fault = sizes[sizes > 2].sum(), ""
        if not wife.size and self._present.sum() >= FEWEST_TO_JUDGE and (sizes.any() or self.role != "couple"):
            fault = "links nobody to a spouse"
        elif crowded >= FEWEST_TO_JUDGE and crowded > _MOST_CROWDED * sizes.sum():
            fault = f"puts {crowded:,} people in groups of more than two, who would all count as single"
        if fault:
            self._report(fault, needed)
        return wife, husband

    def young_children(self, age: Array) -> Array | None:
        """1 for the parents of a child under school age and 0 for others; None if the file does not show them."""
        young, parent = age < SCHOOL_AGE, np.zeros(age.size + 1)
        pointers = [role for role in ("mother", "father") if role in self._columns]
        if not young.any() or not (pointers or "household" in self._columns):
            return None
        if pointers:
            parent[np.concatenate([self._pointed_to(role)[young] for role in pointers])] = 1
            whose = f"is linked to its parents by {self._named(pointers)}"
        else:
            household = numbered(self._household)
            adults = (age >= _PARENT_OLDER_BY[0]) & (age < _PARENT_OLDER_BY[1] + SCHOOL_AGE)
            whose = "counts for every couple of a parent's age in its household"
            if {"own_child", "spouse"} <= self._columns.keys():
                young &= read_yes_or_no(self._screening, "own_child") == 1
                adults, whose = (
                    self._is_head,
                    f"counts if it is the head's or the partner's, by {self._named(['own_child'])}",
                )
            parent[:-1] = adults & np.isin(household, household[young & (household >= 0)])
        self._screening.notes.append(f"A child under {SCHOOL_AGE} {whose}.")
        return parent[:-1]

    @property
    def _is_head(self) -> Mask:
        return read_yes_or_no(self._screening, "spouse") == 1

    def _by_shared_number(self) -> Indices:
        absent = without_negative_codes(self._screening, "couple", self._screening.absent("couple"))
        group = categories_of(self._columns["couple"], absent | ~self._present).index
        if self._household:
            within = numbered([*self._household, np.where(group < 0, np.nan, group)])
            if self._pairs(within)[0].size > self._pairs(group)[0].size:  # else the year may be one of birth
                scope = self._named([role for role in ("year", "household") if role in self._columns])
                self._screening.notes.append(f"Couples' numbers repeat, so spouses are paired within {scope}.")
                return within
        return group

    def _by_relationship(self) -> Indices:
        return np.where(self._is_head, numbered(self._household), -1)

    def _by_pointer(self) -> Indices:
        """A pointer counts unless the partner points to somebody else."""
        partner, rows = self._pointed_to("partner"), np.arange(self._woman.size)
        unanswered = np.flatnonzero((partner >= 0) & (partner[partner] < 0))
        partner[partner[unanswered]] = unanswered
        return np.where((partner >= 0) & (partner[partner] == rows) & (partner != rows), np.minimum(rows, partner), -1)

    def _pointed_to(self, role: str) -> Indices:
        both = np.concatenate(identities(self._columns["person"], self._columns[role]))
        number = numbered([*(np.tile(part, 2) for part in self._household), both])
        own, other = np.split(number, 2)
        if (repeated := np.append(np.bincount(own + 1)[1:] > 1, False)[own]).any():
            lacking = "year" if "household" in self._columns else "household"
            message = f"A person's number is not theirs alone in {self._columns['person'].example(repeated)}."
            if lacking in self._columns:
                raise InputError(f"{message} Give each person's row once.")
            message += f" If the numbers start again in each {lacking}, say which column tells those apart."
            raise Ambiguous(message, "column", (), lacking)
        return rows_among(own, other)

    def _pairs(self, group: Indices) -> tuple[Indices, Indices, Indices]:
        """The wives and husbands of the groups with just one of each, in the groups' order; and every group's size."""
        count = group.max() + 1
        members = [np.flatnonzero((group >= 0) & sex) for sex in (self._woman, ~self._woman)]
        counts = np.array([np.bincount(group[rows], minlength=count) for rows in members])
        spouses = np.full((2, count), -1)
        for side, rows in enumerate(members):
            spouses[side, group[rows]] = rows
        wife, husband = spouses[:, (counts == 1).all(0)]
        return wife, husband, counts.sum(0)

    def _report(self, fault: str, needed: bool) -> None:
        text = f"The column {self._named([self.role])} {fault}."
        if needed:
            advice = f"If numbers start again each year, give the role year its column. {_ROSTER}"
            raise Ambiguous(f"{text} {advice} Say which column is {self.role}.", "column", (), self.role)
        self._screening.doubts.append(f"{text} Spouses' correlations leave them out. {_ROSTER}")

    def _identity(self, role: str) -> Array:
        return identities(self._columns[role])[0]

    def _named(self, roles: Sequence[str]) -> str:
        return " and ".join(quoted(self._columns[role].header) for role in roles)
