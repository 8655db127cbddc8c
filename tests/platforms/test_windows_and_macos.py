"""Where those systems differ from Linux, faked."""

import errno
import logging
import os
import re
import socket
from pathlib import Path
from types import SimpleNamespace

import pytest

from weirlog.commands import restore, worker
from weirlog.errors import CommandError
from weirlog.installation import ports
from weirlog.installation.serving.logs import RotatingLog

ROOT = Path(__file__).resolve().parents[2]


def hold_open(monkeypatch, name):
    """As on Windows, where a file that another program has open cannot be renamed."""
    for function in ("rename", "replace"):
        real = getattr(os, function)

        def refusing(source, target, real=real):
            if Path(source).name == name:
                raise PermissionError(errno.EACCES, "It is being used by another process")
            return real(source, target)

        monkeypatch.setattr(f"os.{function}", refusing)


def test_a_log_that_is_open_elsewhere_loses_no_line_and_no_old_log(tmp_path, monkeypatch):
    log = RotatingLog(tmp_path / "weirlog.log", maxBytes=10, backupCount=3, encoding="utf-8")
    (tmp_path / "weirlog.log.1").write_bytes(b"old")
    with monkeypatch.context() as patch:
        hold_open(patch, "weirlog.log")
        for number in range(5):
            log.handle(logging.makeLogRecord({"msg": f"line-{number}"}))
    log.handle(logging.makeLogRecord({"msg": "later"}))
    log.close()
    words = {path.suffix: path.read_text(encoding="utf-8").split() for path in tmp_path.iterdir()}
    assert words == {".log": ["later"], ".1": [f"line-{number}" for number in range(5)], ".2": ["old"]}


def test_a_damaged_database_that_is_open_is_refused_with_the_remedy(tmp_path, monkeypatch):
    database = tmp_path / "weirlog.sqlite3"
    database.touch()
    hold_open(monkeypatch, database.name)
    with monkeypatch.context() as patch, pytest.raises(CommandError, match="Stop Weirlog"):
        patch.setattr("django.db.connection", SimpleNamespace(close=tuple, settings_dict={"NAME": database}))
        restore._set_damaged_file_aside()


def test_a_port_that_can_be_bound_but_answers_is_in_use(monkeypatch):
    with socket.create_server((ports.LOOPBACK, 0)) as other:
        port = other.getsockname()[1]
        monkeypatch.setattr(ports, "sys", SimpleNamespace(platform="darwin"))
        monkeypatch.setattr("socket.create_server", lambda *_, **__: socket.socket())
        with pytest.raises(CommandError, match="in use"):
            ports.require_free(ports.LOOPBACK, [port])
    ports.require_free(ports.LOOPBACK, [port])


def test_the_worker_says_that_it_does_not_run_on_windows(monkeypatch):
    monkeypatch.setattr(worker, "sys", SimpleNamespace(platform="win32"))
    with pytest.raises(CommandError, match="Unset REDIS_URL"):
        worker.run(SimpleNamespace(check=False))


def test_every_file_name_suits_windows_and_macos():
    folders = ("weirlog", "estimation", "static", "templates", "scripts", "docs", "tests")
    paths = [path.relative_to(ROOT) for folder in folders for path in (ROOT / folder).rglob("*")]
    paths = [path for path in paths if "__pycache__" not in path.parts]
    forbidden = re.compile(r'^(con|prn|aux|nul|com\d|lpt\d)(\.|$)|[<>:"|?*\\]|[. ]$', re.IGNORECASE)
    assert not [path for path in paths if forbidden.search(path.name) or len(str(path)) > 135]
    assert len({str(path).casefold() for path in paths}) == len(paths)
