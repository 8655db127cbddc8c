from django.urls import include, path
from django.views.decorators.cache import cache_page
from django.views.generic import TemplateView
from drf_spectacular.views import SpectacularAPIView

from weirlog.api import exports, pictures, projects, records, results, sync
from weirlog.api.index import Index
from weirlog.records.definitions import FORMS

season_routes = [
    path("", projects.SeasonDetail.as_view()),
    path("batch/", records.Batch.as_view()),
    path("analyses/", results.AnalysisList.as_view()),
    path("analyses/<slug:kind>/", results.AnalysisDetail.as_view()),
    path("flags/", results.FlagList.as_view()),
    path("exports/", exports.ExportList.as_view()),
    path("exports/<uuid:export_id>/", exports.ExportDetail.as_view()),
    path("exports/<uuid:export_id>/file/", exports.ExportDownload.as_view()),
    path("photos/<uuid:photo_id>/picture/", pictures.PictureFile.as_view(), name="picture"),
    *(route for form in FORMS.values() for route in records.form_routes(form)),
]

urlpatterns = [
    path("", Index.as_view()),
    path("schema/", cache_page(600)(SpectacularAPIView.as_view()), name="api-schema"),
    path("docs/", TemplateView.as_view(template_name="api/docs.html"), name="api-docs"),
    path("forms/", projects.FormList.as_view()),
    path("projects/", projects.ProjectList.as_view()),
    path("projects/<slug:project>/", projects.ProjectDetail.as_view()),
    path("projects/<slug:project>/seasons/<year:year>/", include(season_routes)),
    path("sync/", sync.SyncSeasons.as_view()),
    path("sync/check/", sync.SyncCheck.as_view()),
    path("sync/<uuid:season_id>/", sync.Sync.as_view()),
    path("sync/<uuid:season_id>/setup/", sync.SyncSetup.as_view()),
    path("sync/<uuid:season_id>/pictures/", pictures.MissingPictures.as_view()),
    path("sync/<uuid:season_id>/pictures/<uuid:photo_id>/", pictures.PicturePart.as_view()),
]
