"""The weekly update's table of weeks. Its rows are bounded, so that the update stays on one page."""

from collections.abc import Sequence

from weirlog.reports.blocks import Cell, Column, Table
from weirlog.reports.week_parts import Series, Week

_MOST_WEEKS = 8


def by_week(name: str, series: Sequence[Series], weeks: Sequence[Week]) -> Table | None:
    so_far = Week(weeks[0].first, weeks[-1].last)
    if not (series := [each for each in series if each.within(so_far) is not None]):
        return None

    def row(label: str, span: Week) -> list[Cell]:
        running = series[0].within(Week(weeks[0].first, span.last))
        first, *others = (each.within(span) for each in series)
        return [label, span.first.isoformat(), span.last.isoformat(), first, running, *others]

    recent = weeks if len(weeks) <= _MOST_WEEKS else weeks[1 - _MOST_WEEKS :]
    earlier = [] if recent is weeks else [row("Earlier", Week(weeks[0].first, weeks[-_MOST_WEEKS].last))]
    first, *others = (Column(each.label) for each in series)
    total = row("To date", so_far)
    return Table(
        "weeks",
        f"{name} by statistical week",
        [
            *(Column("Week", "text"), Column("From", "day"), Column("To", "day")),
            *(first, Column("So far" if series[0].peak else "Cumulative"), *others),
        ],
        [*earlier, *(row(str(week.number), week) for week in recent)],
        total=[total[0], "", "", total[3], "", *total[5:]],
    )
