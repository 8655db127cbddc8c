"""The address to which the grid sends its rows."""

import contextlib
from collections.abc import Iterator
from typing import Annotated, Any

import msgspec
from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpResponseBase, JsonResponse
from django.shortcuts import redirect

from weirlog.desk.grid.columns import columns_of, line_in_cells
from weirlog.desk.grid.saving import RowSaver, SentRow
from weirlog.desk.grid.warnings import fresh_warnings
from weirlog.desk.lookup import record_or_404
from weirlog.projects.models import Season
from weirlog.projects.roles import Role
from weirlog.records.definitions import Form
from weirlog.records.services import Author, writing
from weirlog.reports.links import record_url
from weirlog.web.access import PageRequest, season_view
from weirlog.web.record_text import Wording

MOST_ROWS_A_REQUEST = 50
_Rows = Annotated[list[SentRow], msgspec.Meta(min_length=1, max_length=MOST_ROWS_A_REQUEST)]


@season_view(Role.VIEWER, to_change=Role.CREW)
def save_rows(
    request: PageRequest, season: Season, form: Form, record_id: Any, lines: Form
) -> HttpResponseBase:
    """Answers for each of `rows`. With `trial`, it says what would happen, and stores nothing."""
    if form.name not in lines.parents:
        raise Http404
    sheet, wording = record_or_404(season, form, record_id), Wording(season)
    if request.method != "POST":
        return redirect(f"{record_url(season, form.name, sheet.id)}?lines={lines.slug}")
    try:
        rows = msgspec.json.decode(request.POST.get("rows", ""), type=_Rows)
    except (msgspec.DecodeError, RecursionError) as error:
        return JsonResponse({"message": f"The rows cannot be read ({error}). Reload the page."}, status=400)
    if request.POST.get("typist") != str(request.user.pk):
        message = f"{request.user} is signed in now, and did not type them. Sign in again as yourself."
        return JsonResponse({"message": message}, status=403)

    columns = columns_of(wording, sheet, lines)
    with _undone() if "trial" in request.POST else contextlib.nullcontext():
        with writing(season, Author(request.user, "desk")) as writer:
            outcomes = list(map(RowSaver(writer, sheet, lines, columns).save, rows))
        warnings = fresh_warnings(season, [each.line for each in outcomes if each.line])
    if not any(each.faults for each in outcomes):
        # It earns the answer a status of success. Having no words, it is shown on no later page.
        messages.success(request, "")
    answers = [
        {
            "line": each.line and line_in_cells(wording, columns, each.line, warnings[each.line.id]),
            "faults": each.faults,
        }
        for each in outcomes
    ]
    return JsonResponse({"answers": answers})


@contextlib.contextmanager
def _undone() -> Iterator[None]:
    with transaction.atomic():
        yield
        transaction.set_rollback(True)
