"""Stage 4: from the text of cells to the values of fields."""
