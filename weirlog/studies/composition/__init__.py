"""Age, sex and length."""

from weirlog.registry import Study

STUDY = Study(position=60)
