"""How each block of a document is set on the page."""

from reports.document import blocks
from reports.pdf.typeset.flow import Flow, lay_out
from reports.pdf.typeset.formula import formula
from reports.pdf.typeset.images import encode
from reports.pdf.typeset.marks import Box, Group, Mark, Text, fitted, frame, line, stack
from reports.pdf.typeset.style import BODY, CELL, LABEL, MUTED, NOTE, STRONG, toned
from reports.pdf.typeset.table import PAD_X, Cell, facts, facts_in_two_columns, table
from reports.pdf.typeset.text import text_box

FORMULA_INDENT = 22
ENLARGEMENT = 1.18
TERM_WIDTH = 32
BLANK_HEIGHT = 42
PHOTO_SIDE_PX = 1400
PHOTO_HEIGHT = 180
PHOTO_GUTTER = 14


@lay_out.register
def _heading(block: blocks.Heading, flow: Flow) -> None:
    flow.heading(block.title, block.level, numbered=block.numbered, starts_page=block.starts_page)


@lay_out.register
def _paragraph(block: blocks.Paragraph, flow: Flow) -> None:
    flow.paragraph(block.text, toned(BODY, block.tone) if block.tone else BODY, leads=block.leads, bullet=block.bullet)


@lay_out.register
def _note(block: blocks.Note, flow: Flow) -> None:
    flow.note(block.text)


@lay_out.register
def _caption(block: blocks.Caption, flow: Flow) -> None:
    flow.box(Box(0, 0, []), gap_before=3, leads=True)
    flow.paragraph(block.text, STRONG.sized(9), leads=True)


@lay_out.register
def _equation(block: blocks.Equation, flow: Flow) -> None:
    typeset = formula(block.source, flow.width - FORMULA_INDENT, BODY.sized(10))
    if isinstance(typeset, str):
        flow.paragraph(typeset)
    else:
        flow.box(Box(flow.width, typeset.height, [Group(FORMULA_INDENT, 0, typeset.marks)]), leads=True)


@lay_out.register
def _table(block: blocks.Table, flow: Flow) -> None:
    table(flow, block.columns, block.rows)


@lay_out.register
def _facts(block: blocks.Facts, flow: Flow) -> None:
    def within(cell: blocks.Cell, width: float) -> Cell:
        return formula(cell.source, width - 2 * PAD_X) if isinstance(cell, blocks.Formula) else cell

    label_width = block.label_width_pt
    pairs = [(within(label, label_width), within(value, flow.width - label_width)) for label, value in block.pairs]
    if block.prominent:
        # Tables have one type size, so this one is set narrow and enlarged.
        narrow = Flow(flow.width / ENLARGEMENT)
        facts(narrow, pairs, label_width)
        flow.box(narrow.as_box(ENLARGEMENT), gap_before=18)
    elif flow.compact:
        facts_in_two_columns(flow, pairs)
    else:
        facts(flow, pairs, label_width)


@lay_out.register
def _together(block: blocks.Together, flow: Flow) -> None:
    start = len(flow.strips)
    flow.add(*block.blocks)
    if not flow.compact:
        flow.keep_together(start)


@lay_out.register
def _glossary(block: blocks.Glossary, flow: Flow) -> None:
    half, per_column = flow.width / 2, (len(block.entries) + 1) // 2
    for index in range(per_column):
        marks: list[Mark] = []
        for x, (term, meaning) in zip((0, half), block.entries[index::per_column], strict=False):
            marks.append(Group(x, 0, text_box(term, CELL.bold(), TERM_WIDTH).marks))
            marks.append(Group(x + TERM_WIDTH, 0, text_box(meaning, CELL, half - TERM_WIDTH).marks))
        flow.box(Box(flow.width, CELL.leading, marks), gap_before=1 if index else 6)


@lay_out.register
def _blanks(block: blocks.Blanks, flow: Flow) -> None:
    half, y = flow.width / 2, BLANK_HEIGHT - LABEL.leading
    for labels in block.labels:
        marks: list[Mark] = []
        for x, label in zip((0, half + 10), labels, strict=True):
            marks += [line([(x, y), (x + half - 10, y)], MUTED), Text(x, y + LABEL.ascent + 1, label, LABEL)]
        flow.box(Box(flow.width, BLANK_HEIGHT + 1, marks))


@lay_out.register
def _end_mark(block: blocks.EndMark, flow: Flow) -> None:
    if flow.strips:
        flow.strips[-1].keep_with_next = True
    words = text_box(block.text, STRONG.coloured(MUTED), flow.width, align=0.5)
    middle, y = flow.width / 2, words.height / 2 + 0.5
    rules = [line([(0, y), (middle - 42, y)]), line([(middle + 42, y), (flow.width, y)])]
    flow.box(Box(flow.width, words.height, [*words.marks, *rules]), gap_before=3 if flow.compact else 10)


@lay_out.register
def _photos(block: blocks.Photos, flow: Flow) -> None:
    width, share_bytes = (flow.width - PHOTO_GUTTER) / 2, block.budget_bytes // len(block.pictures)
    for first in range(0, len(block.pictures), 2):
        pair = block.pictures[first : first + 2]
        bitmaps = [encode(photo.file, budget_bytes=share_bytes, longest_side_px=PHOTO_SIDE_PX) for photo in pair]
        pictures = [fitted(bitmap, width, PHOTO_HEIGHT) for bitmap in bitmaps]
        height = max(picture.height for picture in pictures)
        figures = [
            _figure(picture, photo.caption, width, height) for picture, photo in zip(pictures, pair, strict=True)
        ]
        marks = [Group(index * (width + PHOTO_GUTTER), 0, figure.marks) for index, figure in enumerate(figures)]
        flow.box(Box(flow.width, max(figure.height for figure in figures), marks), gap_before=8)


def _figure(picture: Box, caption: str, width: float, height: float) -> Box:
    centred = Group((width - picture.width) / 2, (height - picture.height) / 2, picture.marks)
    framed = Box(width, height, [centred, frame(0, 0, width, height)])
    return stack([framed, text_box(caption, NOTE, width, most_lines=30)], gap=3)
