"""Adding objects to a finished PDF, without changing a byte of it."""
