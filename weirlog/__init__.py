"""Weirlog: salmon field data, from the tablet to the report."""

from weirlog.moved import answer_to_old_names

answer_to_old_names()
