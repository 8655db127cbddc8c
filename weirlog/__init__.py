"""Weirlog: salmon field data, from the tablet to the report."""
