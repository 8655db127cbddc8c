"""What the review pages share."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone

from weirlog.jobs.models import Job
from weirlog.projects.models import Season
from weirlog.records.definitions.parsing import parse_reason
from weirlog.records.errors import RecordError
from weirlog.records.models import Flag, Operation
from weirlog.records.services import refresh_key
from weirlog.web.access import PageRequest


def open_counts(season: Season) -> dict[str, int]:
    return {
        "flags": season.flags.filter(state=Flag.State.OPEN).count(),
        "conflicts": season.conflicts.filter(settled_at=None).count(),
        "held": season.operations.filter(status=Operation.Status.HELD).count(),
    }


def review_page(request: PageRequest, season: Season, name: str, context: dict[str, Any]) -> HttpResponse:
    shared = {"section": name, "open": open_counts(season), "settled": "settled" in request.GET}
    return render(request, f"desk/review/{name}.html", shared | context)


def checks_are_running(season: Season) -> bool:
    return Job.objects.filter(
        key=refresh_key(season), state__in=(Job.State.QUEUED, Job.State.RUNNING)
    ).exists()


def chosen(request: PageRequest, items: QuerySet[Any]) -> tuple[str, QuerySet[Any]]:
    """The button that was pressed, and the items that it is for.

    A row's own button is ACTION:ID. "All" is all up to the last that the page knew of, and so none unseen.
    """
    action, _, own_id = request.POST.get("action", "").partition(":")
    if not own_id and (last := _numbers([request.POST.get("all_up_to", "")])):
        return action, items.filter(id__lte=last[0])
    ids = _numbers([own_id] if own_id else request.POST.getlist("ids"))
    if not ids:
        raise RecordError("Nothing was chosen. Tick one or more rows first.")
    return action, items.filter(id__in=ids)


def settlement(request: PageRequest, outcome: str = "") -> dict[str, Any]:
    """The fields that say who settled something, and why."""
    note = f"{outcome} {parse_reason(request.POST.get('note'))}".strip()
    return {"settled_at": timezone.now(), "settled_by": request.user, "settled_note": note}


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def _numbers(texts: list[str]) -> list[int]:
    return [int(text) for text in texts if text.isdecimal() and len(text) < 16]
