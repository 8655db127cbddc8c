"""Smolts, from the marked share of the adults that return."""

from weirlog.registry import Study

STUDY = Study(position=50)
