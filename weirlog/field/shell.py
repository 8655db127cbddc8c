"""The app's page and files. They hold no data and need no sign-in, since entry never does.

Every file's address holds a digest of the whole app, so a tablet can never mix two versions.
"""

import functools
import hashlib
import json
from dataclasses import dataclass

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.urls import reverse
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_safe

RIVER_TEAL = "#0b4f5c"

_WORKER = "service-worker.js"
_NOT_LOADED = (_WORKER, "data/types.js")
# Windows takes these from its registry, where .js is sometimes plain text.
_CONTENT_TYPES = {
    "js": "text/javascript; charset=utf-8",
    "css": "text/css; charset=utf-8",
    "png": "image/png",
}


@dataclass(frozen=True)
class _Release:
    version: str
    files: dict[str, bytes]

    def address(self, name: str) -> str:
        return reverse("field:file", args=[self.version, name])

    def addresses(self, *endings: str) -> list[str]:
        names = (name for name in self.files if name.endswith(endings) and name not in _NOT_LOADED)
        return [self.address(name) for name in names]


@functools.cache
def _release() -> _Release:
    folder = settings.ASSETS / "static" / "field"
    paths = sorted(path for path in folder.rglob("*") if path.suffix[1:] in _CONTENT_TYPES)
    files = {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}
    digest = hashlib.sha256((settings.ASSETS / "templates" / "field" / "app.html").read_bytes())
    for name, content in files.items():
        digest.update(name.encode() + content)
    return _Release(digest.hexdigest()[:12], files)


@require_safe
@cache_control(no_cache=True)
def app(request: HttpRequest) -> HttpResponse:
    release = _release()
    context = {
        "version": release.version,
        "styles": release.addresses(".css"),
        "modules": release.addresses(".js"),
        "colour": RIVER_TEAL,
    }
    return HttpResponse(render_to_string("field/app.html", context))


@require_safe
@cache_control(public=True, max_age=365 * 24 * 3600, immutable=True)
def app_file(request: HttpRequest, version: str, name: str) -> HttpResponse:
    release = _release()
    if version != release.version or name not in release.files:
        raise Http404
    return HttpResponse(release.files[name], _CONTENT_TYPES[name.rpartition(".")[2]])


@require_safe
@cache_control(no_cache=True)
def service_worker(request: HttpRequest) -> HttpResponse:
    release = _release()
    kept = {"version": release.version, "files": release.addresses(".js", ".css", "-192.png")}
    script = f"self.APP = {json.dumps(kept)};\n".encode() + release.files[_WORKER]
    # The wider scope lets the address work offline when it is typed without its last slash.
    scope = reverse("field:app").rstrip("/")
    return HttpResponse(script, _CONTENT_TYPES["js"], headers={"Service-Worker-Allowed": scope})


@require_safe
@cache_control(no_cache=True)
def manifest(request: HttpRequest) -> HttpResponse:
    icons = [
        {
            "src": _release().address(f"icons/icon-{size}.png"),
            "sizes": f"{size}x{size}",
            "type": "image/png",
            "purpose": "any maskable",
        }
        for size in (192, 512)
    ]
    content = {
        "id": reverse("field:app"),
        "name": "Weirlog",
        "description": "Salmon field forms that work with no network",
        "start_url": reverse("field:app"),
        # Signing in must stay inside the installed app, whose cookies an iPad keeps apart from Safari's.
        "scope": "/",
        "display": "standalone",
        "theme_color": RIVER_TEAL,
        "background_color": RIVER_TEAL,
        "icons": icons,
    }
    return JsonResponse(content, content_type="application/manifest+json")
