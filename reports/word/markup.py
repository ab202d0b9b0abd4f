"""Runs, paragraphs and tables as WordprocessingML.

They are written as text because python-docx takes minutes over a table of some thousand rows.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from xml.sax.saxutils import escape

from reports.document.blocks import Band, Cell, Column, Formula, Row, Tone, Toned, printed_columns
from rfexposure.calculation.output import notation

TONE_COLOURS = {"strong": "1b2733", "pass": "1a7446", "evaluation-required": "8a5a00", "fail": "b3261e"}
HEADER_FILL, BAND_FILL = "eaf1f6", "f5f8fa"
CELL_STYLE = "TableText"
TWIPS_PER_PT = 20
CHARACTER_PT, PADDING_PT = 4.9, 3
LONGEST_KEPT_WORD, LONGEST_COUNTED = 16, 80
_PRODUCT = re.compile(r" |/|\d[^\d.]")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def storable(text: str) -> str:
    return _NOT_IN_XML.sub(lambda found: f"[U+{ord(found[0]):04X}]", text)


def run(text: str, tone: Tone | None = None, properties: str = "") -> str:
    if tone:
        properties = f'<w:b/><w:color w:val="{TONE_COLOURS[tone]}"/>{properties}'
    lines = (f'<w:t xml:space="preserve">{escape(storable(line))}</w:t>' for line in text.splitlines())
    return f"<w:r>{f'<w:rPr>{properties}</w:rPr>' if properties else ''}{'<w:br/>'.join(lines)}</w:r>"


def formula(source: str) -> str:
    return "".join(_formula_runs(notation.parse(source), ""))


def _formula_runs(nodes: notation.Nodes, script: str) -> Iterator[str]:
    def text(words: str) -> str:
        return run(words, properties=script and f'<w:vertAlign w:val="{script}"/>')

    def bracketed(inner: notation.Nodes) -> list[str]:
        is_one_word = all(
            not isinstance(node, notation.Fraction) and not _PRODUCT.search(_own_text(node)) for node in inner
        )
        runs = list(_formula_runs(inner, script))
        return runs if is_one_word else [text("("), *runs, text(")")]

    for node in nodes:
        match node:
            case notation.Fraction(numerator, denominator):
                yield from (*bracketed(numerator), text("/"), *bracketed(denominator))
            case notation.Root(content):
                yield from (text("√"), *bracketed(content))
            case notation.Superscript(content):
                yield from _formula_runs(content, "superscript")
            case notation.Subscript(content):
                yield from _formula_runs(content, "subscript")
            case _:
                yield text(node)


def _own_text(node: notation.Node) -> str:
    return node if isinstance(node, str) else ""


def paragraph(runs: str, style: str = "Normal", *, keep_with_next: bool = False, more: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{"<w:keepNext/>" * keep_with_next}{more}</w:pPr>{runs}</w:p>'


def table(columns: Sequence[Column], rows: Sequence[Row | Band], width_pt: float) -> Iterator[str]:
    kept = printed_columns(columns, rows)
    body = [row for row in rows if not isinstance(row, Band)]
    widths = _widths([_needs_pt(columns[index].title, (row[index] for row in body)) for index in kept], width_pt)
    layout = [(index, width, columns[index].numeric) for index, width in zip(kept, widths, strict=True)]
    titles = (_cell(Toned(columns[index].title), width, numeric, HEADER_FILL) for index, width, numeric in layout)

    def lines() -> Iterator[str]:
        yield _row(titles, "<w:tblHeader/>")
        for row in rows:
            if isinstance(row, Band):
                yield _row([_cell(Toned(row.text), sum(widths), False, BAND_FILL, span=len(widths))])
            else:
                yield _row((_cell(row[index], width, numeric) for index, width, numeric in layout), "<w:cantSplit/>")

    return _table(widths, lines())


def facts(pairs: Iterable[tuple[Cell, Cell]], label_width_pt: float, width_pt: float) -> str:
    widths = [round(pt * TWIPS_PER_PT) for pt in (label_width_pt, width_pt - label_width_pt)]
    lines = [
        _row([_cell(label, widths[0], False, BAND_FILL), _cell(value, widths[1], False)])
        for label, value in pairs
        if value
    ]
    return "".join(_table(widths, lines)) if lines else ""


def _needs_pt(title: str, cells: Iterable[Cell]) -> tuple[float, float]:
    """Roughly what a column needs for its longest word, and for its longest line."""
    texts = {
        notation.plain(cell.source) if isinstance(cell, Formula) else cell if isinstance(cell, str) else cell.text
        for cell in cells
    }
    lines = [line for text in texts for line in text.splitlines()]
    word = min(max(len(word) for line in (title, *lines) for word in line.split(" ")), LONGEST_KEPT_WORD)
    line = min(max(map(len, lines), default=0), LONGEST_COUNTED)
    return 2 * PADDING_PT + CHARACTER_PT * word, 2 * PADDING_PT + CHARACTER_PT * max(word, line)


def _widths(needs: Sequence[tuple[float, float]], width_pt: float) -> list[int]:
    """No word is broken while there is room, and the rest is shared by how much more each column could use."""
    least_pt, most_pt = (sum(column) for column in zip(*needs, strict=True))
    share = min(max(width_pt - least_pt, 0) / (most_pt - least_pt), 1) if most_pt > least_pt else 0
    widths = [least + share * (most - least) for least, most in needs]
    return [round(width * width_pt / sum(widths) * TWIPS_PER_PT) for width in widths]


def _table(widths: Sequence[int], lines: Iterable[str]) -> Iterator[str]:
    properties = (
        f'<w:tblStyle w:val="TableGrid"/><w:tblW w:w="{sum(widths)}" w:type="dxa"/><w:tblLayout w:type="fixed"/>'
    )
    margins = "".join(f'<w:{side} w:w="{PADDING_PT * TWIPS_PER_PT}" w:type="dxa"/>' for side in ("left", "right"))
    properties += f"<w:tblCellMar>{margins}</w:tblCellMar>"
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    # Word joins two tables that have no paragraph between them.
    spacer = paragraph("", CELL_STYLE, more='<w:spacing w:before="0" w:after="0" w:line="80" w:lineRule="exact"/>')
    yield f"<w:tbl><w:tblPr>{properties}</w:tblPr><w:tblGrid>{grid}</w:tblGrid>"
    yield from lines
    yield f"</w:tbl>{spacer}"


def _row(cells: Iterable[str], properties: str = "") -> str:
    return f"<w:tr><w:trPr>{properties}</w:trPr>{''.join(cells)}</w:tr>"


@lru_cache(maxsize=2048, typed=True)
def _cell(cell: Cell, width: int, numeric: bool, fill: str = "", span: int = 1) -> str:
    runs = formula(cell.source) if isinstance(cell, Formula) else run(cell) if isinstance(cell, str) else run(*cell)
    properties = f'<w:tcW w:w="{width}" w:type="dxa"/>'
    if span > 1:
        properties += f'<w:gridSpan w:val="{span}"/>'
    if fill:
        properties += f'<w:shd w:val="clear" w:color="auto" w:fill="{fill}"/>'
    content = paragraph(runs, CELL_STYLE, more='<w:jc w:val="right"/>' * numeric)
    return f"<w:tc><w:tcPr>{properties}</w:tcPr>{content}</w:tc>"
