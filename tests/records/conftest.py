import uuid

import pytest

from tests.fixtures.copies import Installation, Running, Tablet, exchange
from tests.fixtures.projects import enter


class Weir:
    """A laptop and a server that share a season, with a fish and a coho count of 40, and three tablets."""

    def __init__(self, season, people, day, is_updated):
        self.day, self.site = day.id, day.values["site"]
        self.line = enter(season, "weir_count", weir_day=day.id, species="coho", count=40).id
        self.fish = enter(season, "fish", weir_day=day.id, species="coho", length=600).id
        running = Running(people)
        self.laptop, self.server = self.both = [Installation(season, people, running) for _ in range(2)]
        self.a, self.b, self.c = (Tablet(is_updated=is_updated) for _ in range(3))
        reply = self.server.sync(str(uuid.uuid4()), [])
        for tablet in (self.a, self.b, self.c):
            tablet.take_in(reply)

    def tally(self, tablet, count):
        tablet.do("increment", "weir_count", self.line, weir_day=self.day, species="coho", count=count)

    def tally_pink(self, tablet, count, line=None):
        return tablet.do("increment", "weir_count", line, weir_day=self.day, species="pink", count=count)

    def type_total(self, tablet, count):
        tablet.do("update", "weir_count", self.line, count=count)

    def shows(self):
        """The count and the conflicts that both have, once archives have gone both ways."""
        exchange(*self.both)
        assert (self.laptop.count, self.laptop.conflicts) == (self.server.count, self.server.conflicts)
        return self.server.count, self.server.conflicts


@pytest.fixture(params=["1.0.0 tablets", "updated tablets"])
def weir(request, season, people, weir_day):
    return Weir(season, people, weir_day, request.param == "updated tablets")
