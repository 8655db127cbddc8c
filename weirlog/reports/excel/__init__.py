"""A season as an Excel workbook: the report's tables and figures, the records, and a data dictionary."""
