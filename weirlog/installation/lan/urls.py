from django.urls import path

from weirlog.installation.lan import welcome

urlpatterns = [
    path("", welcome.welcome, name="lan"),
    path("weirlog-authority.crt", welcome.certificate, name="lan-certificate"),
]
