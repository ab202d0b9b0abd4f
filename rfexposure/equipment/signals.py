"""What this package tells those above it, which it may not import."""

from django.dispatch import Signal

sheet_imported = Signal()
"""Sent inside an import's transaction, with `actor`, `eut`, and the file's `name` and `data`."""
