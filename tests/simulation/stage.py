"""What lasts from one history to the next: the databases and Node. Time and ids are made repeatable."""

import contextlib
import datetime
import functools
import gc
import random
import tempfile
import traceback
from collections import defaultdict
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

from tests.simulation import oracle
from tests.simulation.databases import PostgreSQL, SQLite
from tests.simulation.installations import Installation
from tests.simulation.steps import act_out
from tests.simulation.tablets import Node
from tests.simulation.world import World
from weirlog.installation.backups.migrating import migrate
from weirlog.records.sync import pull_changes, season_setup


class Clock:
    """A second passes with each step, and any machine's clock may be wrong."""

    def __init__(self):
        self.seconds, self._errors = 0, defaultdict(int)

    def jump(self, who, hours):
        self._errors[who] += hours

    def of(self, who):
        start = datetime.datetime(2026, 8, 2, tzinfo=datetime.UTC)
        return start + datetime.timedelta(seconds=self.seconds, hours=self._errors[who])


class Stage(contextlib.ExitStack):
    """The laptop is on SQLite. So is the server, unless `postgres` gives an address."""

    def __init__(self, postgres, tablet_code):
        super().__init__()
        self._postgres, self._tablet_code = postgres, tablet_code
        self._clock, self._ids = Clock(), random.Random("the installations")

    def __enter__(self):
        with contextlib.ExitStack() as setting_up:
            setting_up.push(self)
            self._set_up()
            setting_up.pop_all()
        return self

    def _set_up(self):
        self._folder = Path(self.enter_context(tempfile.TemporaryDirectory(prefix="weirlog-simulation-")))
        self._node = self.enter_context(contextlib.closing(Node(self._tablet_code)))
        self._databases = {"server": PostgreSQL(self._postgres) if self._postgres else SQLite()}
        self._databases["laptop"] = SQLite()
        self.callback(self._databases["server"].drop)
        self.enter_context(mock.patch("uuid.os", SimpleNamespace(urandom=self._ids.randbytes)))
        self.enter_context(mock.patch("django.utils.timezone.now", self._now))
        self.enter_context(mock.patch("weirlog.api.sync.pull_changes", self._pull_changes))
        # No story changes a season's setup, and working it out for each reply takes an eighth of the time.
        self.enter_context(mock.patch("weirlog.api.sync.season_setup", functools.cache(season_setup)))
        self._make_tables()
        server = Installation("server", self._databases["server"])
        laptop = Installation("laptop", self._databases["laptop"], archive=server.export_archive())
        self._installations = [server, laptop]
        # The collector would otherwise walk all of Django and scipy, over and over.
        gc.freeze()

    def _make_tables(self):
        server, laptop = self._databases.values()
        laptop.use()
        migrate()
        if self._postgres:
            server.use()
            migrate()
        else:
            server.put_back(laptop.snapshot())

    def failure_of(self, story):
        """What is wrong at the end of the story, or None."""
        self._clock = Clock()
        self._ids.seed("a history")
        try:
            self._world = World(self._installations, self._node, self._clock, self._folder)
            for line in story:
                self._clock.seconds += 1
                act_out(self._world, line)
            self._world.fall_quiet()
            oracle.check(self._world)
        except oracle.Wrong as wrong:
            return wrong
        except Exception as error:
            return oracle.Wrong(type(error).__name__, traceback.format_exc(limit=-6))
        return None

    def _now(self):
        return self._clock.of(next((name for name, each in self._databases.items() if each.is_in_use), ""))

    def _pull_changes(self, *given, **named):
        return pull_changes(*given, **named, limit=self._world.records_a_reply)
