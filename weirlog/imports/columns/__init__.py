"""Stage 2: name the columns. Each fills a field, or is set aside for a stated reason."""
