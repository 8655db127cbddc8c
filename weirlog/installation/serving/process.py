"""A process that serves. It is spawned, so it inherits only the environment."""

import contextlib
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
    from weirlog.installation.serving.connections import allow_enough_open_files
    from weirlog.installation.serving.gateway import Gateway
    from weirlog.installation.serving.logs import log_to_folder
    from weirlog.web.chart_library import packed_library

    if not (settings.PUBLIC_URL or settings.REDIS_URL):
        log_to_folder(settings.DATA_FOLDER / "logs")
    if is_laptop():
        _in_background(back_up_daily)
    _in_background(packed_library)
    allow_enough_open_files()
    gateway = Gateway(application)

    async def serve(scope: dict[str, Any], receive: Any, send: Any) -> None:
        if scope["type"] != "lifespan":
            return await gateway(scope, receive, send)
        await receive()
        async with _open_to_network(gateway) if settings.LAN else contextlib.nullcontext():
            await send({"type": "lifespan.startup.complete"})
            await receive()
        await send({"type": "lifespan.shutdown.complete"})

    return serve


def _open_to_network(gateway: Any) -> contextlib.AbstractAsyncContextManager[None]:
    from django.conf import settings

    from weirlog.installation.lan.addresses import lan_addresses, local_name, plain_port
    from weirlog.installation.serving.plain import serving_plainly

    host, port = settings.LAN
    settings.ALLOWED_HOSTS += [*lan_addresses(host), local_name()]
    return serving_plainly(gateway, host, plain_port(port))


def _in_background(task: Callable[[], object]) -> None:
    threading.Thread(target=task, daemon=True).start()


def _end_with_parent() -> None:
    """A parent that is killed outright cannot stop its children, which would keep the port."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
