"""The weekly update: one page on one statistical week, and the season up to its end."""

from weirlog.reports.week_parts import Week
from weirlog.reports.weekly.update import WeeklyUpdate, weekly_update
from weirlog.reports.weekly.weeks import find_week, weeks_worked

__all__ = ["Week", "WeeklyUpdate", "find_week", "weekly_update", "weeks_worked"]
