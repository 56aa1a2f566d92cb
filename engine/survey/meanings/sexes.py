"""Which rows are women, and which men."""

import re

import numpy as np

from engine.errors import InputError, quoted
from engine.survey.meanings.casting import published_figures
from engine.survey.meanings.categories import Categories, categories_of, without_negative_codes
from engine.survey.meanings.declared import rows_with, split_list
from engine.survey.meanings.screening import Screening
from engine.survey.options import Ambiguous, some
from engine.survey.tables.cells import code, phrase, words
from engine.survey.tables.column import Mask
from engine.survey.tables.vocabulary import phrases

_MOST_CODES = 200


def read_sexes(screening: Screening, answered: Mask, name: str) -> tuple[Mask, Mask, Mask]:
    """Women, men, and rows with no sex. A word in a row that is not otherwise `answered` is a footnote."""
    column, options, header = screening.columns["sex"], screening.options, quoted(screening.columns["sex"].header)
    absent = screening.absent("sex")
    signed = column.as_written()
    if not np.array_equal(np.unique(signed[~absent]), [-1, 1]):  # a contrast, not a code for missing
        absent = without_negative_codes(screening, "sex", absent)
    found = categories_of(column, absent)
    if found.numbers.size > _MOST_CODES:
        message = f"The column {header} has {found.numbers.size:,} different values. Say which column is sex."
        raise Ambiguous(message, "column", (), "sex")
    codes = [code(name) for name in found.names()]
    meanings = [phrase(re.sub(r"\d", " ", name)) for name in found.names()]
    women, men = _usual(column.header, codes, meanings)
    said_women, said_men = (named_categories(found, given) for given in (options.women, options.men))
    if said_women & said_men:
        raise InputError(f"{quoted(options.women)} cannot be the code for both women and men.")
    # Calling a usual word for men the code for women overrules the usual reading; any other adds to it.
    overruled = bool(said_women & men or said_men & women)
    women, men = (said_women, said_men) if overruled else (women | said_women, men | said_men)
    others = [i for i in range(len(codes)) if i not in women | men]
    if len(codes) < 2 or not (others or (women and men)):
        held = f"only {some(codes)}" if codes else "nothing"
        raise InputError(f"The column {header} holds {held}; both women and men are needed.")
    rows = np.bincount(found.index[answered & ~absent], minlength=len(codes))
    for i in others:
        if meanings[i] in phrases("both_sexes") and rows[i] >= max(2, rows.sum() / 4):
            raise published_figures(name, f"{header} has rows for both sexes together ({quoted(codes[i])})")
    if said_women or said_men:
        candidates = [i for i in others if rows[i] and meanings[i] not in phrases("neither_sex")] or others
        if len(candidates) == 1:
            women, men = women or set(candidates), men or set(candidates)
    for option, categories in (("women", women), ("men", men)):
        if not categories:
            message = f"The column {header} codes sex as {some(sorted(codes))}. Say which means {option}."
            raise Ambiguous(message, option, sorted(codes[i] for i in others))
    woman, man = (found.rows_of([i in categories for i in range(len(codes))]) for categories in (women, men))
    unknown = [i for i in others if i not in women | men and meanings[i] not in phrases("neither_sex")]
    if not (said_women and said_men) and rows[unknown].sum() > max(1, 0.01 * rows.sum()):
        unknown = [i for i in unknown if rows[i]]
        raise Ambiguous(
            f"The column {header} also holds {some([codes[i] for i in unknown])}, in {rows[unknown].sum():,} rows. "
            "Add any that mean women or men to their codes, or else say that they are missing.",
            "missing",
            [f"sex={codes[i]}" for i in unknown],
            "sex",
        )
    if any(codes[i] not in ("f", "m", "female", "male", "woman", "man") for i in women | men):
        read = (some([codes[i] for i in sorted(categories)]) for categories in (women, men))
        screening.notes.append("Women are {} and men are {} under {}.".format(*read, header))
    return woman, man, absent


def named_categories(found: Categories, listed: str) -> set[int]:
    """The categories of the codes that a user lists."""
    named = set()
    for given in split_list(listed, [found.column]):
        matched = set(np.unique(found.index[rows_with(found.column, given)]).tolist()) - {-1}
        if not matched:
            held = some(sorted(map(code, found.names())))
            raise InputError(f"No row has {quoted(given)} in {quoted(found.column.header)}, which holds {held}.")
        named |= matched
    return named


def _usual(header: str, codes: list[str], meanings: list[str]) -> tuple[set[int], set[int]]:
    def among(kind: str, *numbers: str) -> set[int]:
        return {i for i, meaning in enumerate(meanings) if meaning in phrases(kind) or codes[i] in numbers}

    women, men, yes, no = among("women"), among("men"), among("yes", "1"), among("no", "0")
    named = set(words(header)) - {"is"}
    if yes and no and len(named) == 1 and not (women and men):  # a column called "female" that holds 0 and 1
        if named <= phrases("women"):
            return yes, no
        if named <= phrases("men"):
            return no, yes
    h, m = ({i for i, meaning in enumerate(meanings) if meaning == letter} for letter in "hm")
    if m and (h or "v" in meanings or {"hombre", "homem", "varon"} & set(meanings)):  # M may be mujer or mulher
        return women, men - m
    return women, men | (h if women else set())  # homme beside femme
