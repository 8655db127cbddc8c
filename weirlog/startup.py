"""Start Django for a command."""

import os


def start_django(*, demo: bool = False) -> None:
    import django

    if demo:
        os.environ["WEIRLOG_DEMO"] = "1"
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "weirlog.settings")
    django.setup()


def open_installation(*, demo: bool = False) -> None:
    """Start Django on a database that is up to date and, for the demo, loaded."""
    start_django(demo=demo)
    from django.core.management import call_command
    from django.db import OperationalError

    from weirlog.commands import CommandError

    try:
        call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
    except OperationalError as error:
        raise CommandError(
            f"The database cannot be opened: {error}. Check DATABASE_URL, or WEIRLOG_HOME and its free space."
        ) from error
    if demo:
        from weirlog.demo import load_demo

        load_demo()
