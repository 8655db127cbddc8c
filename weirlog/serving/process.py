"""A process that serves. It is forked on Linux and spawned elsewhere, so it counts on inheriting nothing."""

import multiprocessing
import os
import threading
from collections.abc import Callable
from typing import Any


def start() -> Callable[..., Any]:
    _in_background(_end_with_parent)
    from django.urls import reverse

    from weirlog.web.chart_library import packed_library
    from weirlog.wsgi import application

    _in_background(packed_library)
    # This imports every page, which the first visitor would otherwise wait for.
    reverse("home")
    return application


def _in_background(task: Callable[[], object]) -> None:
    threading.Thread(target=task, daemon=True).start()


def _end_with_parent() -> None:
    """A parent that is killed outright cannot stop its children, which would keep the port."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
