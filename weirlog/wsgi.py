"""The web application. Without Redis, the process that serves it also does the jobs."""

from django.conf import settings
from django.core.wsgi import get_wsgi_application

from weirlog.bootstrap import start_django

start_django()
application = get_wsgi_application()

if not settings.REDIS_URL:
    from weirlog.jobs.threads import JobThreads

    JobThreads().start()
