"""From a visitor's file to its moments, asking wherever the file reads in more than one way."""

from collections.abc import Callable
from typing import Any

from dashboard.components import widgets
from dashboard.components.prose import Prose
from dashboard.components.upload import Receiver, Upload
from dashboard.tabs.tab import Visit
from engine.parallel.executor import Progress
from engine.survey import MAX_BYTES, ROLES, Ambiguous, Moments, Options, Table, example_table, moments_from, read_table

_INTRODUCTION = (
    "A CSV or xlsx file with one person a row (sex, hours, earnings), one couple a row, or a table of moments. "
    "Rows stay in the server's memory, are seen by no other visitor, and go when you close this page."
)
_LAYOUTS = {"people": "A person", "couples": "A couple", "moments": "A moment"}
_DECIMALS = {"": "Detect it", "point": "Point: 1,234.5", "comma": "Comma: 1.234,5"}
_FIELDS = {"women": "Code for women", "men": "Code for men", "missing": "Codes for missing", "encoding": "Encoding"}
_MOST_HEADERS = 2000
_NARROW = 190


class Reading:
    def __init__(self, visit: Visit, on_moments: Callable[[Moments | None], None]) -> None:
        self._visit, self._on_moments = visit, on_moments
        self._read: Callable[[str, str, Progress], Table] | None = None  # holds the file; takes sheet and encoding
        self._table: Table | None = None
        self._roles: dict[str, Any] = {}
        self._boxes = {name: widgets.text_box(label) for name, label in _FIELDS.items()}
        self._decimal = widgets.select("Decimal mark", _DECIMALS, self._measure, width=_NARROW)
        self._sheet, self._columns = widgets.row(), widgets.row()
        self._options = widgets.row(
            self._decimal, *self._boxes.values(), widgets.button("Read again", self._read_again)
        )
        self._options.visible = self._sheet.visible = self._columns.visible = False
        self._summary = Prose(role="status")
        receiver = Receiver(MAX_BYTES, self._receive, self._refuse)
        start = widgets.row(
            Upload("Choose a file", ".csv,.tsv,.txt,.xlsx", visit.on_loop(receiver.receive), receiver.limit),
            widgets.button("Use the example: US couples, 1991", self._use_example),
        )
        introduction = Prose.saying(_INTRODUCTION, heading="1. Bring your data")
        self.layout = widgets.sheet(introduction, start, self._sheet, self._columns, self._options, self._summary)

    def _receive(self, content: bytes, name: str) -> None:
        self._begin(lambda sheet, encoding, progress: read_table(content, name, sheet, encoding, progress))

    def _use_example(self) -> None:
        self._begin(lambda *_: example_table())

    def _begin(self, read: Callable[[str, str, Progress], Table]) -> None:
        self._read, self._table = read, None
        for box in self._boxes.values():
            box.param.update(value="", value_input="")
        self._decimal.value = ""
        self._sheet.visible = self._columns.visible = False
        self._options.visible = True
        self._parse("")

    def _read_again(self) -> None:
        if self._table is None or self._typed("encoding") != self._encoding:
            self._parse(self._table.sheet if self._table else "")
        else:
            self._measure()

    def _parse(self, sheet: str) -> None:
        read, self._encoding = self._read, self._typed("encoding")
        if read is not None:
            self._start(lambda progress: read(sheet, self._encoding, progress), self._offer_table)

    def _offer_table(self, table: Table) -> None:
        self._table = table
        layout = widgets.select(
            "Each row is", _LAYOUTS, lambda: self._offer_roles(table, layout.value), table.layout, _NARROW
        )
        self._sheet.objects = [layout]
        if len(table.sheets) > 1:
            names = {name: name for name in table.sheets}
            sheet = widgets.select("Sheet", names, lambda: self._parse(sheet.value), table.sheet, _NARROW)
            self._sheet.append(sheet)
        self._sheet.visible = self._columns.visible = True
        self._offer_roles(table, table.layout)

    def _offer_roles(self, table: Table, layout: str) -> None:
        guessed = table.guessed_roles(layout)
        headers = {"": "(no column)"} | {
            header: header for header in (*table.headers[:_MOST_HEADERS], *guessed.values())
        }
        self._roles = {
            role: widgets.select(_role_label(role), headers, self._measure, guessed.get(role, ""), _NARROW)
            for role in ROLES[layout]
        }
        self._columns.objects = list(self._roles.values())
        self._measure()

    def _measure(self) -> None:
        if (table := self._table) is None:
            return
        roles = {role: select.value for role, select in self._roles.items()}
        missing = tuple(self._typed("missing").replace(";", " ").replace(", ", " ").split())
        options = Options(self._typed("women"), self._typed("men"), self._decimal.value, missing)

        def work(progress: Progress) -> Moments:
            try:
                return moments_from(table, roles, options, progress=progress)
            except Ambiguous as question:
                field = (_FIELDS | {"decimal": "Decimal mark"}).get(question.option, _role_label(question.role))
                message = f"{str(question).removesuffix('.')}, under “{field}” above."
                raise Ambiguous(message, question.option) from None

        self._start(work, self._report)

    def _start(self, work: Callable[[Progress], Any], done: Callable[[Any], None]) -> None:
        self._on_moments(None)
        self._summary.say("Reading…")
        self._visit.jobs.start("data", work, done, label="Reading your data", keep=True, failed=self._refuse)

    def _report(self, moments: Moments) -> None:
        self._summary.write("moments.html", moments=moments)
        self._on_moments(moments)

    def _refuse(self, reason: str) -> None:
        self._summary.write("problem.html", text=reason)

    def _typed(self, field: str) -> str:
        return self._boxes[field].value_input.strip()


def _role_label(role: str) -> str:
    return role.replace("wife_", "wife's ").replace("husband_", "husband's ").replace("_", " ").capitalize()
