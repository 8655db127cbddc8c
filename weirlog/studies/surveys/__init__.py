"""Spawner surveys."""

from weirlog.registry import Study

STUDY = Study(position=70, leads="surveys")
