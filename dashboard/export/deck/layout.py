"""Sets pages on 16:9 slides. Type shrinks a little, and then the page goes on to another slide. Lengths are points."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dashboard.charts.card import Card
from dashboard.export.deck.measuring import GAP, LINE, cut, height, line_ends
from dashboard.export.deck.pages import Deck, Page, Paragraph, Row


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    @property
    def bottom(self) -> float:
        return self.top + self.height

    def below(self, top: float) -> "Box":
        return self._replace(top=top, height=self.bottom - top)


class Text(NamedTuple):
    role: str  # Title, Body, Kicker, Caption or Footnote
    box: Box
    size: float
    paragraphs: Sequence[Paragraph]


class Picture(NamedTuple):
    box: Box
    card: Card


class Table(NamedTuple):
    box: Box
    size: float
    widths: Sequence[float]
    heights: Sequence[float]
    rows: Sequence[Row]


class Slide(NamedTuple):
    parts: Sequence[Text | Picture | Table]  # in reading order
    notes: Sequence[str]
    is_cover: bool


WIDTH, HEIGHT = 960, 540
KICKER, TITLE, BODY = Box(44, 22, 872, 18), Box(44, 42, 872, 66), Box(44, 114, 872, 378)
FOOTNOTE, NUMBER = Box(44, 494, 820, 36), Box(872, 494, 44, 36)
COVER_TITLE, COVER_BODY = Box(80, 110, 800, 160), Box(80, 288, 800, 200)
TITLE_SIZES, BODY_SIZES, COVER_SIZES = (24, 22, 20, 18), (20, 18, 17, 16, 15), (44, 36, 30, 24)
SMALL, CELL_PADDING = 10, (6, 4)
_KICKER_SIZE, _CAPTION_SIZE, _TABLE_SIZES = 14, 12, (16, 14, 13, 12)
_SPACE = 14
_ABOVE_CHARTS = 88  # kept for the words, so that an answer's charts stand where its question's did
_LEAST_CHARTS = 260
_MOST_COLUMNS, _FIRST_COLUMN, _WIDEST_COLUMN = 7, 172, 260
_LONGEST_WORD = 8.3  # ems that a column needs, with its padding, so that no heading breaks within a word
_ILLEGAL_IN_XML = re.compile("[\0-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def slides_of(deck: Deck) -> list[Slide]:
    return [slide for page in deck.pages for slide in _slides(page)]


def one_line(text: str) -> str:
    return re.sub(" +", " ", _ILLEGAL_IN_XML.sub(" ", text)).strip()


def _slides(page: Page) -> Iterator[Slide]:
    """Words too long for their own place are shortened there, and given in full in the body."""
    box, sizes = (COVER_TITLE, COVER_SIZES) if page.is_cover else (TITLE, TITLE_SIZES)
    title, whole_title = _fitted("Title", Paragraph("", "accent" if page.is_cover else "plain", page.title), box, sizes)
    kicker, whole_kicker = _fitted("Kicker", Paragraph("", "accent", page.kicker), KICKER, [_KICKER_SIZE])
    footnote, whole_footnote = _fitted("Footnote", Paragraph(page.footnote, "muted"), FOOTNOTE, [SMALL])
    body = _lines([*whole_kicker, *whole_title, *page.body, *whole_footnote])
    if page.charts:
        fillings = _with_charts(body, page.charts)
    elif page.table:
        fillings = [*_only_words(body, BODY), *_tables(page.table)]
    else:
        fillings = _only_words(body, COVER_BODY if page.is_cover else BODY)
    notes = [one_line(note) for note in page.notes if note]
    for filling in fillings or [[]]:
        yield Slide([*title, *kicker, *filling, *footnote], notes, page.is_cover)
        continued = page.kicker and f"{page.kicker} (continued)"
        kicker, _ = _fitted("Kicker", Paragraph("", "accent", continued), KICKER, [_KICKER_SIZE])


def _fitted(role: str, whole: Paragraph, box: Box, sizes: Sequence[float]) -> tuple[list[Text], list[Paragraph]]:
    """The text in its box, unless it is empty; and the whole paragraph, if the box holds only its start."""
    paragraph = whole._replace(lead=one_line(whole.lead), text=one_line(whole.text))
    if size := _largest([paragraph], box, sizes):
        return [Text(role, box, size, [paragraph])] * bool(paragraph.lead or paragraph.text), []
    size = sizes[-1]
    start, _ = cut(paragraph, line_ends(paragraph, size, box.width - 2 * size)[int(box.height / size / LINE) - 1])
    ended = {part: f"{words.rstrip()}…" for part in ("lead", "text") if (words := getattr(start, part))}
    return [Text(role, box, size, [start._replace(**ended)])], [whole]  # type: ignore[arg-type]


def _largest(paragraphs: Sequence[Paragraph], box: Box, sizes: Sequence[float]) -> float | None:
    return next((size for size in sizes if height(paragraphs, size, box.width) <= box.height), None)


def _lines(paragraphs: Sequence[Paragraph]) -> list[Paragraph]:
    """A paragraph for each line of a user's text."""
    found = []
    for paragraph in paragraphs:
        lead = one_line(paragraph.lead)
        for line in [line for line in map(one_line, paragraph.text.splitlines()) if line] or [""] * bool(lead):
            found.append(paragraph._replace(lead=lead + " " * bool(lead and line), text=line))
            lead = ""
    return found


