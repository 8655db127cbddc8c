"""Radio tags and their fates."""

from weirlog.registry import Study

STUDY = Study(position=80)
