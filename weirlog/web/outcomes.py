"""A request that may change something gets a success, or a redirect to one, only if it was written.

A browser shows a page whatever its status, but a program has only the status to go by.
"""

import copy
from collections.abc import Callable
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.contrib import messages
from django.contrib.messages.storage.cookie import CookieStorage
from django.db import connection
from django.http import HttpRequest, HttpResponse, QueryDict
from django.urls import reverse

from weirlog.web import errors

Handler = Callable[[HttpRequest], HttpResponse]

_SAFE_METHODS = ("GET", "HEAD", "OPTIONS")
_FORM_TYPES = ("application/x-www-form-urlencoded", "multipart/form-data")


class Messages(CookieStorage):
    """Remembers the levels of what a page has said, which showing the messages would forget."""

    levels: frozenset[int] = frozenset()

    def add(self, level: int, message: str, extra_tags: str | None = "") -> None:
        self.levels |= {level}
        super().add(level, message, extra_tags)


def keep_method_in_redirects(get_response: Handler) -> Handler:
    """Clients follow a 301, for a missing slash or to HTTPS, with a GET. After a 308 they send it again."""

    def handle(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        if response.status_code == 301 and request.method not in _SAFE_METHODS:
            response.status_code = 308
        return response

    return handle


class EarnedSuccess:
    """For pages. One that answers a POST without a redirect must say `messages.success` if it wrote."""

    def __init__(self, get_response: Handler) -> None:
        self._get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if not _asks_a_page_to_write(request):
            return self._get_response(request)
        writes = _WriteWatch()
        with connection.execute_wrapper(writes):
            response = self._get_response(request)
        if response.status_code >= 400:
            return response
        said: frozenset[int] = getattr(messages.get_messages(request), "levels", frozenset())
        if "Location" not in response:
            response.status_code = response.status_code if messages.SUCCESS in said else 400
            return response
        if response["Location"].startswith(f"{reverse(settings.LOGIN_URL)}?next="):
            return errors.signed_out(request, response["Location"])
        # A form that asks for what is already so has succeeded, unless it asks for nothing.
        already_so = messages.SUCCESS in said and request.POST.keys() - {"csrfmiddlewaretoken"}
        if messages.ERROR not in said and (writes.seen or already_so):
            return response
        return self._refusal(request, response["Location"])

    def process_view(self, request: HttpRequest, *_: Any) -> HttpResponse | None:
        """A page would take another method for a GET, and another type of content for an empty form."""
        if not _asks_a_page_to_write(request):
            return None
        if request.method != "POST":
            return errors.wrong_method(request)
        has_body = str(request.META.get("CONTENT_LENGTH") or 0) != "0"
        return errors.not_a_form(request) if has_body and request.content_type not in _FORM_TYPES else None

    def _refusal(self, request: HttpRequest, location: str) -> HttpResponse:
        """The page that the redirect would have shown, with its messages, but not as a success."""
        target = urlsplit(location)
        # The forms of another page would be sent to this one's address.
        if target.path == request.path:
            again = copy.copy(request)
            vars(again).update(method="GET", GET=QueryDict(target.query), _post=QueryDict())
            again.META = {**request.META, "QUERY_STRING": target.query}
            page = self._get_response(again)
            if page.status_code == 200:
                page.status_code = 400
                return page
        return errors.nothing_written(request, location)


class _WriteWatch:
    seen = False

    def __call__(self, execute: Callable[..., Any], sql: str, *others: Any) -> Any:
        self.seen = self.seen or sql.startswith(("INSERT", "UPDATE", "DELETE"))
        return execute(sql, *others)


def _asks_a_page_to_write(request: HttpRequest) -> bool:
    return request.method not in _SAFE_METHODS and not request.path.startswith("/api/")
