"""A standard's own sections: its method and its results."""
