"""Every route of the product, found from its URL configuration, with addresses that reach it."""

import itertools
import re

from django.urls import get_resolver

_PARAMETER = re.compile(r"<(?:(\w+):)?(\w+)>")


def all_routes(patterns=None, start=""):
    """Each route, with the methods to try on it."""
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        if hasattr(pattern, "url_patterns"):
            yield from all_routes(pattern.url_patterns, start + str(pattern.pattern))
        else:
            view = getattr(pattern.callback, "view_class", None)
            methods = [name for name in ("get", "post", "patch", "delete") if hasattr(view, name)]
            yield "/" + start + str(pattern.pattern), methods or ["get", "post"]


def addresses(route, values):
    """`values` gives the candidates for a parameter, by its name or else by its converter."""
    choices = [
        values.get(name) or values[converter or "str"] for converter, name in _PARAMETER.findall(route)
    ]
    for chosen in itertools.product(*choices):
        parts = iter(chosen)
        yield _PARAMETER.sub(lambda _, parts=parts: str(next(parts)), route)
