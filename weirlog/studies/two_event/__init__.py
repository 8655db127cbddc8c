"""Mark-recapture in two events."""

from weirlog.registry import Study

STUDY = Study(position=20, leads="two_event")
