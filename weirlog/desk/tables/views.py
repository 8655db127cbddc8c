"""The list of a season's forms, and the table of each."""

from typing import Any

from django.db.models import Count, Q, QuerySet, Sum
from django.http import HttpResponseBase
from django.shortcuts import redirect, render

from weirlog.desk.lookup import records_by_id
from weirlog.desk.paging import page_of
from weirlog.desk.tables.layout import laid_out
from weirlog.desk.tables.query import TableQuery, sortable
from weirlog.projects.models import Season
from weirlog.projects.roles import Role
from weirlog.records.bulk import select_rows
from weirlog.records.definitions import FORMS, Form, line_forms
from weirlog.records.errors import RecordError
from weirlog.records.reading import live_records, value_names
from weirlog.records.rows import record_csv
from weirlog.reports.links import records_url
from weirlog.web.access import PageRequest, season_view
from weirlog.web.downloads import csv_download
from weirlog.web.record_text import Wording

# The sheet with which each kind of season starts.
_FIRST_SHEETS: dict[str, Form] = {
    Season.Kind.WEIR: FORMS["weir_day"],
    Season.Kind.TWO_EVENT: FORMS["capture_event"],
    Season.Kind.OPEN_POPULATION: FORMS["capture_event"],
    Season.Kind.SMOLT_TRAP: FORMS["trap_check"],
    Season.Kind.SURVEYS: FORMS["spawner_survey"],
}
_TOTALS = {"count": "fish", "live": "live", "dead": "dead", "redds": "redds", "released": "released"}


@season_view(Role.VIEWER)
def all_forms(request: PageRequest, season: Season) -> HttpResponseBase:
    first = _FIRST_SHEETS[season.kind]
    counts = {name: live_records(season, name).count() for name in FORMS}
    usual = [first, *line_forms(first)]
    shown = [*usual, *(form for form in FORMS.values() if counts[form.name] and form not in usual)]
    context = {
        "first": first,
        "is_empty": not any(counts.values()),
        "in_use": [(form, counts[form.name]) for form in shown],
        "others": [form for form in FORMS.values() if form not in shown],
    }
    return render(request, "desk/forms.html", context)


@season_view(Role.VIEWER)
def table(request: PageRequest, season: Season, form: Form) -> HttpResponseBase:
    wording = Wording(season)
    query = TableQuery(wording, form, request.GET)
    if not query.is_tidy:
        return redirect(request.path + query.url().rstrip("?"))
    context = {"form": form, "query": query, "controls": query.controls(), "related": _related(season, form)}
    try:
        records = query.records()
    except RecordError as error:
        return render(request, "desk/table.html", {**context, "fault": error.message}, status=400)
    if "download" in query.parts:
        in_order = records if query.sort else records.reverse()
        part = "-filtered" if query.filters or "flag" in query.parts else ""
        name = f"{season.project.slug}-{season.year}-{form.slug}{part}.csv"
        return csv_download(record_csv(season, form, in_order), name)

    lines, totals, records = _summarised(form, records)
    page = page_of(request, range(lines))
    first = max(page.start_index() - 1, 0)
    ids = [row[0] for row in select_rows(records[first : page.end_index()], ["id"])]
    found = records_by_id(season, form, ids)
    layout = laid_out(wording, form, [found[each] for each in ids], keep=query.sort.removeprefix("-"))
    context |= {
        "page": page,
        "ids": ids,
        "layout": layout,
        "headings": [
            _heading(query, column.name, sortable(form)) | {"field": column} for column in layout.columns
        ],
        "chips": query.chips(),
        "totals": totals,
        "download": query.url(download="csv"),
    }
    return render(request, "desk/table.html", context)


def _summarised(form: Form, records: QuerySet[Any]) -> tuple[int, list[tuple[int, str]], QuerySet[Any]]:
    """The number of records, their totals, and the same records limited to their days.

    The limit spares a search a second scan of the whole season.
    """
    sums = {word: Sum(name) for name, word in _TOTALS.items() if name in form.by_name}
    if form.tally:
        # Kinds do not add up: some fish go down, and some are in two kinds.
        kinds = form.by_name["kind"].choices.items()
        sums = {label.lower(): Sum(form.tally, filter=Q(kind=kind)) for kind, label in kinds}
    figures = {"lines": Count("*"), **{f"sum{index}": each for index, each in enumerate(sums.values())}}
    if "date" in value_names(form):
        days = list(records.order_by().values("date").annotate(**figures))
        dates = [day["date"] for day in days]
        records = records if None in dates else records.filter(date__in=dates)
    else:
        days = [records.aggregate(**figures)]
    known = (
        [day[f"sum{index}"] for day in days if day[f"sum{index}"] is not None] for index in range(len(sums))
    )
    totals = [(sum(parts), word) for parts, word in zip(known, sums, strict=True) if parts]
    return sum(day["lines"] for day in days), totals, records


def _heading(query: TableQuery, name: str, sortable_names: list[str]) -> dict[str, Any]:
    if name not in sortable_names:
        return {}
    order = {name: "ascending", f"-{name}": "descending"}.get(query.sort or "-date", "")
    return {"order": order, "url": query.url(sort=f"-{name}" if order == "ascending" else name)}


def _related(season: Season, form: Form) -> list[tuple[Form, str]]:
    """The tables of a sheet and of its lines."""
    sheets = [FORMS[name] for name in form.parents] or [form]
    lines = line_forms(sheets[0]) if len(sheets) == 1 else [form]
    return [(each, records_url(season, each.name)) for each in (*sheets, *lines)]
