from django.urls import include, path

from weirlog.installation.serving.health import healthz
from weirlog.web.chart_library import chart_library

urlpatterns = [
    path("healthz", healthz, name="healthz"),
    path("accounts/", include("weirlog.accounts.urls")),
    path("lan/", include("weirlog.installation.lan.urls")),
    path("api/v1/", include("weirlog.api.urls")),
    path("field/", include("weirlog.field.urls")),
    path("charts/vega.js", chart_library, name="chart-library"),
    path("", include("weirlog.desk.urls")),
    path("", include("weirlog.imports.urls")),
    path("", include("weirlog.exports.urls")),
    path("", include("weirlog.setup.urls")),
    path("", include("weirlog.archive.urls")),
    path("", include("weirlog.dashboards.urls")),
]

handler400 = "weirlog.web.errors.bad_request"
handler403 = "weirlog.web.errors.forbidden"
handler404 = "weirlog.web.errors.not_found"
handler500 = "weirlog.web.errors.server_error"
