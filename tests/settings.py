"""The product's settings, on a database and a data folder that the tests make for themselves.

TEST_DATABASE_URL and TEST_REDIS_URL choose PostgreSQL and Celery. DATABASE_URL and REDIS_URL are ignored,
so that tests cannot touch a real installation.
"""

import atexit
import os
import shutil
import tempfile
import uuid

_home = tempfile.mkdtemp(prefix="weirlog-test-")
atexit.register(shutil.rmtree, _home, ignore_errors=True)
_name = f"weirlog_test_{uuid.uuid4().hex[:10]}"
os.environ.update(
    WEIRLOG_HOME=_home,
    WEIRLOG_QUEUE=_name,
    DATABASE_URL=os.environ.get("TEST_DATABASE_URL", ""),
    REDIS_URL=os.environ.get("TEST_REDIS_URL", ""),
    # Playwright keeps an event loop on the test's thread.
    DJANGO_ALLOW_ASYNC_UNSAFE="1",
)

from weirlog.settings import *  # noqa: E402, F403
from weirlog.settings import DATABASES  # noqa: E402

# Programs that tests start get an installation of their own.
del os.environ["DATABASE_URL"], os.environ["REDIS_URL"]

_database = DATABASES["default"]
_database["CONN_MAX_AGE"] = 0
if "sqlite" in _database["ENGINE"]:
    # A file, so that the server's and the jobs' threads each have a connection of their own.
    _database["TEST"] = {"NAME": f"{_home}/test.sqlite3"}
    _database["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
else:
    _database["TEST"] = {"NAME": _name}

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# WhiteNoise would otherwise list every static file for each test client.
WHITENOISE_AUTOREFRESH = True
