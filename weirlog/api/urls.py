from django.urls import path

from weirlog.api import sync

urlpatterns = [
    path("sync/", sync.SyncSeasons.as_view()),
    path("sync/<uuid:season_id>/", sync.Sync.as_view()),
    path("sync/<uuid:season_id>/setup/", sync.SyncSetup.as_view()),
]
