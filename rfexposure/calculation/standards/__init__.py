"""Each authority's figures and words, a package each, and the registry that lists them."""
