"""Read a user's file into rows and moments (docs/your-data.md).

    table = open_table("survey.csv")   # or read_table(content, name), table_from_frame(frame), example_table()
    moments = moments_from(table, {"earnings": "pay"}, Options(women="2"))
    people = people_from(table, {"earnings": "pay"}, Options(women="2"))

Each step takes a `progress` callback, and is cancelled by raising from it. These run in the calling process, so the
command, the page and `engine.calibrate` reach them through `guarded`, which caps their memory and time.

`formats` turns bytes into the headers and columns of `tables`. `meanings` settles what each column and code stands for,
and `sample` makes people or moments from the answers. `recipes` gives those answers for a known survey, and joins
its files.
"""

from engine.survey.formats.opening import open_table, read_table, table_from_frame
from engine.survey.limits import MAX_BYTES, MAX_ROWS
from engine.survey.options import Ambiguous, Options
from engine.survey.sample.moments import Moments, example_table, moments_from
from engine.survey.sample.people import Sample, people_from
from engine.survey.tables.roles import REQUIRED, ROLES
from engine.survey.tables.table import Table

__all__ = [
    "MAX_BYTES", "MAX_ROWS", "REQUIRED", "ROLES", "Ambiguous", "Moments", "Options", "Sample", "Table", "example_table",
    "moments_from", "open_table", "people_from", "read_table", "table_from_frame",
]  # fmt: skip
