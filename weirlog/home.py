"""Where an installation keeps its files."""

import os
import secrets
from pathlib import Path

import platformdirs


def is_demo() -> bool:
    return os.environ.get("WEIRLOG_DEMO") == "1"


def data_folder() -> Path:
    """WEIRLOG_HOME, or the user's data folder. The demo has its own folder inside it."""
    home = Path(os.environ.get("WEIRLOG_HOME") or platformdirs.user_data_dir("weirlog", appauthor=False))
    folder = home.expanduser().resolve() / "demo" if is_demo() else home.expanduser().resolve()
    folder.mkdir(parents=True, exist_ok=True, mode=0o700)
    return folder


def secret_key() -> str:
    """WEIRLOG_SECRET_KEY, or a key that is made once and kept in the data folder."""
    if key := os.environ.get("WEIRLOG_SECRET_KEY"):
        return key
    path = data_folder() / "secret-key"
    if not path.exists() or not path.read_text():
        path.touch(mode=0o600)
        path.write_text(secrets.token_urlsafe(50))
    return path.read_text()
