"""Pages for requests that cannot be served. Under /api/ they are JSON."""

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string

_FAULT = "Weirlog met a fault, and this request changed nothing. Try again; the server's log has the details."


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    message = (
        "The request is too large, is malformed, or names a host that this server does not answer to. "
        "Check the address; an admin can add a host name to WEIRLOG_HOSTS."
    )
    return bare_error(request, 400, "bad_request", "That request cannot be read", message)


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return _page(
        request, 403, "forbidden", "Not allowed", str(exception) or "Ask one of the project's admins."
    )


def stale_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    message = "The page was open for too long, or cookies are off. Go back, reload it, and send it again."
    return _page(request, 403, "csrf", "That form has expired", message)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    message = "There is nothing at this address among your projects. Check it, or ask an admin to add you."
    return _page(request, 404, "not_found", "Not found", message)


def signed_out(request: HttpRequest, sign_in_address: str) -> HttpResponse:
    message = "You are not signed in. Sign in, and send it again."
    response = _not_saved(request, 401, message, onward=sign_in_address, label="Sign in")
    response["WWW-Authenticate"] = "Session"
    return response


def nothing_written(request: HttpRequest, onward: str) -> HttpResponse:
    message = "That request changed nothing. Look at the page as it is now."
    return _not_saved(request, 400, message, onward=onward, label="Continue")


def wrong_method(request: HttpRequest) -> HttpResponse:
    response = _not_saved(request, 405, "A page takes only GET and POST. Programs can use /api/v1/.")
    response["Allow"] = "GET, HEAD, POST"
    return response


def not_a_form(request: HttpRequest) -> HttpResponse:
    return _not_saved(request, 415, "A page takes only a form. Programs can send JSON to /api/v1/.")


def _not_saved(request: HttpRequest, status: int, message: str, **button: str) -> HttpResponse:
    context = {"title": "Nothing was saved", "message": message, **button}
    return render(request, "error.html", context, status=status)


def server_error(request: HttpRequest) -> HttpResponse:
    return bare_error(request, 500, "server_error", "Something went wrong", _FAULT)


def _page(request: HttpRequest, status: int, code: str, title: str, message: str) -> HttpResponse:
    if request.path.startswith("/api/"):
        return bare_error(request, status, code, title, message)
    return render(request, "error.html", {"title": title, "message": message}, status=status)


def bare_error(request: HttpRequest, status: int, code: str, title: str, message: str) -> HttpResponse:
    """Without the user or the database, either of which may be what failed."""
    if request.path.startswith("/api/"):
        return JsonResponse({"code": code, "message": message}, status=status)
    return HttpResponse(render_to_string("error.html", {"title": title, "message": message}), status=status)
