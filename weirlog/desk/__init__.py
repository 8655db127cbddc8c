"""Pages for getting the data clean: tables, entry, history, review and scale ageing."""
