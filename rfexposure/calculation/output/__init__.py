"""The result, and how its figures are written."""
