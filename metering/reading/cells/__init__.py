"""What the text of one cell means: a time, a number, a unit, a zone."""
