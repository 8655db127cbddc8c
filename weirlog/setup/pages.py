"""What the set-up pages share."""

from collections.abc import Iterable
from typing import Any, TypeVar

from django.conf import settings
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from weirlog.accounts.loopback import is_loopback
from weirlog.installation.lan.welcome import shareable_url
from weirlog.web.access import PageRequest
from weirlog.web.qr import qr_code

Item = TypeVar("Item")

PROJECT_PAGES = {
    "": "Details",
    "sites/": "Sites",
    "reaches/": "Reaches",
    "codes/": "Species and codes",
    "members/": "Members",
    "tablets/": "Tablets",
}
SEASON_PAGES = {"": "Protocol", "goals/": "Goals", "tag-lots/": "Tag lots", "punches/": "Punch schedule"}


def setup_page(request: PageRequest, template: str, **context: Any) -> HttpResponse:
    groups = [("Project", request.project.get_absolute_url(), PROJECT_PAGES)]
    if season := getattr(request, "season", None):
        groups.insert(0, (f"{season.year} season", season.get_absolute_url(), SEASON_PAGES))
    pills = {
        title: {f"{base}setup/{path}": label for path, label in pages.items()}
        for title, base, pages in groups
    }
    return render(request, f"setup/{template}.html", {"pills": pills, **context})


def chosen(items: Iterable[Item], key: str) -> Item:
    """The one that a button or a link names. Looking among those on the page keeps other projects' out."""
    for item in items:
        if str(item.id) == key:  # type: ignore[attr-defined]
            return item
    raise Http404


def link_to_pass_on(request: HttpRequest, path: str, title: str, days: int) -> dict[str, Any]:
    """The context of `setup/link.html`."""
    messages.success(request, "The link is made.")
    only_here = is_loopback(request) and not settings.LAN
    url = shareable_url(request, path)
    return {"url": url, "qr": qr_code(url), "title": title, "days": days, "only_here": only_here}


def refused_as_locked(request: PageRequest) -> bool:
    """A season's set-up feeds its results, so the lock holds for it as for its records."""
    season = getattr(request, "season", None)
    refused = bool(request.method == "POST" and season and season.locked)
    if refused:
        messages.error(request, "Nothing was changed, because the season is locked. Unlock it under Review.")
    return refused
