"""A real server on an installation of its own, and a client for it.

TEST_DATABASE_URL and TEST_REDIS_URL choose PostgreSQL and a Celery worker, as they do for the tests.
"""

import contextlib
import gzip
import http.client
import json
import os
import socket
import subprocess
import sys
import tempfile
import time
import uuid
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlsplit

import psycopg

from weirlog.installation.opening import open_installation


@dataclass(frozen=True)
class Server:
    port: int
    user: Any
    headers: dict[str, str]

    def request(self, path: str, body: Any = None) -> bytes:
        """Raises unless the answer is a success."""
        with contextlib.closing(
            http.client.HTTPConnection("127.0.0.1", self.port, timeout=300)
        ) as connection:
            method, content = ("GET", None) if body is None else ("POST", json.dumps(body))
            connection.request(method, path, content, self.headers)
            response = connection.getresponse()
            answer = response.read()
        if response.status >= 300:
            raise RuntimeError(f"{path} answered {response.status}: {answer[:300]!r}")
        return gzip.decompress(answer) if response.getheader("Content-Encoding") == "gzip" else answer


def wait_for_jobs() -> None:
    from weirlog.jobs.models import Job

    while Job.objects.filter(finished_at=None).exists():
        time.sleep(0.2)


@contextlib.contextmanager
def running_server() -> Iterator[Server]:
    """Django is started on the same database, so that the caller can fill it."""
    with contextlib.ExitStack() as stack:
        name = f"weirlog_benchmark_{uuid.uuid4().hex[:8]}"
        os.environ.update(
            WEIRLOG_HOME=stack.enter_context(tempfile.TemporaryDirectory()),
            WEIRLOG_QUEUE=name,
            WEIRLOG_LOG_LEVEL="ERROR",
            DATABASE_URL=stack.enter_context(_own_database(name)),
            REDIS_URL=os.environ.get("TEST_REDIS_URL", ""),
        )
        open_installation()
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            server = _signed_in(probe.getsockname()[1])
        commands = [f"-m weirlog serve --port {server.port}"]
        if os.environ["REDIS_URL"]:
            commands.append("-m celery -q -A weirlog.jobs.celery worker --pool solo")
        for command in commands:
            started = subprocess.Popen([sys.executable, *command.split()], stdout=subprocess.DEVNULL)
            stack.callback(stack.enter_context(started).terminate)
        for _ in range(600):
            with contextlib.suppress(OSError):
                server.request("/")
                break
            time.sleep(0.1)
        yield server


def _signed_in(port: int) -> Server:
    from django.test import Client

    from weirlog.accounts.models import User
    from weirlog.accounts.tokens import issue_token

    user, client = User.objects.create(username="benchmark"), Client()
    client.force_login(user, backend="django.contrib.auth.backends.ModelBackend")
    headers = {
        "Cookie": "; ".join(f"{cookie.key}={cookie.value}" for cookie in client.cookies.values()),
        "Authorization": f"Bearer {issue_token(user)}",
        "Content-Type": "application/json",
        "Accept-Encoding": "gzip",
    }
    return Server(port, user, headers)


@contextlib.contextmanager
def _own_database(name: str) -> Iterator[str]:
    url = os.environ.get("TEST_DATABASE_URL")
    if not url:
        yield ""
        return
    with psycopg.connect(url, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        try:
            yield urlsplit(url)._replace(path=f"/{name}").geturl()
        finally:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")
