"""Pages that update themselves. Each asks every few seconds, and is sent whole only if it has changed."""

from collections.abc import Callable
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django_htmx.http import retarget

from weirlog.analysis.freshness import Freshness
from weirlog.web.access import PageRequest


def live_page(
    request: PageRequest, freshness: Freshness, page: str, part: str, context: Callable[[], dict[str, Any]]
) -> HttpResponse:
    """`page` includes `part`, which is the element `#live` and includes `dashboards/freshness.html`."""
    if not request.htmx:
        response = render(request, page, {**context(), "freshness": freshness})
    elif request.headers.get("X-Stamp") == freshness.stamp:
        response = render(request, "dashboards/freshness.html", {"freshness": freshness})
    else:
        response = retarget(render(request, part, {**context(), "freshness": freshness}), "#live")
    # One address gives a page or a part of it, so the browser's Back must not reuse a part.
    response["Cache-Control"] = "no-store"
    return response
