"""Stage 1: find the tables in a file, and the rows of data in each."""
