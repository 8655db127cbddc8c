"""One record's page: its values, flags and history, with a sheet's lines or a fish's story."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponseBase
from django.shortcuts import redirect, render

from weirlog.desk.lookup import Links, is_worth_showing, record_or_404
from weirlog.desk.paging import page_of
from weirlog.desk.record.entry import one_line
from weirlog.desk.record.history import steps_of
from weirlog.desk.record.lines import SheetLines
from weirlog.desk.record.story import fish_story
from weirlog.desk.review.flags import flags_on
from weirlog.desk.review.queue import checks_are_running
from weirlog.projects.models import Season
from weirlog.projects.roles import Role
from weirlog.records.definitions import Form, line_forms
from weirlog.records.errors import RecordError
from weirlog.records.models import Change
from weirlog.records.purposes import without_purpose
from weirlog.records.reading import Stored
from weirlog.records.services import Author, writing
from weirlog.web.access import PageRequest, season_view
from weirlog.web.record_text import Wording


@season_view(Role.VIEWER, to_change=Role.CREW)
def record_page(request: PageRequest, season: Season, form: Form, record_id: Any) -> HttpResponseBase:
    record, wording = record_or_404(season, form, record_id), Wording(season)
    lines = SheetLines(wording, record, request.GET.get("lines")) if line_forms(form) else None
    may_change = request.role.includes(Role.CREW) and not season.locked
    if lines and (request.POST.get("action") == "add" or (may_change and "plain" in request.GET)):
        return one_line(request, wording, record, lines.form)
    if request.method == "POST":
        _act(request, season, record)
        return redirect(request.path + ("?entry" if "entry" in request.GET else ""))

    story = fish_story(wording, record) if form.name == "fish" else None
    page = page_of(request, Change.objects.filter(record_id=record.id, form=form.name).order_by("-version"))
    flags = flags_on(wording, story["ids"] if story else [record.id])
    # Once its flag is accepted, the sheet is known to be of other sampling.
    answered = any(each.flag.check_name == "no_purpose" and each.flag.state != "open" for each in flags)
    asks = (
        form.name == "capture_event"
        and not answered
        and without_purpose(season).filter(id=record.id).exists()
    )
    context = {
        "form": form,
        "record": record,
        "title": wording.title(record),
        "facts": _facts(wording, record),
        "flags": [each for each in flags if answered or each.flag.check_name != "no_purpose"],
        "purposes": form.by_name["stage"].choices if asks else None,
        "checking": checks_are_running(season),
        "conflicts": season.conflicts.filter(record_id=record.id, settled_at=None).count(),
        "story": story,
        "lines": lines.context(as_grid=may_change and not record.voided) if lines else None,
        "page": page,
        "steps": steps_of(wording, record, list(page)),
        "may_change": may_change,
    }
    return render(request, "desk/record.html", context)


def _facts(wording: Wording, record: Stored) -> list[tuple[str, Any]]:
    values = record.shown_values
    links = Links(wording, [(record.form, values)])
    return [
        (field.label, links.show(field, values[field.name]))
        for field in record.form.fields
        if is_worth_showing(field, values[field.name])
    ]


def _act(request: PageRequest, season: Season, opened: Stored) -> None:
    action, name = request.POST.get("action", ""), opened.form.name
    version = request.POST.get("version", "")[:9]
    going_back = version.isdecimal() and action == "revert"
    reason = f"Back to version {version}." if going_back else request.POST.get("why", "")
    try:
        with writing(season, Author(request.user, "desk", reason)) as writer:
            record = writer.get(name, opened.id)
            if request.POST.get("base_version") != str(record.version):
                raise RecordError("This record changed after you opened it. Look at it again, then decide.")
            if action == "void":
                writer.void(name, record.id)
                done = "Voided. It is in no total now, and can be restored."
            elif action == "restore":
                writer.restore(name, record.id)
                done = "Restored."
            elif action == "purpose" and request.POST.get("stage"):
                writer.update(name, record.id, {"stage": request.POST["stage"]})
                done = "The purpose is saved."
            elif going_back:
                writer.revert(name, record.id, int(version))
                done = f"The values of version {version} are back."
            else:
                raise RecordError("Nothing was changed. Use one of the page's buttons.")
        messages.success(request, done)
    except RecordError as error:
        messages.error(request, error.message)
