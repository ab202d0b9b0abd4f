"""What every search box shares."""

import re

from django.db.models import Q

_MOST_CHARACTERS = 200
_MOST_WORDS = 8


def search_words(typed: str) -> list[str]:
    """In lower case, like a `search_text` column."""
    return typed[:_MOST_CHARACTERS].lower().split()[:_MOST_WORDS]


def containing(typed: str, *columns: str) -> Q:
    """Rows that hold the text in one of these columns, in any letter case; with no text, all rows."""
    text = typed.strip()[:_MOST_CHARACTERS]
    # SQLite's LIKE knows the case of ASCII letters only.
    lookup, value = ("icontains", text) if text.isascii() else ("iregex", re.escape(text))
    return Q(*((f"{column}__{lookup}", value) for column in columns if text), _connector=Q.OR)
