"""Vega for the browser, from vl-convert, so that charts need no CDN and no copied-in library."""

import functools
import gzip
import importlib.metadata
import subprocess
import sys
import tempfile
import threading
from pathlib import Path

import platformdirs
from django.http import HttpRequest, HttpResponse
from django.views.decorators.cache import cache_control
from django.views.decorators.http import etag, require_safe

_VERSION = importlib.metadata.version("vl-convert-python")
_BUILD = "import sys, vl_convert; sys.stdout.buffer.write(vl_convert.javascript_bundle().encode())"
_building = threading.Lock()


@require_safe
@cache_control(no_cache=True)
@etag(lambda request: _VERSION)
def chart_library(request: HttpRequest) -> HttpResponse:
    packed = packed_library()
    if "gzip" in request.headers.get("Accept-Encoding", ""):
        headers = {"Content-Encoding": "gzip", "Vary": "Accept-Encoding"}
        return HttpResponse(packed, "text/javascript; charset=utf-8", headers=headers)
    return HttpResponse(gzip.decompress(packed), "text/javascript; charset=utf-8")


def packed_library() -> bytes:
    with _building:
        return _read_or_build()


@functools.cache
def _read_or_build() -> bytes:
    """Building takes seconds and would block every thread, so another process does it, once."""
    path = platformdirs.user_cache_path("weirlog", appauthor=False) / f"vega-{_VERSION}.js.gz"
    if path.exists():
        return path.read_bytes()
    packed = gzip.compress(
        subprocess.run([sys.executable, "-c", _BUILD], capture_output=True, check=True).stdout
    )
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile(dir=path.parent, delete=False) as draft:
            draft.write(packed)
        Path(draft.name).replace(path)
    except OSError:
        pass  # With no cache folder it is built at each start instead.
    return packed
