"""Slides as a PowerPoint file, whose text and tables can be edited."""

import copy
import io
import re
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any

from pptx import Presentation
from pptx.enum.dml import MSO_THEME_COLOR
from pptx.enum.shapes import PP_PLACEHOLDER
from pptx.enum.text import MSO_ANCHOR, MSO_AUTO_SIZE, PP_ALIGN
from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.util import Length, Pt

from dashboard.export.deck import layout
from dashboard.export.deck.charts import alt_text, picture_of
from dashboard.export.deck.layout import Box, Picture, Slide, Table, Text
from dashboard.export.deck.measuring import GAP
from dashboard.export.deck.pages import TONES, Deck, Paragraph, Tone
from engine.parallel.executor import Progress, no_progress

_COVER, _WITH_BODY, _TITLE_ONLY = "Title Slide", "Title and Content", "Title Only"  # of python-pptx's layouts
# Text takes its colours from the theme, so that it follows a university's own.
_IN_THEME: dict[Tone, tuple[str, MSO_THEME_COLOR]] = {
    "plain": ("dk1", MSO_THEME_COLOR.TEXT_1),
    "muted": ("dk2", MSO_THEME_COLOR.TEXT_2),
    "accent": ("accent1", MSO_THEME_COLOR.ACCENT_1),
    "doubt": ("accent2", MSO_THEME_COLOR.ACCENT_2),
}
_LONGEST_PROPERTY = 255


def powerpoint(deck: Deck, progress: Progress = no_progress) -> bytes:
    file, slides = _blank(), layout.slides_of(deck)
    about = file.core_properties
    about.title, about.comments = layout.one_line(deck.title)[:_LONGEST_PROPERTY], "Made with gaplab"
    about.author = about.last_modified_by = ""
    about.created = about.modified = datetime.now(UTC)
    for done, slide in enumerate(slides):
        progress(done, len(slides))
        _add_slide(file, slide)
    progress(len(slides), len(slides))
    file.save(written := io.BytesIO())
    return written.getvalue()


def _add_slide(file: Any, slide: Slide) -> None:
    has_body = any(isinstance(part, Text) and part.role == "Body" for part in slide.parts)
    form = file.slide_layouts.get_by_name(_COVER if slide.is_cover else _WITH_BODY if has_body else _TITLE_ONLY)
    added = file.slides.add_slide(form)
    placeholders = dict(zip(("Title", "Body"), added.placeholders, strict=False))
    for part in slide.parts:
        if isinstance(part, Picture):
            _add_picture(added.shapes, part)
        elif isinstance(part, Table):
            _add_table(added.shapes, part)
        else:
            _add_text(added.shapes, part, placeholders.pop(part.role, None))
    for unused in placeholders.values():
        unused.element.getparent().remove(unused.element)
    if not slide.is_cover:
        _add_number(added, len(file.slides))
    added.notes_slide.notes_text_frame.text = "\n".join(slide.notes)


def _add_text(shapes: Any, text: Text, placeholder: Any) -> None:
    shape = placeholder or shapes.add_textbox(*_lengths(text.box))
    if not placeholder:
        shape.name = text.role
        _plain_frame(shape.text_frame, MSO_ANCHOR.BOTTOM if text.role == "Footnote" else MSO_ANCHOR.TOP)
    if (shape.left, shape.top, shape.width, shape.height) != _lengths(text.box):  # else it follows the master
        _place(shape, text.box)
    _write(shape.text_frame, text.paragraphs, text.size, GAP)


def _add_picture(shapes: Any, picture: Picture) -> None:
    png = picture_of(picture.card, picture.box.width, picture.box.height, "png")
    shape = shapes.add_picture(io.BytesIO(png), *_lengths(picture.box))
    shape.name = f"Chart: {layout.one_line(picture.card.title)}"
    shape.element.nvPicPr.cNvPr.set("descr", layout.one_line(alt_text(picture.card)))


def _add_table(shapes: Any, table: Table) -> None:
    shape = shapes.add_table(len(table.rows), len(table.widths), *_lengths(table.box))
    headings = (line.lead + line.text for cell in table.rows[0] for line in cell)
    shape.element.xpath(".//p:cNvPr")[0].set("descr", f"A table with the columns: {'; '.join(headings)}.")
    grid = shape.table
    for column, width in zip(grid.columns, table.widths, strict=True):
        column.width = Pt(width)
    across, down = map(Pt, layout.CELL_PADDING)
    for number, (row, cells, height) in enumerate(zip(grid.rows, table.rows, table.heights, strict=True)):
        row.height = Pt(height)
        for column, (cell, paragraphs) in enumerate(zip(row.cells, cells, strict=True)):
            cell.margin_left = cell.margin_right = across
            cell.margin_top = cell.margin_bottom = down
            cell.vertical_anchor = MSO_ANCHOR.MIDDLE
            cell.fill.solid()
            cell.fill.fore_color.theme_color = (
                MSO_THEME_COLOR.BACKGROUND_1 if number % 2 else MSO_THEME_COLOR.BACKGROUND_2
            )
            _write(cell.text_frame, paragraphs or [Paragraph(" ")], table.size, 0)
            for written in cell.text_frame.paragraphs:
                written.alignment = PP_ALIGN.RIGHT if column else PP_ALIGN.LEFT


