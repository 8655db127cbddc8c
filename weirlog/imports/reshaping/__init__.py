"""Stage 3: from a table of any shape to a row for each record."""
