"""Figures and methods that several authorities have in common."""
