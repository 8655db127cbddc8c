"""Mark-recapture over several occasions."""

from weirlog.registry import Study

STUDY = Study(position=30, leads="open_population")
