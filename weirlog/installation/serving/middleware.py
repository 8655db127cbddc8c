"""What every request passes on its way to a page."""

import contextlib
import logging
import shutil
import tempfile
import time
from collections.abc import Callable

from django.conf import settings
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, UnreadablePostError
from django.utils.deprecation import MiddlewareMixin

from weirlog.web.errors import bare_error

logger = logging.getLogger("weirlog.requests")

Handler = Callable[[HttpRequest], HttpResponse]
MEGABYTE = 2**20
SLOW_SECONDS = 2
MOST_MEGABYTES_DRAINED = 500
# Set in a request's environment by a server that has read all of its body.
ARRIVED_WHOLE = "weirlog.arrived_whole"


def real_address(get_response: Handler) -> Handler:
    """Behind the proxy, the visitor is the last address that it lists. Earlier ones may be made up."""

    def handle(request: HttpRequest) -> HttpResponse:
        if settings.PUBLIC_URL and (listed := request.META.get("HTTP_X_FORWARDED_FOR")):
            request.META["REMOTE_ADDR"] = listed.rpartition(",")[2].strip()
        return get_response(request)

    return handle


def log_requests(get_response: Handler) -> Handler:
    """One line for each request that may change something, or is slow. Django logs those that fail."""

    def handle(request: HttpRequest) -> HttpResponse:
        started = time.monotonic()
        response = get_response(request)
        seconds = time.monotonic() - started
        if request.method not in ("GET", "HEAD") or seconds > SLOW_SECONDS:
            # Asking a request that failed for its user could fail again.
            user = getattr(request, "user", None) if response.status_code < 500 else None
            what = (request.method, request.path, response.status_code, seconds * 1000)
            who = (getattr(user, "username", "") or "nobody", request.META.get("REMOTE_ADDR"))
            logger.info("%s %r %d in %.0f ms, by %s from %s", *what, *who)
        return response

    return handle


def size_limit(content_type: str) -> int:
    is_upload = content_type.partition(";")[0].strip().lower() == "multipart/form-data"
    return settings.LARGEST_UPLOAD if is_upload else settings.DATA_UPLOAD_MAX_MEMORY_SIZE


def limit_size(get_response: Handler) -> Handler:
    """Django limits a form's fields, but would take a file of any size."""

    def handle(request: HttpRequest) -> HttpResponse:
        limit = size_limit(request.content_type or "")
        declared = request.META.get("CONTENT_LENGTH") or ""
        if not (declared.isdecimal() and int(declared) > limit):
            return get_response(request)
        # A browser that is cut off in mid-upload shows a broken connection, and not the answer.
        for _ in range(MOST_MEGABYTES_DRAINED):
            if not request.read(MEGABYTE):
                break
        message = f"A request may be at most {limit // MEGABYTE} MB. Send it in smaller parts."
        return bare_error(request, 413, "too_large", "That is too large", message)

    return handle


def require_whole_body(get_response: Handler) -> Handler:
    """Under another WSGI server, Django reads a chunked body as empty, and half a body as all of it."""

    def handle(request: HttpRequest) -> HttpResponse:
        declared = str(request.META.get("CONTENT_LENGTH") or "")
        if "HTTP_TRANSFER_ENCODING" in request.META:
            message = "This server cannot read a chunked request. Send it with a Content-Length."
            return bare_error(request, 411, "length_required", "That request cannot be read", message)
        if ARRIVED_WHOLE in request.META or not declared.isdecimal():
            return get_response(request)
        with tempfile.SpooledTemporaryFile(MEGABYTE) as body:
            with contextlib.suppress(UnreadablePostError):
                shutil.copyfileobj(request, body)
            if body.tell() < int(declared):
                message = "Only part of the request arrived. Send it again."
                return bare_error(request, 400, "cut_short", "That request cannot be read", message)
            body.seek(0)
            vars(request).update(_stream=body, _read_started=False)
            return get_response(request)

    return handle


class DatabaseTrouble(MiddlewareMixin):
    """A database that is away or full is no fault in the request, which is worth sending again."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, OperationalError | InterfaceError):
            return None
        logger.error("The database failed: %s", error)
        if _is_full(error):
            code, cause, remedy = (
                "disk_full",
                "The server's disk is full or cannot be written",
                "free some space",
            )
        else:
            code, cause, remedy = "database_away", "The server's database is busy or away", "read the log"
        message = (
            f"{cause}. Tablets keep their entries, and will send them again. "
            f"Try again shortly; if it lasts, ask an admin to {remedy}."
        )
        response = bare_error(request, 503, code, "Weirlog cannot reach its data", message)
        response["Retry-After"] = "10"
        return response


def _is_full(error: Exception) -> bool:
    name = getattr(error.__cause__, "sqlite_errorname", "") or type(error.__cause__).__name__
    return name.startswith(("SQLITE_FULL", "SQLITE_IOERR", "DiskFull"))
