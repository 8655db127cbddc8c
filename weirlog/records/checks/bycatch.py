"""The study's own fish among the bycatch, where no estimate would see them."""

from collections.abc import Iterator

from weirlog.projects.models import Season
from weirlog.records.bulk import select_rows
from weirlog.records.checks.finding import Finding, on
from weirlog.records.reading import live_records


def findings(season: Season) -> Iterator[Finding]:
    strays = live_records(season, "bycatch_count").filter(species=season.species, count__gt=0)
    for record_id, date, count in select_rows(strays, ("id", "date", "count")):
        message = f"The bycatch of {on(date)} has {count:,} of the study's species, which no estimate counts."
        yield Finding("studied_bycatch", message, date, "bycatch_count", [record_id], count)
