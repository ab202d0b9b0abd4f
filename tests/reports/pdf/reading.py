"""Reading documents back with poppler, which shares no code with the writer."""

import html
import re
import shutil
import subprocess
import tempfile
from typing import NamedTuple

import pytest

_WORD = re.compile(r'<word xMin="(\S+)" yMin="(\S+)" xMax="(\S+)" yMax="(\S+)">(.*?)</word>')


class Word(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float
    text: str


def poppler(tool, pdf, *options):
    if not shutil.which(tool):
        pytest.skip(f"poppler's {tool} is not installed")
    with tempfile.NamedTemporaryFile(suffix=".pdf") as file:
        file.write(pdf)
        file.flush()
        output = ["-"] if tool == "pdftotext" else []
        done = subprocess.run([tool, *options, file.name, *output], capture_output=True, text=True, check=True)
    assert "Syntax" not in done.stderr
    return done.stdout


def complaints(pdf, folder):
    """What qpdf finds wrong with the file's structure, and what poppler says as it paints its first pages."""
    (folder / "checked.pdf").write_bytes(pdf)
    said = []
    for command in (["qpdf", "--check"], ["pdftoppm", "-r", "20", "-l", "12"]):
        if not shutil.which(command[0]):
            pytest.skip(f"{command[0]} is not installed")
        done = subprocess.run([*command, folder / "checked.pdf"], capture_output=True)
        said += [done.stderr or done.returncode] if done.stderr or done.returncode else []
    return said


def pages_of(pdf):
    """Each page's text in the order drawn, with single spaces."""
    return [" ".join(page.split()) for page in poppler("pdftotext", pdf, "-raw", "-nodiag").split("\f")[:-1]]


def text_of(pdf):
    return " ".join(pages_of(pdf))


def words_of(pdf):
    pages = poppler("pdftotext", pdf, "-bbox", "-nodiag").split("<page ")[1:]
    return [[Word(*map(float, box), html.unescape(text)) for *box, text in _WORD.findall(page)] for page in pages]
