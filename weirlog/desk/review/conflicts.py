"""Fields that two people changed at once: keep the record's value, or take the other."""

from collections.abc import Sequence
from typing import Any

from django.contrib import messages
from django.db.models import Max, QuerySet
from django.http import HttpResponseBase
from django.shortcuts import redirect

from weirlog.desk.ageing.readings import is_still_blind
from weirlog.desk.lookup import HIDDEN, Links, Shown, link_to, records_by_id
from weirlog.desk.paging import page_of
from weirlog.desk.review.queue import chosen, counted, review_page, settlement
from weirlog.projects.models import Season
from weirlog.projects.roles import Role
from weirlog.records.definitions import FORMS
from weirlog.records.errors import RecordError
from weirlog.records.models import Conflict
from weirlog.records.reading import Stored
from weirlog.records.services import Author, writing
from weirlog.web.access import PageRequest, season_view
from weirlog.web.record_text import Wording

_OUTCOMES = {"keep": "Kept the record's value.", "take": "Took the other value."}


@season_view(Role.VIEWER, to_change=Role.BIOLOGIST)
def conflicts_page(request: PageRequest, season: Season) -> HttpResponseBase:
    unsettled = season.conflicts.filter(settled_at=None).order_by("id")
    if request.method == "POST":
        try:
            count = _settle(request, season, *chosen(request, unsettled))
            messages.success(request, f"{counted(count, 'conflict')} settled.")
        except RecordError as error:
            messages.error(request, f"Nothing was settled. {error.message}")
        return redirect(request.path)
    settled = season.conflicts.exclude(settled_at=None).order_by("-settled_at", "id")
    listed = settled if "settled" in request.GET else unsettled
    page = page_of(request, listed.select_related("device", "user", "settled_by"))
    context = {
        "page": page,
        "rows": _rows(Wording(season), list(page)),
        "last_id": unsettled.aggregate(last=Max("id"))["last"],
    }
    return review_page(request, season, "conflicts", context)


def _settle(request: PageRequest, season: Season, action: str, picked: QuerySet[Conflict]) -> int:
    if action not in _OUTCOMES:
        raise RecordError("Choose one of the two values.")
    note = settlement(request, _OUTCOMES[action])["settled_note"]
    # The value comes from the field, so it is stored even if it is odd, and the checks flag it.
    author = Author(request.user, "tablet", f"Conflict settled. {note}"[:2000])
    with writing(season, author) as writer:
        conflicts = list(picked)
        for conflict in conflicts:
            writer.reconciler.settle(conflict, take=action == "take", note=note)
    return len(conflicts)


def _rows(wording: Wording, conflicts: Sequence[Conflict]) -> list[dict[str, Any]]:
    records: dict[str, Stored] = {}
    for name in {conflict.form for conflict in conflicts}:
        records |= records_by_id(
            wording.season, FORMS[name], (c.record_id for c in conflicts if c.form == name)
        )
    sides = []
    for conflict in conflicts:
        record = records[str(conflict.record_id)]
        now = {**record.values, "voided": record.voided}[conflict.field]
        sides.append((conflict, record, conflict.kept if conflict.settled_at else now))
    links = Links(wording, ((r.form, {c.field: v}) for c, r, held in sides for v in (held, c.offered)))

    def show(record: Stored, name: str, value: Any) -> Shown:
        if name == "voided":
            return Shown("Voided" if value else "Not voided")
        field = record.form.by_name[name]
        return HIDDEN if field.blind and is_still_blind(record) else links.show(field, value)

    return [
        {
            "conflict": conflict,
            "record": link_to(wording, record),
            "form": record.form,
            "label": "Voiding" if conflict.field == "voided" else record.form.by_name[conflict.field].label,
            "note": "" if conflict.settled_at else _note(conflict, record),
            "held": show(record, conflict.field, held),
            "offered": show(record, conflict.field, conflict.offered),
        }
        for conflict, record, held in sides
    ]


def _note(conflict: Conflict, record: Stored) -> str:
    """What the two values alone do not tell."""
    if conflict.field == "voided" and record.values.get("count") is not None:
        return (
            f"The line has {record.values['count']:,} fish, and voiding it takes them all out of the totals."
        )
    # An offer with no claims of its own is a typed total without the steps that crossed it.
    if conflict.field in record.form.tallies and conflict.claims == []:
        return (
            "Someone typed a total while fish were being tallied out of their sight. The second value leaves "
            "those fish out, so take it only if the typed total included them."
        )
    return ""
