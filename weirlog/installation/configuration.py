"""Where an installation keeps its files and its data, and where it is reached."""

import contextlib
import os
import re
import secrets
from pathlib import Path
from typing import Any

import dj_database_url
import platformdirs

from weirlog.errors import CommandError


def is_demo() -> bool:
    return os.environ.get("WEIRLOG_DEMO") == "1"


def data_folder() -> Path:
    """WEIRLOG_HOME, or the user's data folder. The demo has its own folder inside it."""
    home = Path(os.environ.get("WEIRLOG_HOME") or platformdirs.user_data_dir("weirlog", appauthor=False))
    folder = home.expanduser().resolve() / "demo" if is_demo() else home.expanduser().resolve()
    try:
        folder.mkdir(parents=True, exist_ok=True, mode=0o700)
    except OSError as error:
        raise CommandError(
            f"The data folder {folder} cannot be made: {error.strerror}. Set WEIRLOG_HOME to another."
        ) from None
    return folder


def backup_folder() -> Path:
    """WEIRLOG_BACKUPS, which is best on another disk, or a folder beside the database."""
    return Path(os.environ.get("WEIRLOG_BACKUPS") or data_folder() / "backups").expanduser()


def public_url() -> str:
    """WEIRLOG_URL: the address at which people reach an agency server, through its proxy."""
    url = os.environ.get("WEIRLOG_URL", "").lower()
    if url and not re.fullmatch(r"https://[a-z0-9.-]+(:[0-9]+)?", url):
        # Caddy reads the same variable, and takes even a lone slash as the one path that it is to serve.
        raise CommandError(
            f"WEIRLOG_URL is {url!r}. Write it as https://weirlog.example.org, with no path or last slash."
        )
    return url


def client_silence_seconds() -> int:
    """WEIRLOG_SILENCE_SECONDS: how long a client may neither send nor read before it is dropped."""
    seconds = os.environ.get("WEIRLOG_SILENCE_SECONDS") or "90"
    if not re.fullmatch("[1-9][0-9]{0,3}", seconds):
        raise CommandError(f"WEIRLOG_SILENCE_SECONDS is {seconds!r}. Give a whole number from 1 to 9999.")
    return int(seconds)


def database_from(url: str) -> dict[str, Any]:
    """The refusal leaves the URL out, since it holds a password."""
    with contextlib.suppress(ValueError):
        if url.startswith(("postgres://", "postgresql://", "sqlite://")):
            return dict(dj_database_url.parse(url))
    raise CommandError(
        "DATABASE_URL cannot be read. Write it as postgres://user:password@host/database, "
        "with any @, / or # in the password percent-encoded."
    )


def secret_key() -> str:
    """WEIRLOG_SECRET_KEY, or a key that is made once and kept in the data folder."""
    if key := os.environ.get("WEIRLOG_SECRET_KEY"):
        if len(key) < 50 and os.environ.get("WEIRLOG_URL"):
            raise CommandError("WEIRLOG_SECRET_KEY is too short. Use 50 random characters or more.")
        return key
    path = data_folder() / "secret-key"
    if not path.exists() or not path.read_bytes():
        path.touch(mode=0o600)
        path.write_text(secrets.token_urlsafe(50), encoding="utf-8")
    return path.read_text(encoding="utf-8")
