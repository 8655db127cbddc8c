"""A season's report, as blocks in numbered order. The Word and Excel writers lay it out."""

from weirlog.reports.draft.assembly import season_report
from weirlog.reports.draft.outline import Label, Part, Report

__all__ = ["Label", "Part", "Report", "season_report"]
