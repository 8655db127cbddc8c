"""The web application. Without Redis, the process that serves it also does the jobs."""

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.urls import reverse

from weirlog.bootstrap import start_django

start_django()
application = get_wsgi_application()
# This imports every page: the first visitor need not wait, and no job's thread imports them at the same time.
reverse("home")

if not settings.REDIS_URL:
    from weirlog.jobs.threads import JobThreads

    JobThreads().start()
