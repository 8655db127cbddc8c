"""Smolts past a trap."""

from weirlog.registry import Study

STUDY = Study(position=40, leads="smolt_trap")
