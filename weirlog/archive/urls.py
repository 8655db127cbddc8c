from django.urls import path

from weirlog.archive.views import load_page
from weirlog.web.routes import PROJECT

urlpatterns = [path(f"{PROJECT}archive/", load_page, name="load-archive")]
