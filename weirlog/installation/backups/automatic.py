"""The backups that nobody asks for: daily, and before a migration or a restore."""

import datetime
import itertools
import json
import logging
import re
import shutil
import time
from pathlib import Path

from django.db import DatabaseError, connection

from weirlog.errors import CommandError
from weirlog.installation import configuration
from weirlog.installation.backups.saving import DRAFT_PREFIX, save_backup
from weirlog.installation.backups.schema import holds_data

logger = logging.getLogger(__name__)

DAILY_BACKUPS_KEPT = 14
# A laptop sleeps and is shut, so there is no hour at which it is sure to be running.
_LOOK_EVERY_SECONDS = 600
_CLOCK_SLACK_SECONDS = 3600
_DAILY_NAME = re.compile(r"daily-\d{4}-\d\d-\d\d(-\d+)?\.zip")


def back_up_before(event: str) -> Path:
    return _saved(f"before-{event}-{datetime.datetime.now(datetime.UTC):%Y-%m-%d-%H%M%S}.zip")


def back_up_for(day: datetime.date) -> None:
    folder = configuration.backup_folder()
    made = _daily_backups(folder)
    if made:
        last, made_at = next(reversed(made.items()))
        if last.startswith(f"daily-{day}") and made_at < time.time() + _CLOCK_SLACK_SECONDS:
            return
    if not holds_data():
        return
    # A clock that is set back brings a date round again, and the backup of its first time is kept too.
    names = itertools.chain(
        [f"daily-{day}.zip"], (f"daily-{day}-{count}.zip" for count in itertools.count(2))
    )
    newest = _saved(next(name for name in names if name not in made))
    made[newest.name] = time.time()
    _order_file().write_text(json.dumps(made), encoding="utf-8")
    for old in list(made)[:-DAILY_BACKUPS_KEPT]:
        (folder / old).unlink()
    # A server that is stopped in mid-backup leaves its draft behind.
    for draft in newest.parent.glob(f"{DRAFT_PREFIX}*"):
        if abs(time.time() - draft.stat().st_mtime) > 24 * 3600:
            shutil.rmtree(draft)


def _daily_backups(folder: Path) -> dict[str, float]:
    """Each name and when it was made, oldest first. The dates of a wrong clock do not give that order."""
    present = sorted(path.name for path in folder.glob("daily-*") if _DAILY_NAME.fullmatch(path.name))
    try:
        noted = json.loads(_order_file().read_text(encoding="utf-8"))
    except (OSError, ValueError):
        noted = {}
    earlier = {name: 0.0 for name in present if name not in noted}
    return earlier | {name: made_at for name, made_at in noted.items() if name in present}


def _order_file() -> Path:
    return configuration.data_folder() / "daily-backups.json"


def back_up_daily() -> None:
    """Runs for as long as the server does."""
    while True:
        try:
            back_up_for(datetime.datetime.now(datetime.UTC).date())
        except (CommandError, DatabaseError, OSError) as error:
            logger.error("Today's backup failed, and will be tried again: %s", error)
        connection.close()
        time.sleep(_LOOK_EVERY_SECONDS)


def _saved(name: str) -> Path:
    path = configuration.backup_folder() / name
    try:
        path.parent.mkdir(exist_ok=True)
    except OSError as error:
        raise CommandError(
            f"The backup folder {path.parent} cannot be made: {error.strerror}. "
            "Plug in its disk, or change WEIRLOG_BACKUPS."
        ) from error
    save_backup(path)
    logger.info("Backed up to %s", path)
    return path
