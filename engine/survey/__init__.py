"""Read a user's file into rows and moments (docs/your-data.md).

    table = read_table(content, "survey.csv")   # or example_table()
    moments = moments_from(table, {"earnings": "pay"}, Options(women="2"))

Each step takes a `progress` callback, and is cancelled by raising from it.
"""

from engine.survey.decoding import MAX_BYTES, MAX_ROWS
from engine.survey.moments import Moments, example_table, moments_from
from engine.survey.options import Ambiguous, Options
from engine.survey.roles import REQUIRED, ROLES
from engine.survey.table import Table, read_table

__all__ = [
    "MAX_BYTES", "MAX_ROWS", "REQUIRED", "ROLES", "Ambiguous", "Moments", "Options", "Table", "example_table",
    "moments_from", "read_table",
]  # fmt: skip
