"""From the text of cells to the values of fields."""
