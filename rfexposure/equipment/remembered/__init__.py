"""The answers that were given for a client's table, kept for their next one with the same headings."""
