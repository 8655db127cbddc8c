"""Stage 5: account for every fish in the file."""
