"""A process that serves. It is spawned, so it inherits only the environment."""

import multiprocessing
import os
import threading
from collections.abc import Callable
from typing import Any


def start() -> Callable[..., Any]:
    _in_background(_end_with_parent)
    from django.conf import settings

    from weirlog.installation.serving.application import load_application

    application = load_application()
    from weirlog.installation.backups.automatic import back_up_daily
    from weirlog.installation.backups.migrating import is_laptop
    from weirlog.installation.serving.logs import log_to_folder
    from weirlog.web.chart_library import packed_library

    if not (settings.PUBLIC_URL or settings.REDIS_URL):
        log_to_folder(settings.DATA_FOLDER / "logs")
    if is_laptop():
        _in_background(back_up_daily)
    if settings.LAN:
        _open_to_network(application)
    _in_background(packed_library)
    return application


def _open_to_network(application: Callable[..., Any]) -> None:
    from django.conf import settings

    from weirlog.installation.lan.addresses import lan_addresses, local_name, plain_port
    from weirlog.installation.serving.plain import serve_plainly

    host, port = settings.LAN
    settings.ALLOWED_HOSTS += [*lan_addresses(host), local_name()]
    _in_background(lambda: serve_plainly(application, host, plain_port(port)))


def _in_background(task: Callable[[], object]) -> None:
    threading.Thread(target=task, daemon=True).start()


def _end_with_parent() -> None:
    """A parent that is killed outright cannot stop its children, which would keep the port."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
