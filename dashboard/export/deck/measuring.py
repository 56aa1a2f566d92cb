"""How much room text takes in Arial. PowerPoint shrinks no text until somebody edits it, so we must know beforehand."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path

import matplotlib as mpl

from dashboard.export.deck.pages import Paragraph

LINE = 1.2  # of the type size
GAP = 0.45  # between paragraphs, likewise
_SPARE = 1.03  # programs differ a little in where they break a line
_TYPOGRAPHIC = dict(zip("“”‘’–−·", "\"\"''++!", strict=True))  # each is as wide as its partner, or nearly


def height(paragraphs: Sequence[Paragraph], size: float, width: float) -> float:
    """All in points."""
    lines = sum(paragraph.scale * len(line_ends(paragraph, size, width)) for paragraph in paragraphs)
    return size * (LINE * lines + GAP * max(len(paragraphs) - 1, 0))


def line_ends(paragraph: Paragraph, size: float, width: float) -> list[int]:
    """Where each line ends, counted along the lead and then the text."""
    room, used, ends = width / (size * paragraph.scale * _SPARE), 0.0, []
    for start, widths, space in _words(paragraph):
        if used and used + sum(widths) > room:
            ends.append(start)
            used = 0
        for at, letter in enumerate(widths, start):  # a word longer than the line is broken anywhere
            if used and used + letter > room:
                ends.append(at)
                used = 0
            used += letter
        used += space
    return [*ends, len(paragraph.lead + paragraph.text)]


def cut(paragraph: Paragraph, at: int) -> tuple[Paragraph, Paragraph]:
    lead, text, within = paragraph.lead, paragraph.text, max(at - len(paragraph.lead), 0)
    return paragraph._replace(lead=lead[:at], text=text[:within]), paragraph._replace(
        lead=lead[at:], text=text[within:]
    )


def _words(paragraph: Paragraph) -> Iterator[tuple[int, list[float], float]]:
    """Each word's start, its letters' widths, and the width of the space after it, in ems."""
    bold = len(paragraph.lead)
    for word in re.finditer("([^ ]+)( *)", paragraph.lead + paragraph.text):
        widths = [_width(letter, at < bold) for at, letter in enumerate(word[1], word.start())]
        yield word.start(), widths, len(word[2]) * _width(" ", False)


@cache
def _width(letter: str, is_bold: bool) -> float:
    base = _TYPOGRAPHIC.get(letter) or unicodedata.normalize("NFD", letter)[0]
    if base in _widths(is_bold):
        return _widths(is_bold)[base]
    # Some other font will stand in, so the guess is generous.
    if unicodedata.east_asian_width(letter) in "WF" or not letter.isalpha():
        return 1.3 if ord(letter) > 0xFFFF else 1.05
    return 0.95 if letter.isupper() else 0.72


@cache
def _widths(is_bold: bool) -> dict[str, float]:
    """Of ASCII. Arial has the widths of Helvetica, whose metrics come with Matplotlib."""
    metrics = Path(mpl.get_data_path(), "fonts", "pdfcorefonts", f"Helvetica{'-Bold' * is_bold}.afm").read_text(
        "latin-1"
    )
    found = re.findall(r"^C (\d+) ; WX (\d+)", metrics, re.MULTILINE)
    return {chr(int(code)): int(width) / 1000 for code, width in found if int(code) < 127}
