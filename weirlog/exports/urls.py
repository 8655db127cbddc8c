from django.urls import path

from weirlog.exports import views
from weirlog.web.routes import SEASON

urlpatterns = [
    path(f"{SEASON}export/", views.export_page, name="export"),
    path(f"{SEASON}export/weekly/", views.weekly_page),
    path(f"{SEASON}export/<uuid:export_id>/", views.export_state),
    path(f"{SEASON}export/<uuid:export_id>/file/", views.export_file),
]
