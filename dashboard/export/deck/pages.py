"""What a deck says, before it is laid out."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from dashboard.charts.card import Card

Tone = Literal["plain", "muted", "accent", "doubt"]
TONES: dict[Tone, str] = {"plain": "1A2330", "muted": "566273", "accent": "0B756D", "doubt": "7A5200"}


class Paragraph(NamedTuple):
    text: str
    tone: Tone = "plain"
    lead: str = ""  # in bold, before the text
    scale: float = 1  # of the size of the type around it


Cell = Sequence[Paragraph]
Row = Sequence[Cell]


class Page(NamedTuple):
    """One finding. It takes more than one slide if it must."""

    title: str
    kicker: str = ""  # a few words above the title, which say where the reader is
    body: Sequence[Paragraph] = ()
    charts: Sequence[Card] = ()  # one or two, each with its limits
    table: Sequence[Row] = ()  # the first row heads the columns, and the first column the rows
    footnote: str = ""
    notes: Sequence[str] = ()  # for the speaker
    is_cover: bool = False


class Deck(NamedTuple):
    title: str
    pages: Sequence[Page]
