"""Failed data checks: mend the records, or accept them as they are."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from urllib.parse import urlencode

from django.contrib import messages
from django.db.models import Count, F, Max, Q
from django.http import HttpResponseBase
from django.shortcuts import redirect

from weirlog.desk.lookup import Shown, link_to, records_by_id
from weirlog.desk.paging import page_of
from weirlog.desk.review.queue import checks_are_running, chosen, counted, review_page, settlement
from weirlog.projects.models import Season
from weirlog.projects.roles import Role
from weirlog.records.checks.finding import CHECKS, Check
from weirlog.records.definitions import FORMS
from weirlog.records.definitions.fields import DATE
from weirlog.records.definitions.parsing import parse_value
from weirlog.records.errors import RecordError
from weirlog.records.models import Flag, Ledger
from weirlog.records.reading import Stored
from weirlog.records.services import request_refresh
from weirlog.reports.links import records_url
from weirlog.web.access import PageRequest, season_view
from weirlog.web.record_text import Wording

_RECORDS_NAMED = 3


@dataclass(frozen=True)
class ShownFlag:
    flag: Flag
    check: Check
    links: list[Shown]


@season_view(Role.VIEWER, to_change=Role.BIOLOGIST)
def flags_page(request: PageRequest, season: Season) -> HttpResponseBase:
    settled = "settled" in request.GET
    in_state = season.flags.filter(state=Flag.State.ACCEPTED if settled else Flag.State.OPEN)
    check = request.GET.get("check", "")
    flags = in_state.filter(check_name=check) if check in CHECKS else in_state
    date = _date_asked(request)
    flags = flags.filter(date=date) if date else flags
    if request.method == "POST":
        try:
            action, picked = chosen(request, flags)
            if action == "reopen":
                count = picked.update(
                    state=Flag.State.OPEN, settled_at=None, settled_by=None, settled_note=""
                )
            else:
                count = picked.update(state=Flag.State.ACCEPTED, **settlement(request))
            # One that is reopened may since have been mended, and others may be waiting to be listed.
            request_refresh(season)
            messages.success(
                request, f"{counted(count, 'flag')} {'reopened' if action == 'reopen' else 'accepted'}."
            )
        except RecordError as error:
            messages.error(request, error.message)
        return redirect(request.get_full_path())

    counts = dict(in_state.values_list("check_name").annotate(Count("id")))
    page = page_of(
        request, flags.select_related("settled_by").order_by(F("date").desc(nulls_first=True), "id")
    )
    context = {
        "page": page,
        "flags": _shown(Wording(season), page),
        "kinds": [(name, kind.label, counts[name]) for name, kind in CHECKS.items() if name in counts],
        "check": check if check in CHECKS else "",
        "date": date,
        "last_id": flags.aggregate(last=Max("id"))["last"],
        "checking": checks_are_running(season),
        "has_records": Ledger.revision_of(season) > 0,
    }
    return review_page(request, season, "flags", context)


def _date_asked(request: PageRequest) -> str | None:
    try:
        return parse_value(DATE, request.GET.get("date"))
    except ValueError:
        return None


def flags_on(wording: Wording, record_ids: Iterable[str]) -> list[ShownFlag]:
    """The flags that name any of these records, open ones first."""
    naming = Q(pk__in=[])
    for record_id in record_ids:
        naming |= Q(record_ids__icontains=record_id)
    flags = wording.season.flags.filter(naming).select_related("settled_by")
    return _shown(wording, flags.order_by("-state", "id"))


def _shown(wording: Wording, flags: Iterable[Flag]) -> list[ShownFlag]:
    season, flags = wording.season, list(flags)
    wanted: dict[str, list[str]] = defaultdict(list)
    for flag in flags:
        wanted[flag.form] += flag.record_ids[:_RECORDS_NAMED]
    records: dict[str, Stored] = {}
    for name in wanted.keys() & FORMS.keys():
        records |= records_by_id(season, FORMS[name], wanted[name])

    def links(flag: Flag) -> list[Shown]:
        named = [records[each] for each in flag.record_ids[:_RECORDS_NAMED] if each in records]
        if flag.check_name == "missing_day" and len(flag.record_ids) == len(named) == 1:
            day = urlencode({"date": flag.date, "site": named[0].values["site"]})
            return [Shown("Enter the day", f"{records_url(season, flag.form)}new/?{day}")]
        shown = [link_to(wording, record) for record in named]
        if len(flag.record_ids) > _RECORDS_NAMED:
            shown.append(
                Shown(f"List {len(flag.record_ids):,} records", records_url(season, flag.form, flag=flag.key))
            )
        return shown

    return [
        ShownFlag(flag, CHECKS.get(flag.check_name, Check(flag.check_name, "")), links(flag))
        for flag in flags
    ]
