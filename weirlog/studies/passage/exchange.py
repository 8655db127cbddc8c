"""A weir's passage, a row a day, as the season's analysis has it."""

from datetime import date
from typing import IO

from estimation.weeks import statistical_week
from weirlog.analysis.results import cautions_of, shown_run
from weirlog.exports.order import Order, write_csv
from weirlog.jobs.models import JobError
from weirlog.reports.standing import staleness
from weirlog.studies.passage.result import PassageResult


def daily_counts(order: Order, stream: IO[bytes]) -> list[str]:
    run = shown_run(order.season, "passage", order.species)
    if run is None:
        raise JobError(
            f"No weir day has a count of {order.species} yet. Enter one, or choose another species."
        )
    result = PassageResult.of(run)
    rows = [
        {
            "date": day.date,
            "statistical_week": statistical_week(date.fromisoformat(day.date)),
            "site": result.site,
            "species": order.species,
            "status": day.status,
            "count": day.counted,
            "filled": day.estimated,
            "fill_method": day.method,
            "passage": day.total,
            "cumulative": day.cumulative,
        }
        for day in result.days
    ]
    write_csv(stream, rows)
    return [*staleness(order.season, [run.analysis]), *(caution.message for caution in cautions_of(run))]
