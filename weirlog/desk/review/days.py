"""Mark days as reviewed, and lock a season."""

from collections import Counter

from django.contrib import messages
from django.http import HttpResponseBase
from django.shortcuts import redirect

from weirlog.desk.review.queue import counted, review_page
from weirlog.projects.models import Season
from weirlog.projects.roles import Role
from weirlog.records.definitions import FORMS, Form
from weirlog.records.errors import RecordError
from weirlog.records.models import Flag
from weirlog.records.signing_off import days_of, mark_reviewed, set_locked, unmark_reviewed
from weirlog.reports.links import records_url
from weirlog.web.access import PageRequest, season_view


@season_view(Role.VIEWER, to_change=Role.BIOLOGIST)
def days_page(request: PageRequest, season: Season) -> HttpResponseBase:
    if request.method == "POST":
        try:
            _act(request, season)
        except RecordError as error:
            messages.error(request, error.message)
        return redirect(request.path)
    days = days_of(season)
    flags = Counter(map(str, season.flags.filter(state=Flag.State.OPEN).values_list("date", flat=True)))
    rows = [
        {
            "day": day,
            "flags": flags[day.date],
            "forms": [
                (_in_words(FORMS[name], count), records_url(season, name, date=day.date))
                for name, count in day.records.items()
            ],
        }
        for day in reversed(days)
    ]
    context = {
        "rows": rows,
        "unreviewed": sum(not day.is_reviewed for day in days),
        "lock_changes": season.lock_changes.order_by("-id")[:10],
    }
    return review_page(request, season, "days", context)


def _in_words(form: Form, count: int) -> str:
    if form.name == "fish":
        # A line may be a batch of many fish.
        return counted(count, "fish line")
    return f"{count:,} {form.label if count == 1 else form.plural}".lower()


def _act(request: PageRequest, season: Season) -> None:
    action, _, own = request.POST.get("action", "").partition(":")
    if action in ("lock", "unlock"):
        set_locked(season, request.user, locked=action == "lock", reason=request.POST.get("note", ""))
        messages.success(request, f"{season} is {action}ed.")
        return
    seen = dict(each.partition(" ")[::2] for each in ([own] if own else request.POST.getlist("ids")))
    if not seen:
        raise RecordError("Nothing was chosen. Tick one or more days first.")
    if action == "unmark":
        messages.success(request, f"{counted(unmark_reviewed(season, seen), 'day')} to review again.")
        return
    marked = mark_reviewed(season, request.user, seen)
    if marked:
        messages.success(request, f"{counted(marked, 'day')} marked as reviewed.")
    if marked < len(seen):
        messages.warning(
            request, f"{counted(len(seen) - marked, 'day')} changed after you opened the page. Look again."
        )
