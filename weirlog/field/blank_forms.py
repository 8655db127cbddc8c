"""Paper forms, drawn from the same definitions as the tablet's."""

from dataclasses import dataclass

from django.http import HttpResponse
from django.shortcuts import render

from weirlog.projects.models import Season
from weirlog.projects.roles import Role
from weirlog.records.definitions import FORMS, Field, Form, line_forms
from weirlog.records.definitions.paper import columns_on_paper
from weirlog.records.reading import live_records, rows_of
from weirlog.web.access import PageRequest, season_view

ROWS_UNDER_A_HEADER = 15
ROWS_ALONE = 20


@dataclass(frozen=True)
class Sheet:
    """One printed page: a header's boxes, a grid of lines, and the codes that they take."""

    name: str
    title: str
    boxes: list[Field]
    columns: list[Field]
    rows: range
    key: dict[str, str]


@season_view(Role.VIEWER)
def blank_forms(request: PageRequest, season: Season) -> HttpResponse:
    sheets = _sheets(season)
    chosen = [sheet for sheet in sheets if sheet.name == request.GET.get("sheet")]
    periods = rows_of(live_records(season, "punch_period"), ("date", "end_date", "mark"))
    marks = season.project.code_labels("mark")
    schedule = [{**period, "label": marks.get(period["mark"], "")} for period in periods]
    context = {"sheets": sheets, "shown": chosen or sheets, "chosen": chosen, "schedule": schedule}
    return render(request, "field/blank_forms.html", context)


def _sheets(season: Season) -> list[Sheet]:
    codes: dict[str, list[str]] = {}
    for code in season.project.codes.filter(retired=False):
        spelled_out = code.code.replace("_", " ") == code.label.lower()
        # The schedule's page explains the punches.
        entry = code.label if spelled_out else f"{code.code} {code.label.lower()}"
        codes.setdefault(code.code_list, []).append(code.code if code.details.get("side") else entry)
    sheets = []
    for form in FORMS.values():
        if form.parents or form.name == "photo":
            continue
        lines = line_forms(form)
        sheets += [_sheet(codes, form, line) for line in lines] or [_sheet(codes, None, form)]
    return sheets


def _sheet(codes: dict[str, list[str]], header: Form | None, line: Form) -> Sheet:
    columns = columns_on_paper(header, line)
    boxes = [field for field in header.fields if field.name != "end_date"] if header else []
    key = {}
    for field in (*boxes, *columns):
        label = "Marks" if field.code_list == "mark" else field.label
        if options := codes.get(field.code_list) or list(field.choices.values()):
            key[label] = " · ".join(options)
    if header is None:
        return Sheet(line.slug, line.plural, boxes, columns, range(1, ROWS_ALONE + 1), key)
    title = f"{header.label}: {line.plural.lower()}"
    return Sheet(f"{header.slug}-{line.slug}", title, boxes, columns, range(1, ROWS_UNDER_A_HEADER + 1), key)
