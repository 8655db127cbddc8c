"""Enter a new record, or correct one."""

import contextlib
import datetime
from typing import Any

from django.contrib import messages
from django.http import HttpResponseBase
from django.shortcuts import redirect, render

from weirlog.desk.grid.suggestions import usual_values
from weirlog.desk.grid.warnings import fresh_warnings
from weirlog.desk.lookup import link_to, record_or_404
from weirlog.projects.models import Season
from weirlog.projects.roles import Role
from weirlog.records.definitions import FORMS, Form, Values, line_forms
from weirlog.records.definitions.parsing import parse_value
from weirlog.records.reading import Stored, live_records, stored_records
from weirlog.reports.links import record_url
from weirlog.web.access import PageRequest, season_view
from weirlog.web.record_form import RecordForm
from weirlog.web.record_text import Wording

_SHEETS_OFFERED = 12
_CARRIED = (
    "site",
    "reach",
    "stage",
    "occasion",
    "gear",
    "crew",
    "observer",
    "method",
    "species",
    "source",
    "counts_include_sampled",
)


@season_view(Role.CREW)
def new_record(request: PageRequest, season: Season, form: Form) -> HttpResponseBase:
    wording = Wording(season)
    if form.name == "scale_age":
        return redirect("ageing", season.project.slug, season.year)
    if form.parents:
        return _choose_sheet(request, wording, form)
    initial = _starting_values(request, wording, form)
    posted = request.POST if request.method == "POST" else None
    entry = RecordForm(season, form, posted, initial=initial, wording=wording)
    if record := entry.save(request.user):
        messages.success(request, f"Saved: {wording.title(record)}.")
        if "another" in request.POST:
            return redirect(request.path)
        return redirect(record_url(season, form.name, record.id) + ("?entry" if line_forms(form) else ""))
    missing = [
        f.kind for f in form.fields if f.required and f.kind in ("site", "reach") and not wording.choices(f)
    ]
    return _entry_page(request, entry, {"missing_places": missing})


@season_view(Role.CREW)
def correct_record(request: PageRequest, season: Season, form: Form, record_id: Any) -> HttpResponseBase:
    record, wording = record_or_404(season, form, record_id), Wording(season)
    posted = request.POST if request.method == "POST" else None
    # Readings are entered by card, where they stay blind and reach the fish.
    names = ["comment"] if form.name == "scale_age" else None
    entry = RecordForm(season, form, posted, record=record, names=names, wording=wording)
    if saved := entry.save(request.user):
        changed = saved.version != record.version
        messages.success(
            request, "Corrected. The old values are in its history." if changed else "Nothing changed."
        )
        return redirect(record_url(season, form.name, record.id))
    return _entry_page(request, entry, {"record": link_to(wording, record)})


def one_line(request: PageRequest, wording: Wording, sheet: Stored, form: Form) -> HttpResponseBase:
    """A sheet's next line as a plain form, for a browser that cannot run the grid, or for a program."""
    season, posted = wording.season, request.POST if request.method == "POST" else None
    names = [name for name in form.by_name if name not in form.parents]
    initial, fixed = usual_values(season, sheet, form), {sheet.form.name: sheet.id}
    entry = RecordForm(season, form, posted, names=names, initial=initial, fixed=fixed, wording=wording)
    if line := entry.save(request.user):
        messages.success(
            request, f"{'Already saved' if entry.was_already_saved else 'Saved'}: {wording.title(line)}."
        )
        for warning in fresh_warnings(season, [line])[line.id]:
            messages.warning(request, warning)
        return redirect(f"{request.path}?lines={form.slug}&{'plain' if 'plain' in request.GET else 'entry'}")
    return _entry_page(request, entry, {"sheet": link_to(wording, sheet)})


def _entry_page(request: PageRequest, entry: RecordForm, context: dict[str, Any]) -> HttpResponseBase:
    own = [name for name in entry.names if name not in entry.definition.parents]
    focus = next((name for name in entry.names if name in entry.errors), own[0])
    entry.fields[focus].widget.attrs["autofocus"] = True
    return render(request, "desk/entry.html", {"entry": entry, "definition": entry.definition, **context})


def _starting_values(request: PageRequest, wording: Wording, form: Form) -> Values:
    """From the season, then from the last record entered, then from the link that led here."""
    season = wording.season
    values: Values = {"species": season.species}
    if (today := season.today()).year == season.year:
        values["date"] = today.isoformat()
    for field in form.fields:
        if field.required and field.kind in ("site", "reach") and len(places := wording.choices(field)) == 1:
            values[field.name] = next(iter(places))
    for last in stored_records(form, live_records(season, form.name).order_by("-position")[:1]):
        values |= {name: last.values[name] for name in ("date", *_CARRIED) if name in last.values}
        if "date" in form.shared_by:
            values["date"] = str(datetime.date.fromisoformat(values["date"]) + datetime.timedelta(days=1))
    for name in request.GET.keys() & form.by_name.keys():
        with contextlib.suppress(ValueError):
            values[name] = parse_value(form.by_name[name], request.GET[name])
    return {name: value for name, value in values.items() if name in form.by_name}


def _choose_sheet(request: PageRequest, wording: Wording, form: Form) -> HttpResponseBase:
    """A line is entered on its sheet."""
    sheets = []
    for name in form.parents:
        latest = stored_records(FORMS[name], live_records(wording.season, name).reverse()[:_SHEETS_OFFERED])
        sheets.append((FORMS[name], [link_to(wording, sheet) for sheet in latest]))
    sheets.sort(key=lambda pair: not pair[1])
    return render(request, "desk/choose_sheet.html", {"form": form, "sheets": sheets})
