"""Operations that could not be applied: apply them again, correct them, or discard them."""

from django.contrib import messages
from django.db.models import Max, Q, QuerySet
from django.http import Http404, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect

from weirlog.desk.paging import page_of
from weirlog.desk.review.operations import described, requests_of
from weirlog.desk.review.queue import chosen, counted, review_page, settlement
from weirlog.projects.models import Season
from weirlog.projects.roles import Role
from weirlog.records.errors import RecordError
from weirlog.records.models import Operation
from weirlog.records.services import Author, writing
from weirlog.records.sync import apply_corrected, apply_held
from weirlog.web.access import PageRequest, season_view
from weirlog.web.record_form import RecordForm
from weirlog.web.record_text import Wording

Status = Operation.Status


@season_view(Role.VIEWER, to_change=Role.BIOLOGIST)
def held_page(request: PageRequest, season: Season) -> HttpResponseBase:
    held = season.operations.filter(status=Status.HELD).order_by("id")
    if request.method == "POST":
        try:
            _settle(request, season, held)
        except RecordError as error:
            messages.error(request, error.message)
        return redirect(request.path)
    settled = season.operations.filter(~Q(settled_at=None)).order_by("-settled_at", "id")
    listed = settled if "settled" in request.GET else held
    page = page_of(request, listed.select_related("device", "user", "settled_by"))
    context = {
        "page": page,
        "rows": described(Wording(season), list(page)),
        "last_id": held.aggregate(last=Max("id"))["last"],
    }
    return review_page(request, season, "held", context)


@season_view(Role.BIOLOGIST)
def correct_held(request: PageRequest, season: Season, operation_id: int) -> HttpResponseBase:
    operation = get_object_or_404(season.operations, id=operation_id)
    asked, wording = requests_of(season, [operation])[0], Wording(season)
    if operation.status != Status.HELD:
        messages.info(request, "That operation has already been settled.")
        return redirect("held", season.project.slug, season.year)
    if asked.form is None or not asked.can_be_corrected:
        raise Http404
    sent = {
        name: value for name, value in (asked.sound | asked.unsound).items() if name in asked.form.by_name
    }
    names = [name for name in asked.form.by_name if name in sent] if asked.action == "update" else None
    posted = request.POST if request.method == "POST" else None
    entry = RecordForm(season, asked.form, posted, names=names, initial=sent, wording=wording)
    if entry.is_valid():
        try:
            apply_corrected(season, request.user, operation.id, entry.values)
            messages.success(request, "Corrected and applied. What the tablet sent is kept under Settled.")
            return redirect("held", season.project.slug, season.year)
        except RecordError as error:
            entry.show(error)
    context = {"section": "held", "entry": entry, "row": described(wording, [operation])[0]}
    return review_page(request, season, "correct_held", context)


def _settle(request: PageRequest, season: Season, held: QuerySet[Operation]) -> None:
    if request.POST.get("action", "").startswith("reopen"):
        _, picked = chosen(request, season.operations.filter(status=Status.DISCARDED))
        count = picked.update(status=Status.HELD, settled_at=None, settled_by=None, settled_note="")
        messages.success(request, f"{counted(count, 'operation')} held again.")
        return
    action, picked = chosen(request, held)
    if action == "discard":
        settled = settlement(request)
        if not settled["settled_note"]:
            raise RecordError(
                "Nothing was discarded. Say why in the note, since this is data from the field."
            )
        # Under the season's lock, so that a sync cannot apply one at the same moment.
        with writing(season, Author(request.user, "desk")):
            count = picked.update(status=Status.DISCARDED, **settled)
        messages.success(request, f"{counted(count, 'operation')} discarded, and kept under Settled.")
        return
    if season.locked:
        raise RecordError("The season is locked. Unlock it under Days and lock, then apply them.")
    tried = apply_held(season, request.user, list(picked.values_list("id", flat=True)))
    failed = sum(operation.status == Status.HELD for operation in tried)
    if len(tried) > failed:
        messages.success(request, f"{counted(len(tried) - failed, 'operation')} applied.")
    if failed:
        messages.warning(request, f"{counted(failed, 'operation')} could not be applied. Each says why.")
