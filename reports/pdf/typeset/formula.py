"""Formulas with built-up fractions, radicals and scripts."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from reports.pdf.typeset.fonts import printable
from reports.pdf.typeset.marks import Box, Group, Mark, Text, line, stack
from reports.pdf.typeset.style import CELL, Style
from rfexposure.calculation.output import notation

# In ems of the surrounding text.
CAP_HEIGHT, DEPTH, AXIS, CLEARANCE = 0.76, 0.22, 0.31, 0.13
SCRIPT_SCALE = 0.74
LEAST_SIZE = 5.5
CONTINUATION_INDENT = 12
# A lone letter is a variable, unless it is a unit (A, V, W, g, m), an article or a list's label.
_VARIABLE = re.compile(r"((?<![A-Za-z])[B-UX-Zdfhiknprtx](?![A-Za-z]))")
_BRACKET = re.compile(r"([()])")
_BEFORE_OPERATOR = re.compile(r"(?= [=≤≥<>+] )|(?<=[,;] )")


class _Part(NamedTuple):
    """Marks around a baseline at y = 0."""

    width: float
    ascent: float
    descent: float
    marks: list[Mark]


class _Bracketed(NamedTuple):
    """Round brackets that grow to the height of a fraction between them."""

    content: tuple["_Node", ...]


_Node = notation.Node | _Bracketed


@lru_cache(maxsize=512)
def formula(source: str, width: float, style: Style = CELL) -> Box | str:
    """Broken at its operators to fit the width; as plain text if some part of it is too wide even so."""
    lines: list[list[_Part]] = [[]]
    used = 0.0
    for nodes in _phrases(_with_tall_brackets(notation.parse(source))):
        phrase = _set(nodes, style)
        if phrase.width > width - CONTINUATION_INDENT:
            return notation.plain(source)
        if used + phrase.width > width:
            lines.append([_Part(CONTINUATION_INDENT, 0, 0, [])])
            used = CONTINUATION_INDENT
        lines[-1].append(phrase)
        used += phrase.width
    return stack((_boxed(_joined(parts), style) for parts in lines), gap=2)


def _with_tall_brackets(nodes: Iterable[_Node]) -> list[_Node]:
    levels: list[list[_Node]] = [[]]
    for node in nodes:
        for piece in filter(None, _BRACKET.split(node)) if isinstance(node, str) else (node,):
            if piece == "(":
                levels.append([])
            elif piece == ")" and len(levels) > 1:
                inner = levels.pop()
                tall = any(isinstance(item, notation.Fraction | _Bracketed) for item in inner)
                levels[-1] += [_Bracketed(tuple(inner))] if tall else ["(", *inner, ")"]
            else:
                levels[-1].append(piece)
    return [*levels[0], *(node for unclosed in levels[1:] for node in ("(", *unclosed))]


def _phrases(nodes: Iterable[_Node]) -> Iterator[list[_Node]]:
    phrase: list[_Node] = []
    for node in nodes:
        first, *others = _BEFORE_OPERATOR.split(node) if isinstance(node, str) else [node]
        phrase.append(first)
        for other in others:
            yield phrase
            phrase = [other]
    yield phrase


def _boxed(part: _Part, style: Style) -> Box:
    ascent = max(part.ascent, style.ascent)
    return Box(part.width, ascent + max(part.descent, style.leading - style.ascent), [Group(0, ascent, part.marks)])


def _joined(parts: Iterable[_Part]) -> _Part:
    marks: list[Mark] = []
    x = ascent = descent = 0.0
    for part in parts:
        marks.append(Group(x, 0, part.marks))
        x, ascent, descent = x + part.width, max(ascent, part.ascent), max(descent, part.descent)
    return _Part(x, ascent, descent, marks)


def _set(nodes: Iterable[_Node], style: Style) -> _Part:
    parts: list[_Part] = []
    for node in _with_tall_brackets(nodes):
        parts.append(_node(node, style, base_ascent=parts[-1].ascent if parts else 0))
    return _joined(parts)


def _node(node: _Node, style: Style, base_ascent: float) -> _Part:
    small = style.sized(max(style.size * SCRIPT_SCALE, LEAST_SIZE))
    match node:
        case notation.Fraction(numerator, denominator):
            return _fraction(_set(numerator, style), _set(denominator, style), style)
        case _Bracketed(inner):
            return _in_brackets(_set(inner, style), style)
        case notation.Root(content):
            return _root(_set(content, style), style)
        case notation.Superscript(content):
            # A built-up fraction in an exponent would be too small to read.
            return _shifted(_set(_slashed(content), small), -max(0.4 * style.size, base_ascent - 0.5 * style.size))
        case notation.Subscript(content):
            return _shifted(_set(content, small), 0.2 * style.size)
        case _:
            return _letters(printable(node), style)


def _slashed(nodes: notation.Nodes) -> Iterator[notation.Node]:
    for node in nodes:
        if isinstance(node, notation.Fraction):
            yield from (*_bracketed(node.numerator), "/", *_bracketed(node.denominator))
        else:
            yield node


def _bracketed(nodes: notation.Nodes) -> notation.Nodes:
    compound = any(isinstance(node, notation.Fraction) or (isinstance(node, str) and " " in node) for node in nodes)
    return ("(", *_slashed(nodes), ")") if compound else nodes


def _letters(text: str, style: Style) -> _Part:
    marks: list[Mark] = []
    x = 0.0
    for index, piece in enumerate(_VARIABLE.split(text)):
        is_variable = index % 2
        piece_style = style.italic() if is_variable else style
        marks.append(Text(x, 0, piece, piece_style))
        overhang = (0.16 if piece == "f" else 0.04) if is_variable else 0
        x += piece_style.width(piece) + overhang * style.size
    return _Part(x, CAP_HEIGHT * style.size, DEPTH * style.size, marks)


def _shifted(part: _Part, down: float) -> _Part:
    return _Part(part.width + 0.4, part.ascent - down, part.descent + down, [Group(0.2, down, part.marks)])


def _fraction(above: _Part, below: _Part, style: Style) -> _Part:
    axis, clearance = -AXIS * style.size, CLEARANCE * style.size
    width = max(above.width, below.width) + 5
    top, bottom = axis - clearance - above.descent, axis + clearance + below.ascent
    marks: list[Mark] = [
        Group((width - above.width) / 2, top, above.marks),
        line([(1, axis), (width - 1, axis)], style.colour, 0.45),
        Group((width - below.width) / 2, bottom, below.marks),
    ]
    return _Part(width, above.ascent - top, bottom + below.descent, marks)


def _in_brackets(content: _Part, style: Style) -> _Part:
    room = 0.55 * style.size
    width = content.width + 2 * room
    middle, reach = (content.descent - content.ascent) / 2, (content.descent + content.ascent) / 2
    arc = [(room * (0.3 + 0.55 * (step / 6) ** 2), middle + reach * step / 6) for step in range(-6, 7)]
    brackets = (line(points, style.colour, 0.55) for points in (arc, [(width - x, y) for x, y in arc]))
    return _Part(width, content.ascent, content.descent, [*brackets, Group(room, 0, content.marks)])


def _root(content: _Part, style: Style) -> _Part:
    em = style.size
    top, bottom = -content.ascent - CLEARANCE * em, content.descent - 0.05 * em
    hook = bottom - 0.42 * em
    width = content.width + 0.8 * em
    sign = [(0.05 * em, hook + 0.08 * em), (0.17 * em, hook), (0.35 * em, bottom), (0.6 * em, top), (width - 0.5, top)]
    return _Part(
        width, 0.5 - top, content.descent, [line(sign, style.colour, 0.45), Group(0.68 * em, 0, content.marks)]
    )
