"""Columns that say yes or no, such as who has a young child: from words, from 0 and 1, or from a count."""

import numpy as np

from engine.errors import quoted
from engine.result import Array
from engine.survey.meanings.categories import categories_of, without_negative_codes
from engine.survey.meanings.numbers import read_scale
from engine.survey.meanings.screening import Screening
from engine.survey.meanings.sexes import named_categories
from engine.survey.options import Ambiguous, some
from engine.survey.tables.cells import phrase, read_cell
from engine.survey.tables.roles import YES_OR_NO
from engine.survey.tables.vocabulary import phrases

_CHILD = "young_child"


def read_yes_or_no(screening: Screening, role: str) -> Array:
    """For each row 1, 0, or NaN where it is not known."""
    column, counts = screening.columns[role], role == _CHILD
    if column.order and set(column.order) <= {"yes", "no"}:  # as a recipe has decoded it
        return np.array([{"yes": 1.0, "no": 0.0}.get(text, np.nan) for text in column.texts])[column.places]
    found = categories_of(column, without_negative_codes(screening, role, screening.absent(role, keeping=("none",))))
    names, numbers = found.names(), found.numbers
    if counts:
        read_scale(screening, role, np.append(numbers, np.nan)[found.index])
        screening.ask()
    meanings = [phrase((cell := read_cell(name)).label or cell.text) for name in names]
    yes, no = (np.array([meaning in phrases(kind) for meaning in meanings], dtype=bool) for kind in ("yes", "no"))
    from_zero = (numbers == 0).any() and not yes[numbers == 0].any() and (counts or not (numbers > 1).any())
    if counts and screening.options.child:
        yes = np.isin(np.arange(len(names)), list(named_categories(found, screening.options.child)))
    elif from_zero and (yes | no | np.isfinite(numbers)).all():
        yes |= (numbers > 0) & ~no
    elif np.array_equal(numbers, [1]):
        yes = ~no
    elif not (yes | no).all():  # 1 and 2 may be yes and no, or no and yes, or one child and two
        message = (
            f"The column {quoted(column.header)} holds {some(names)}. Say which means {YES_OR_NO.get(role, 'yes')}."
        )
        raise Ambiguous(message, "child", names) if counts else Ambiguous(message, "means", names, role)
    if yes.all():
        screening.notes.append(f"{quoted(column.header)} never says no, so its blanks mean no.")
    return np.append(yes, 0.0 if yes.all() else np.nan)[found.index]