def _add_number(slide: Any, position: int) -> None:
    """python-pptx leaves it on the layout, where it does not show."""
    (number,) = (s for s in slide.slide_layout.placeholders if s.placeholder_format.type == PP_PLACEHOLDER.SLIDE_NUMBER)
    element = copy.deepcopy(number.element)
    element.nvSpPr.cNvPr.set("id", str(1 + max(shape.shape_id for shape in slide.shapes)))
    element.xpath(".//a:t")[0].text = str(position)
    slide.shapes.element.append(element)


def _write(frame: Any, paragraphs: Sequence[Paragraph], size: float, gap: float) -> None:
    for number, paragraph in enumerate(paragraphs):
        written = frame.add_paragraph() if number else frame.paragraphs[0]
        written.space_before = Pt(gap * size * bool(number))
        for words, is_bold in ((paragraph.lead, True), (paragraph.text, False)):
            if words:
                run = written.add_run()
                run.text, run.font.bold, run.font.size = words, is_bold, Pt(size * paragraph.scale)
                run.font.color.theme_color = _IN_THEME[paragraph.tone][1]


def _blank() -> Any:
    """python-pptx's own file, made 16:9 and given our look, so that a slide that the user adds matches the rest."""
    file: Any = Presentation()
    file.slide_width, file.slide_height = Pt(layout.WIDTH), Pt(layout.HEIGHT)
    del file.element.sldSz.attrib["type"]  # which says 4:3
    for form in list(file.slide_layouts):
        if form.name not in (_COVER, _WITH_BODY, _TITLE_ONLY):
            file.slide_layouts.remove(form)
    master = file.slide_master
    title, body, date, footer, number = master.placeholders
    cover_title, cover_body, *_ = file.slide_layouts.get_by_name(_COVER).placeholders
    for shape, box, anchor in (
        (title, layout.TITLE, MSO_ANCHOR.TOP),
        (body, layout.BODY, MSO_ANCHOR.TOP),
        (date, layout.FOOTNOTE._replace(width=120), MSO_ANCHOR.BOTTOM),
        (footer, layout.FOOTNOTE._replace(left=180, width=600), MSO_ANCHOR.BOTTOM),
        (number, layout.NUMBER, MSO_ANCHOR.BOTTOM),
        (cover_title, layout.COVER_TITLE, MSO_ANCHOR.BOTTOM),
        (cover_body, layout.COVER_BODY, MSO_ANCHOR.TOP),
    ):
        _place(shape, box)
        _plain_frame(shape.text_frame, anchor)
    for style, size in (("titleStyle", layout.TITLE_SIZES[0]), ("bodyStyle", layout.BODY_SIZES[0])):
        first, *deeper = master.element.xpath(f"p:txStyles/p:{style}/*")
        first.attrib.update({"algn": "l", "marL": "0", "indent": "0"})
        for level in (first, *deeper):
            level.find("{*}defRPr").attrib.update({"sz": str(100 * size), "b": str(int(style == "titleStyle"))})
    (bullet,) = master.element.xpath("p:txStyles/p:bodyStyle/a:lvl1pPr/a:buChar")
    bullet.tag = bullet.tag.replace("buChar", "buNone")
    bullet.attrib.clear()
    cover_body.element.xpath(".//a:lvl1pPr")[0].set("algn", "l")
    number.element.xpath(".//a:defRPr")[0].set("sz", str(100 * layout.SMALL))
    _set_theme(master.part.part_related_by(RELATIONSHIP_TYPE.THEME))
    return file


def _set_theme(part: Any) -> None:
    theme = part.blob.decode().replace('<a:latin typeface="Calibri"/>', '<a:latin typeface="Arial"/>')
    for slot, colour in ({slot: TONES[tone] for tone, (slot, _) in _IN_THEME.items()} | {"lt2": "EEF4F4"}).items():
        theme = re.sub(f"<a:{slot}>.*?</a:{slot}>", f'<a:{slot}><a:srgbClr val="{colour}"/></a:{slot}>', theme)
    part.blob = theme.encode()


def _plain_frame(frame: Any, anchor: MSO_ANCHOR) -> None:
    frame.margin_left = frame.margin_right = frame.margin_top = frame.margin_bottom = 0
    frame.word_wrap, frame.auto_size, frame.vertical_anchor = True, MSO_AUTO_SIZE.NONE, anchor


def _place(shape: Any, box: Box) -> None:
    shape.left, shape.top, shape.width, shape.height = _lengths(box)


def _lengths(box: Box) -> tuple[Length, ...]:
    return tuple(map(Pt, box))
