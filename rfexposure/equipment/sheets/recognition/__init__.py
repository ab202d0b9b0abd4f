"""From a grid of text to radios and modes."""
