"""People's ages, whether the file gives years, bands such as "25-34", or years of birth."""

import re

import numpy as np

from engine.errors import quoted
from engine.result import Array
from engine.survey.meanings.screening import Screening
from engine.survey.options import Ambiguous
from engine.survey.tables.cells import Cell
from engine.survey.tables.identifiers import identities

YOUNGEST_WORKER, OLDEST_WORKER = 15, 65
_OLDEST = 120
_BIRTHS = (1850, 2100)


def read_ages(screening: Screening, role: str) -> Array:
    """NaN where unknown. Years of birth stay as they are if the survey's year is not known."""
    column, header = screening.columns[role], quoted(screening.columns[role].header)
    values = np.where(screening.absent(role), np.nan, column.numbers([_age(cell) for cell in column.cells]))
    known = values[values >= 0]
    if known.size and _BIRTHS[0] < np.median(known) < _BIRTHS[1]:
        return _from_births(screening, header, np.where((values > _BIRTHS[0]) & (values < _BIRTHS[1]), values, np.nan))
    if known.size and np.quantile(known, 0.9) < YOUNGEST_WORKER + 5 and not screening.options.ages:
        screening.doubts.append(
            f"{header} seems to number bands of age, so nobody is left out by age. If the file has children or "
            "pensioners, give the numbers of the bands to keep as the ages."
        )
        return np.full(values.size, np.nan)
    return np.where((values >= 0) & (values <= _OLDEST), values, np.nan)


def _from_births(screening: Screening, header: str, born: Array) -> Array:
    ages = screening.options.age_range
    if ages and ages[0] > _BIRTHS[0]:
        return born
    if (
        "year" in screening.columns
        and np.nanmin((year := identities(screening.columns["year"])[0]), initial=np.inf) > _BIRTHS[0]
    ):
        screening.notes.append(f"Age is {quoted(screening.columns['year'].header)} less the year of birth, {header}.")
        return year - born
    low, high = np.nanquantile(born, [0.01, 0.99])
    if ages or (high - low > OLDEST_WORKER - YOUNGEST_WORKER and not screening.options.ages):
        raise Ambiguous(
            f"{header} holds years of birth, from {low:.0f} to {high:.0f}, and the survey's year is not known. "
            "Say which years of birth to keep.",
            "ages",
            ["all"],
        )
    return np.full(born.size, np.nan)


def _age(cell: Cell) -> float:
    """A band counts as its middle, and one with an open end as an age well inside it."""
    if cell.number and not cell.label:
        return cell.number.value
    text = cell.label if re.search(r"\d", cell.label) else cell.text
    numbers = [float(number) for number in re.findall(r"\d{1,4}", text[:40])[:2]]
    if len(numbers) == 1 and re.search(r"<|under|less|below|menos|moins|unter", text):
        return numbers[0] - 1
    if len(numbers) == 1 and re.search(r"[+>]|over|older|above|más|mais|plus|älter", text):
        return numbers[0] + 10
    if len(numbers) == 2 and numbers[0] < numbers[1] <= numbers[0] + 50:
        return sum(numbers) / 2
    return numbers[0] if numbers else np.nan
