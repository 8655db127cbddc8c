from django.apps import AppConfig
from django.urls import register_converter

from weirlog.web.converters import FormConverter, YearConverter


class WebConfig(AppConfig):
    name = "weirlog.web"

    def ready(self) -> None:
        register_converter(YearConverter, "year")
        register_converter(FormConverter, "form")
