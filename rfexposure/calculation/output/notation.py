r"""Formulas, written once for both typesetting and plain text.

The notation is Unicode text with four constructs, which nest: `\frac{a}{b}`, `\sqrt{a}`, `^{a}` and `_{a}`.
"""

import re
from collections.abc import Iterator

from msgspec import Struct


class Fraction(Struct, frozen=True):
    numerator: "Nodes"
    denominator: "Nodes"


class Root(Struct, frozen=True):
    content: "Nodes"


class Superscript(Struct, frozen=True):
    content: "Nodes"


class Subscript(Struct, frozen=True):
    content: "Nodes"


Node = str | Fraction | Root | Superscript | Subscript
Nodes = tuple[Node, ...]

_MARKUP = re.compile(r"(\\frac\{|\\sqrt\{|\^\{|_\{|\}\{|\})")
_ONE_TERM = re.compile(r"−?[\w.√]+|\([^()]*\)[²³]?")
_RAISED = {"2": "²", "3": "³"}


def parse(formula: str) -> Nodes:
    """The formula as a tree, for a typesetter."""
    return _group(token for token in _MARKUP.split(formula) if token)


def _group(tokens: Iterator[str]) -> Nodes:
    nodes: list[Node] = []
    for token in tokens:
        match token:
            case "}" | "}{":
                break
            case "\\frac{":
                nodes.append(Fraction(_group(tokens), _group(tokens)))
            case "\\sqrt{":
                nodes.append(Root(_group(tokens)))
            case "^{":
                nodes.append(Superscript(_group(tokens)))
            case "_{":
                nodes.append(Subscript(_group(tokens)))
            case _:
                nodes.append(token)
    return tuple(nodes)


def plain(formula: str) -> str:
    """The formula on one line of plain text."""
    return _text(parse(formula))


def _text(nodes: Nodes) -> str:
    return "".join(map(_node_text, nodes))


def _bracketed(nodes: Nodes) -> str:
    text = _text(nodes)
    return text if _ONE_TERM.fullmatch(text) else f"({text})"


def _node_text(node: Node) -> str:
    match node:
        case Fraction(numerator, denominator):
            return f"{_bracketed(numerator)}/{_bracketed(denominator)}"
        case Root(content):
            return f"√{_bracketed(content)}"
        case Superscript(content):
            return _RAISED.get(_text(content)) or f"^{_bracketed(content)}"
        case Subscript(content):
            return _text(content)
        case _:
            return node
