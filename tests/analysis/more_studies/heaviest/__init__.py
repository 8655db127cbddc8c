"""The smallest study there can be: a season's heaviest fish."""

from weirlog.registry import Study

STUDY = Study(position=100)
