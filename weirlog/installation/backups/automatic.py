"""The backups that nobody asks for: daily, and before a migration or a restore."""

import datetime
import logging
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


def back_up_before(event: str) -> Path:
    return _saved(f"before-{event}-{datetime.datetime.now(datetime.UTC):%Y-%m-%d-%H%M%S}.zip")


def back_up_for(day: datetime.date) -> None:
    name = f"daily-{day}.zip"
    if (configuration.backup_folder() / name).exists() or not holds_data():
        return
    newest = _saved(name)
    # The newest is spared by name, in case a wrong clock has left backups dated after it.
    earlier = sorted(set(newest.parent.glob("daily-????-??-??.zip")) - {newest}, reverse=True)
    for old in earlier[DAILY_BACKUPS_KEPT - 1 :]:
        old.unlink()
    # A server that is stopped in mid-backup leaves its draft behind.
    for draft in newest.parent.glob(f"{DRAFT_PREFIX}*"):
        if time.time() - draft.stat().st_mtime > 24 * 3600:
            shutil.rmtree(draft)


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
