"""A weir's passage, a row a day, as the season's analysis has it."""

from datetime import date
from typing import IO

from estimation.weeks import statistical_week
from weirlog.analysis.results import shown_run
from weirlog.exports.order import Order, write_csv
from weirlog.jobs.models import JobError
from weirlog.reports.standing import staleness
from weirlog.studies.passage.report.tables import day_total


def daily_counts(order: Order, stream: IO[bytes]) -> list[str]:
    run = shown_run(order.season, "passage", order.species)
    if run is None:
        raise JobError(
            f"No weir day has a count of {order.species} yet. Enter one, or choose another species."
        )
    rows = [
        {
            "date": day["date"],
            "statistical_week": statistical_week(date.fromisoformat(day["date"])),
            "site": run.result["site"],
            "species": order.species,
            "status": day["status"],
            "count": day["counted"],
            "filled": day["filled"] if day["method"] else None,
            "fill_method": day["method"],
            "passage": day_total(day),
            "cumulative": day["cumulative"],
        }
        for day in run.result["days"]
    ]
    write_csv(stream, rows)
    return [*staleness(order.season, [run.analysis]), *(warning["message"] for warning in run.warnings)]
