from django.urls import path

from weirlog.field import blank_forms, queue_file, shell
from weirlog.web.routes import SEASON

app_name = "field"

urlpatterns = [
    path("", shell.app, name="app"),
    path("service-worker.js", shell.service_worker, name="service_worker"),
    path("manifest.json", shell.manifest, name="manifest"),
    path("app/<slug:version>/<path:name>", shell.app_file, name="file"),
    path("queue/", queue_file.hand_in, name="queue"),
    path(f"{SEASON}blank/", blank_forms.blank_forms, name="blank_forms"),
]
