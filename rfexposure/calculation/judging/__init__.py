"""Applying a standard to a device: verdicts, sums, and what would make it pass."""
