"""The writers of whole seasons: documents, records and the archive."""

import zipfile
from collections.abc import Iterator
from typing import IO, Any

from weirlog.archive import write_archive
from weirlog.exports.order import Order, csv_bytes
from weirlog.projects.models import Season
from weirlog.records.definitions import FORMS, Form
from weirlog.records.rows import record_rows, row_columns
from weirlog.reports.draft import season_report
from weirlog.reports.excel.workbook import write_workbook
from weirlog.reports.weekly import weekly_update
from weirlog.reports.word.report import write_report
from weirlog.reports.word.weekly import write_weekly

# Not the order of entry, which differs between installations that got the same records by different roads.
_SORTED_BY = ("date", "site", "reach", "time", "species", "kind", "tag", "scale_card", "scale_number", "id")


def report(order: Order, stream: IO[bytes]) -> list[str]:
    draft = season_report(order.season)
    write_report(draft, stream, order.progress)
    return list(draft.notices)


def workbook(order: Order, stream: IO[bytes]) -> list[str]:
    draft = season_report(order.season)
    write_workbook(draft, stream, order.progress)
    return list(draft.notices)


def weekly(order: Order, stream: IO[bytes]) -> list[str]:
    update = weekly_update(order.season, order.week)
    write_weekly(update, stream)
    return [f"{update.subtitle}.", *update.notices]


def archive(order: Order, stream: IO[bytes]) -> list[str]:
    write_archive(order.season, stream)
    return []


def zipped_csv(order: Order, stream: IO[bytes]) -> list[str]:
    with zipfile.ZipFile(stream, "w") as bundle:
        for done, (name, content) in enumerate(csv_files(order.season)):
            order.progress(done / len(FORMS), name)
            # A bare ZipInfo has a fixed date, so the same records give the same zip too.
            bundle.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return []


def csv_files(season: Season) -> Iterator[tuple[str, bytes]]:
    """A file for every form, even with no records, so that none is left over from an earlier export."""
    for form in FORMS.values():
        yield f"{form.slug}.csv", _sorted_csv(season, form)


def _sorted_csv(season: Season, form: Form) -> bytes:
    names = [field.name for field in row_columns(form)]
    places = [names.index(name) for name in _SORTED_BY if name in names]

    def key(row: list[Any]) -> list[Any]:
        return [row[place] or blank for place, blank in blanks]

    blanks = [(place, 0 if names[place] == "scale_number" else "") for place in places]
    return csv_bytes(names, sorted(record_rows(season, form), key=key))
