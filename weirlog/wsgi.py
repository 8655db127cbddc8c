"""The web application, for any WSGI server."""

from weirlog.installation.serving.application import load_application

application = load_application()
