"""Start Django, for a command, the web server or a worker."""

import os


def start_django(*, demo: bool = False) -> None:
    import django

    if demo:
        os.environ["WEIRLOG_DEMO"] = "1"
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "weirlog.settings")
    django.setup()
