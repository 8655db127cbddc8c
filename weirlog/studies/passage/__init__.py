"""Weir passage."""

from weirlog.registry import Study

STUDY = Study(position=10, leads="weir")
