"""The two databases. Django's `default` connection is pointed at each in turn."""

import copy
import sqlite3
import uuid

import psycopg
from django.db import connections
from django.db.utils import ConnectionHandler

from tests.fixtures.rollbacks import RowCopy
from weirlog.installation.configuration import database_from


class Database:
    def __init__(self, settings):
        self._connection = ConnectionHandler({"default": copy.deepcopy(settings)})["default"]

    def use(self):
        connections["default"] = self._connection

    @property
    def is_in_use(self):
        return connections["default"] is self._connection


class SQLite(Database):
    """In memory. A snapshot is a copy of its pages."""

    def __init__(self):
        options = {"transaction_mode": "IMMEDIATE"}
        super().__init__({"ENGINE": "django.db.backends.sqlite3", "NAME": ":memory:", "OPTIONS": options})
        self._connection.ensure_connection()

    def snapshot(self):
        pages = sqlite3.connect(":memory:")
        self._connection.connection.backup(pages)
        return pages

    def put_back(self, pages):
        pages.backup(self._connection.connection)

    def drop(self):
        """It goes with the process."""


class PostgreSQL(Database):
    """A database of its own on the server at `url`. A snapshot is a copy of its rows."""

    def __init__(self, url):
        self._url, self._name = url, f"weirlog_simulation_{uuid.uuid4().hex[:10]}"
        self._administer(f"CREATE DATABASE {self._name}")
        self._administer(f"ALTER DATABASE {self._name} SET synchronous_commit = off")
        super().__init__({**database_from(url), "NAME": self._name})

    def snapshot(self):
        self.use()
        return RowCopy()

    def put_back(self, rows):
        self.use()
        rows.put_back()

    def drop(self):
        self._connection.close()
        self._administer(f"DROP DATABASE {self._name} WITH (FORCE)")

    def _administer(self, statement):
        with psycopg.connect(self._url, autocommit=True) as connection:
            connection.execute(statement)
