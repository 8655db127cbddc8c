"""Long lists, a page at a time."""

from typing import Any

from django.core.paginator import Page, Paginator
from django.http import HttpRequest

ROWS_A_PAGE = 50


def page_of(request: HttpRequest, items: Any) -> Page[Any]:
    """For `desk/pager.html`. A page number that is out of range or no number gives the nearest page."""
    return Paginator(items, ROWS_A_PAGE).get_page(request.GET.get("page"))
