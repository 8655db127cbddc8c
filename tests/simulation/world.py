"""One history: the steps that a story may take, and a note of who has been told what.

A step that makes no sense when its turn comes does nothing, so any line can be cut from a story.
"""

import json

from tests.simulation.model import Deed
from tests.simulation.oracle import Wrong
from tests.simulation.steps import step
from tests.simulation.subjects import by_subject, date_of, state_of
from tests.simulation.tablets import Tablet

HOMES = {"A": "server", "B": "server", "C": "laptop"}
_REQUESTS_A_SYNC = 100


class World:
    def __init__(self, installations, node, clock, folder):
        self.installations = {each.name: each for each in installations}
        self.tablets = {name: Tablet(name, self.installations[at], node, clock) for name, at in HOMES.items()}
        self.clock, self._folder = clock, folder
        self.records_a_reply = 2000
        self.deeds = []
        self.received = dict.fromkeys(installations, frozenset())
        self.statuses = {}
        # What an installation had applied at each of its replies. Pulled records carry the reply's number.
        self._replies = []
        self._delayed = []
        self._shelf = {}

        node.call("reset")
        for installation in installations:
            installation.database.put_back(installation.when_new)
        for tablet in self.tablets.values():
            tablet.call("start")
            tablet.call("choose", tablet.home.season_id, link=tablet.home.answer)

    # What crews do, on a tablet or at the desk of the server or the laptop.

    @step("{who} opens {day} with a depth of {depth}")
    def open_day(self, who, day, depth=None):
        """Returns the day's id. Whoever needs a day and has none opens it."""
        if record := self._find(who, day):
            return record["id"]
        typed = {"water_depth": depth} if depth else {}
        values = {"site": self.installations["server"].site_id, "date": date_of(day), **typed}
        return self._do(who, day, None, lambda copy: copy.create("weir_day", values), typed=typed).began

    @step("{who} enters fish {tag} on {day}")
    def enter_fish(self, who, tag, day):
        values = {"weir_day": self.open_day(who, day), "species": "coho", "tag": str(tag), "length": 600}
        self._do(who, f"fish {tag}", None, lambda copy: copy.create("fish", values), typed={"length": 600})

    @step("{who} adds {count} to {day}'s {species}")
    def tally(self, who, count, day, species):
        line = {"weir_day": self.open_day(who, day), "species": species}
        line |= {"maturity": None, "kind": "passed_up", "basis": "counted"}
        subject = f"{day}'s {species}"
        self._do(who, subject, self._find(who, subject), lambda copy: copy.tally(line, count), step=count)

    @step("{who} sets the {name} of {subject} to {value}")
    def correct(self, who, name, subject, value):
        record = self._find(who, subject)
        if record and not record["voided"] and record["values"][name] != value:
            typed = {name: value}
            self._do(who, subject, record, lambda copy: copy.amend(record, "update", typed), typed=typed)

    @step("{who} (?P<action>void|restore)s fish {tag}")
    def void_or_restore(self, who, action, tag):
        subject, typed = f"fish {tag}", {"voided": action == "void"}
        record = self._find(who, subject)
        if record and record["voided"] != typed["voided"]:
            self._do(who, subject, record, lambda copy: copy.amend(record, action, {}), typed=typed)

    def _find(self, who, subject):
        copy = self.tablets.get(who) or self.installations[who]
        return by_subject(copy.records()).get(subject, [None])[0]

    def _do(self, who, subject, record, write, **what):
        if copy := self.tablets.get(who):
            pulled = self._replies[record["reply"]] if record and "reply" in record else frozenset()
            known = pulled | {deed for deed in self.deeds if deed.author == who}
        else:
            copy = self.installations[who]
            known = self._applied(copy)
        written = write(copy)
        deed = Deed(
            who,
            subject,
            knew=frozenset(deed for deed in known if deed.subject == subject),
            shown=state_of(record) if record else {},
            operation=written.get("id"),
            began=None if record else written["record"],
            needs=frozenset(filter(None, [record and record["id"], written["values"].get("weir_day")])),
            **what,
        )
        self.deeds.append(deed)
        if not deed.operation:
            self.received[copy] |= {deed}
        return deed

    def _applied(self, installation):
        held = installation.operation_ids(status="held")
        return frozenset(deed for deed in self.received[installation] if deed.operation not in held)

    # The network.

    @step("{who} syncs")
    @step("{who} syncs, but request {number} is {mishap}")
    def sync(self, who, number=0, mishap=None):
        tablet, posts = self.tablets[who], []

        def link(path, body):
            if body is None:
                return tablet.home.answer(path, body)
            posts.append(body)
            if len(posts) > _REQUESTS_A_SYNC:
                raise Wrong("endless", f"{who} never stops syncing.")
            fate = mishap if len(posts) == number else None
            if fate == "delayed":
                middle = len(body["operations"]) // 2
                halves = filter(None, (body["operations"][:middle], body["operations"][middle:]))
                self._delayed += [(tablet.home, path, {**body, "operations": half}) for half in halves]
            if fate in ("repeated", "unanswered"):
                self._deliver(tablet.home, path, body)
            return self._deliver(tablet.home, path, body) if fate in (None, "repeated") else None

        outcome = tablet.call("sync", link=link)
        self.statuses[tablet] = outcome["status"]
        if outcome["message"] and not outcome["status"].startswith("Offline"):
            raise Wrong("status", f"{who} cannot sync: {outcome['message']}")
        own = {deed.operation for deed in self.deeds if deed.author == who}
        if outcome["status"] == "All sent" and not own <= tablet.home.operation_ids():
            raise Wrong(
                "all sent", f"{who} says “All sent”, but the {tablet.home.name} lacks some of its work."
            )

    @step("the (?P<which>oldest|newest) delayed request arrives")
    def deliver_late(self, which):
        if self._delayed:
            self._deliver(*self._delayed.pop(0 if which == "oldest" else -1))

    @step("replies hold at most {count} records")
    def shorten_replies(self, count):
        self.records_a_reply = count

    def _deliver(self, installation, path, body):
        reply = installation.answer(path, body)
        self._note_arrival(installation, body.get("operations", []))
        if records := reply["body"].get("records"):
            for record in records:
                record["reply"] = len(self._replies)
            self._replies.append(self._applied(installation))
        return reply

    def _note_arrival(self, installation, operations):
        ids = {operation["id"] for operation in operations}
        self.received[installation] |= {deed for deed in self.deeds if deed.operation in ids}

    # Machines.

    @step("{who} restarts")
    def restart(self, who):
        self.tablets[who].call("start")

    @step("{who}'s clock jumps {hours} hours")
    def jump_clock(self, who, hours):
        self.clock.jump(who, hours)

    # Files, which lie on a shelf until they are used or made again.

    @step("{who} saves a queue file")
    def save_queue_file(self, who):
        self._shelf["queue file", who] = self.tablets[who].call("queueFile")

    @step("{where} takes {who}'s queue file")
    def take_queue_file(self, where, who):
        if text := self._shelf.get(("queue file", who)):
            self.installations[where].take_queue_file(text)
            self._note_arrival(self.installations[where], json.loads(text)["operations"])

    @step("{where} exports an archive")
    def export_archive(self, where):
        installation = self.installations[where]
        self._shelf["archive", where] = installation.export_archive(), self.received[installation]

    @step("{where} loads {whose}'s archive")
    def load_archive(self, where, whose):
        if ("archive", whose) in self._shelf:
            archive, deeds = self._shelf["archive", whose]
            self.installations[where].load_archive(archive)
            self.received[self.installations[where]] |= deeds

    @step("{where} takes snapshot {number}")
    def take_snapshot(self, where, number):
        installation = self.installations[where]
        self._shelf["snapshot", where, number] = installation.database.snapshot(), self.received[installation]

    @step("{where} is rolled back to snapshot {number}")
    def roll_back(self, where, number):
        if ("snapshot", where, number) in self._shelf:
            installation = self.installations[where]
            snapshot, self.received[installation] = self._shelf["snapshot", where, number]
            installation.database.put_back(snapshot)

    @step("{where} is backed up")
    def back_up(self, where):
        installation = self.installations[where]
        installation.back_up(self._folder / f"{where}.zip")
        self._shelf["backup", where] = self.received[installation]

    @step("{where} is restored from its backup")
    def restore(self, where):
        if ("backup", where) in self._shelf:
            self.installations[where].restore(self._folder / f"{where}.zip")
            self.received[self.installations[where]] = self._shelf["backup", where]

    def fall_quiet(self):
        """Each tablet that was used syncs, an archive goes each way, and then every tablet syncs."""
        while self._delayed:
            self.deliver_late("newest")
        for who in sorted({deed.author for deed in self.deeds if deed.operation}):
            self.sync(who)
        for here, there in (("laptop", "server"), ("server", "laptop")):
            self.export_archive(here)
            self.load_archive(there, here)
        for who in self.tablets:
            self.sync(who)
