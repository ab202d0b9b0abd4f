"""The sections before the results: who, what, and under which conditions."""