def _only_words(body: Sequence[Paragraph], box: Box) -> list[list[Text | Picture | Table]]:
    size = _largest(body, box, BODY_SIZES[:3]) or BODY_SIZES[2]
    return [[Text("Body", box, size, part)] for part in _in_parts(body, size, box)]


def _in_parts(body: Sequence[Paragraph], size: float, box: Box) -> Iterator[list[Paragraph]]:
    """A paragraph is split only if it would not fit on a slide of its own."""
    part: list[Paragraph] = []
    room = box.height
    for paragraph in body:
        ends, line = line_ends(paragraph, size, box.width), size * LINE * paragraph.scale
        taken, at = 0, 0
        if room < len(ends) * line <= box.height:
            room = 0
        while taken < len(ends):
            if room < line:
                yield part
                part, room = [], box.height
            count = min(int(room / line), len(ends) - taken)
            taken += count
            part.append(cut(cut(paragraph, ends[taken - 1])[0], at)[1])
            room, at = room - count * line - size * GAP, ends[taken - 1]
    if part:
        yield part


def _with_charts(body: Sequence[Paragraph], cards: Sequence[Card]) -> list[list[Text | Picture | Table]]:
    if not body:
        return [_charts(cards, BODY)]
    for room, sizes in ((_ABOVE_CHARTS, BODY_SIZES[1:4]), (BODY.height - _LEAST_CHARTS - _SPACE, BODY_SIZES[3:])):
        if size := _largest(body, box := BODY._replace(height=room), sizes):
            return [[Text("Body", box, size, body), *_charts(cards, BODY.below(box.bottom + _SPACE))]]
    return [*_only_words(body, BODY), _charts(cards, BODY)]


def _charts(cards: Sequence[Card], box: Box) -> list[Text | Picture | Table]:
    width = (box.width - 2 * _SPACE) / 2 if len(cards) > 1 else box.width
    captions = [_lines([Paragraph(card.guide, "muted", f"{card.title.rstrip('.')}.")]) for card in cards]
    tallest = max(height(caption, _CAPTION_SIZE, width) for caption in captions)
    parts: list[Text | Picture | Table] = []
    for number, (card, caption) in enumerate(zip(cards, captions, strict=True)):
        column = box._replace(left=box.left + number * (width + 2 * _SPACE), width=width)
        parts.append(Text("Caption", column._replace(height=tallest), _CAPTION_SIZE, caption))
        parts.append(Picture(column.below(column.top + tallest + 2), card))
    return parts


def _tables(table: Sequence[Row]) -> Iterator[list[Text | Picture | Table]]:
    """In even parts, each with the headings of its rows and columns."""
    count = len(table[0]) - 1
    each = -(-count // -(-count // _MOST_COLUMNS))
    for first in range(1, count + 1, each):
        rows = [[_lines(cell) for cell in (row[0], *row[first : first + each])] for row in table]
        columns = len(rows[0]) - 1
        width = min((BODY.width - _FIRST_COLUMN) / columns, _WIDEST_COLUMN)
        widths = [BODY.width - columns * width, *[width] * columns]
        sizes = [size for size in _TABLE_SIZES if size * _LONGEST_WORD <= width] or _TABLE_SIZES[-1:]
        tried = [(size, [_row_height(row, size, widths) for row in rows]) for size in sizes]
        size, heights = min(tried, key=lambda each: len(_even_parts(each[1])))  # the largest type of the fewest slides
        for part in _even_parts(heights):
            shown = [heights[0], *heights[1:][part]]
            yield [Table(BODY._replace(height=sum(shown)), size, widths, shown, [rows[0], *rows[1:][part]])]


def _row_height(row: Row, size: float, widths: Sequence[float]) -> float:
    across, down = CELL_PADDING
    cells = (
        sum(height([line], size, width - 2 * across) for line in cell) for cell, width in zip(row, widths, strict=True)
    )
    return max(size * LINE, *cells) + 2 * down


def _even_parts(heights: Sequence[float]) -> list[slice]:
    """Of the rows under the first."""
    head, *rows = heights
    for count in range(1, len(rows) + 1):
        each = -(-len(rows) // count)
        parts = [slice(first, first + each) for first in range(0, len(rows), each)]
        if all(head + sum(rows[part]) <= BODY.height for part in parts):
            break
    return parts
