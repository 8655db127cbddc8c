"""ADF&G statistical weeks: Sunday to Saturday, with week 1 starting on 1 January however short it is."""

from datetime import date, timedelta

from estimation.errors import EstimationError


def statistical_week(day: date) -> int:
    """The number of the week that holds this day, from 1 to 54.

    >>> statistical_week(date(2022, 1, 1)), statistical_week(date(2022, 1, 2))
    (1, 2)
    """
    return (day.toordinal() - _first_sunday(day.year)) // 7 + 1


def statistical_week_dates(year: int, week: int) -> tuple[date, date]:
    """The first and last day of a week. The year's first and last weeks may be short."""
    weeks = statistical_week(date(year, 12, 31))
    if not 1 <= week <= weeks:
        raise EstimationError(f"{year} has statistical weeks 1 to {weeks}. Choose one of those.")
    sunday = date.fromordinal(_first_sunday(year)) + timedelta(weeks=week - 1)
    return max(sunday, date(year, 1, 1)), min(sunday + timedelta(days=6), date(year, 12, 31))


def _first_sunday(year: int) -> int:
    """The ordinal of the Sunday on or before 1 January."""
    new_year = date(year, 1, 1)
    return new_year.toordinal() - new_year.isoweekday() % 7
