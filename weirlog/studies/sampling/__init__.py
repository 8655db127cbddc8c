"""The fish handled and the samples taken."""

from weirlog.registry import Study

STUDY = Study(position=90)
