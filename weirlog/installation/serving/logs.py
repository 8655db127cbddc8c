"""How the log is written."""

import logging
import logging.handlers
import re
import time
from pathlib import Path

_ONE_TIME_SECRET = re.compile(r"(?<=/link/)[\w-]+")


class LineFormatter(logging.Formatter):
    """Times are UTC. A one-time link is as good as a password, so its secret is left out."""

    converter = staticmethod(time.gmtime)

    def __init__(self) -> None:
        super().__init__("%(asctime)s %(levelname)s %(name)s: %(message)s", "%Y-%m-%dT%H:%M:%SZ")

    def format(self, record: logging.LogRecord) -> str:
        return _ONE_TIME_SECRET.sub("SECRET", super().format(record))


class RotatingLog(logging.handlers.RotatingFileHandler):
    """Windows does not rename a file that another program has open. The log then grows until it can."""

    def doRollover(self) -> None:
        if self.stream:
            self.stream.close()
            self.stream = None
        # Tried first, since each rollover that failed at its last step would cost an old log and the line.
        log = Path(self.baseFilename)
        try:
            log.replace(log.with_suffix(".turning")).replace(log)
        except OSError:
            return
        super().doRollover()


def log_to_folder(folder: Path) -> None:
    """Keep the last 20 MB, for a laptop whose terminal is closed each night."""
    folder.mkdir(exist_ok=True)
    handler = RotatingLog(folder / "weirlog.log", maxBytes=5_000_000, backupCount=3, encoding="utf-8")
    handler.setFormatter(LineFormatter())
    logging.getLogger().addHandler(handler)
    # On a full disk, each line that cannot be written would add a traceback to the terminal.
    logging.raiseExceptions = False
