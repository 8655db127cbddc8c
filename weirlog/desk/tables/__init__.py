"""Record tables: search, filter, sort and download."""
