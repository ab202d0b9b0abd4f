"""The report as a Word file, to paste from. Plain Python: nothing here imports Django."""

from reports.word.report import MEDIA_TYPE, render_word

__all__ = ["MEDIA_TYPE", "render_word"]
