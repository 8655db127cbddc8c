"""The web application. Without Redis, the process that serves it also does the jobs."""

from django.conf import settings
from django.core.handlers.wsgi import WSGIHandler
from django.urls import reverse

from weirlog.installation.django_setup import start_django


def load_application() -> WSGIHandler:
    start_django()
    application = WSGIHandler()
    # This imports every page, so the first visitor need not wait, and no job's thread imports them too.
    reverse("home")
    if not settings.REDIS_URL:
        from weirlog.jobs.threads import JobThreads

        JobThreads().start()
    return application
