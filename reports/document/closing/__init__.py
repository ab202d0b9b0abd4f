"""The conclusion, and what follows it."""
