"""Stories of tablets and the server."""

import itertools
import random
import uuid

import pytest
from django.utils import timezone

from tests.fixtures.projects import client_of
from weirlog.projects.models import Season
from weirlog.records.models import Change, Conflict, Device, Fish, Ledger, Operation
from weirlog.records.reading import live_records
from weirlog.records.services import Author, writing
from weirlog.records.sync import apply_held, pull_changes


class Tablet:
    def __init__(self, user, season):
        self.client, self.season = client_of(user), season
        self.id, self.sequence, self.cursor = str(uuid.uuid4()), itertools.count(1), None
        self.records = {}

    def make(self, action, form, record=None, **values):
        record = record or str(uuid.uuid4())
        return {
            "id": str(uuid.uuid4()),
            "payload_version": 1,
            "device": self.id,
            "sequence": next(self.sequence),
            "form": form,
            "record": record,
            "action": action,
            "base_version": self.records.get(record, {}).get("version", 0),
            "values": values,
        }

    def post(self, operations):
        body = {"device": {"id": self.id, "name": "Tablet"}, "cursor": self.cursor, "operations": operations}
        return self.client.post(f"/api/v1/sync/{self.season.id}/", body, content_type="application/json")

    def send(self, *operations):
        self.reply = self.post(operations).json()
        self.cursor = self.reply["cursor"]
        self.records.update({record["id"]: record for record in self.reply["records"]})
        return [result["status"] for result in self.reply["results"]]


@pytest.fixture
def first(people, season):
    return Tablet(people.crew, season)


@pytest.fixture
def second(people, season):
    return Tablet(people.biologist, season)


@pytest.fixture
def fish(first, second, weir_day):
    """The id of a fish that both tablets have."""
    operation = first.make("create", "fish", weir_day=weir_day.id, species="coho", sex="F", length=600)
    first.send(operation)
    second.send()
    return operation["record"]


def total(season):
    return sum(line.count for line in live_records(season, "weir_count"))


def test_a_replay_changes_nothing(first, season, weir_day):
    tally = first.make("increment", "weir_count", weir_day=weir_day.id, species="coho", count=3)
    assert first.send(tally, tally) + first.send(tally) == ["applied"] * 3
    assert total(season) == 3


def test_the_same_id_with_other_content_is_a_conflict_and_is_kept(first, weir_day):
    operation = first.make("create", "fish", weir_day=weir_day.id, species="coho")
    other = {**operation, "record": str(uuid.uuid4())}
    assert first.send(operation) + first.send(other) == ["applied", "conflict"]
    assert Operation.objects.get(status="held").content == other
    assert Fish.objects.count() == 1


def test_odd_fish_are_stored_and_unreadable_ones_held_without_blocking(first, weir_day):
    def fish(**values):
        return first.make("create", "fish", **{"weir_day": weir_day.id, "species": "coho", **values})

    broken = [fish(length="long"), fish(comment="nul \x00 \ud800"), "junk", {**fish(), "payload_version": 99}]
    odd = [fish(tag="7"), fish(tag="7"), fish(length=5), fish(species="mystery")]
    assert first.send(*broken, *odd) == ["held"] * 4 + ["applied"] * 4
    assert Fish.objects.count() == 4
    assert len(first.reply["held"]) == 4
    assert broken[1] in [operation.content for operation in Operation.objects.filter(status="held")]


def test_a_fish_that_outruns_its_sheet_is_applied_when_the_sheet_arrives(first, site):
    day = first.make("create", "weir_day", date="2026-08-01", site=str(site.id))
    fish = first.make("create", "fish", weir_day=day["record"], species="coho")
    edit = first.make("update", "fish", fish["record"], sex="M")
    assert first.send(edit) + first.send(fish) + first.send(day) == ["held", "held", "applied"]
    assert (Fish.objects.get().sex, first.reply["held"]) == ("M", [])


def test_two_tablets_share_a_weir_day_and_their_tallies_add_up(first, second, season, site):
    days = []
    for tablet, values in (
        (first, {"crew": "AB", "status": "partial"}),
        (second, {"water_depth": 40, "status": "counted"}),
    ):
        days.append(tablet.make("create", "weir_day", date="2026-08-01", site=str(site.id), **values))
        tally = tablet.make("increment", "weir_count", weir_day=days[-1]["record"], species="coho", count=10)
        assert tablet.send(days[-1], tally) == ["applied", "applied"]
    day = live_records(season, "weir_day").get()
    assert (day.crew, day.status, day.water_depth, total(season)) == ("AB", "partial", 40, 20)
    assert second.reply["aliases"][days[1]["record"]] == days[0]["record"]


def test_edits_to_different_fields_merge(first, second, fish):
    first.send(first.make("update", "fish", fish, sex="M"))
    assert second.send(second.make("update", "fish", fish, length=610)) == ["applied"]
    assert Fish.objects.values_list("sex", "length").get() == ("M", 610)


def test_edits_to_one_field_keep_both_values(first, second, fish):
    first.send(first.make("update", "fish", fish, length=605))
    assert second.send(second.make("update", "fish", fish, length=650, tag="9")) == ["conflict"]
    assert Conflict.objects.values_list("field", "kept", "offered").get() == ("length", 605, 650)
    assert second.records[fish]["values"].items() >= {"length": 605, "tag": "9"}.items()


def test_a_void_does_not_take_a_fish_that_another_has_just_corrected(first, second, fish):
    first.send(first.make("update", "fish", fish, length=605))
    assert second.send(second.make("void", "fish", fish)) == ["conflict"]
    assert not Fish.objects.get().voided


def test_a_tablet_cannot_void_a_sheet_that_still_has_lines(second, fish, weir_day):
    assert second.send(second.make("void", "weir_day", weir_day.id)) == ["held"]
    assert not Fish.objects.get().voided


@pytest.mark.slow
@pytest.mark.parametrize("seed", [pytest.param(0, marks=pytest.mark.server), *range(1, 12)])
def test_one_tablets_operations_give_the_same_records_in_any_order(first, season, site, seed):
    day = first.make("create", "weir_day", date="2026-08-01", site=str(site.id))
    fish = first.make("create", "fish", weir_day=day["record"], species="coho", sex="F")
    line, key = str(uuid.uuid4()), {"weir_day": day["record"], "species": "coho"}
    operations = [
        day,
        fish,
        first.make("update", "fish", fish["record"], sex="M"),
        first.make("update", "fish", fish["record"], sex="F"),
        first.make("void", "fish", fish["record"]),
        first.make("restore", "fish", fish["record"]),
        first.make("increment", "weir_count", line, **key, count=5),
        first.make("increment", "weir_count", line, **key, count=2),
        first.make("update", "weir_count", line, count=40),
        first.make("increment", "weir_count", line, **key, count=1),
    ]
    for operation in random.Random(seed).sample(operations * 2, 20):
        first.send(operation)
    assert (live_records(season, "fish").get().sex, total(season), first.reply["held"]) == ("F", 41, [])
    assert not Conflict.objects.exists()


def test_late_data_for_a_locked_season_waits_for_a_biologist(first, season, weir_day, people):
    Season.objects.filter(id=season.id).update(locked_at=timezone.now())
    assert first.send(first.make("create", "fish", weir_day=weir_day.id, species="coho")) == ["held"]
    Season.objects.filter(id=season.id).update(locked_at=None)
    (operation,) = apply_held(season, people.biologist, [Operation.objects.get().id])
    assert operation.status == "applied"
    assert Change.objects.get(record_id=Fish.objects.get().id).username == "crew"


def test_borrowed_ids_reach_nothing_in_another_project(people, other_season, fish, weir_day):
    outsider = Tablet(people.outsider, other_season)
    event = outsider.make("create", "capture_event", date="2026-08-01")
    attempts = [
        outsider.make("update", "fish", fish, length=1),
        outsider.make("void", "fish", fish),
        outsider.make("create", "fish", fish, capture_event=event["record"], species="coho"),
        outsider.make("create", "fish", weir_day=weir_day.id, species="coho"),
    ]
    assert outsider.send(event, *attempts) == ["applied", *["held"] * 4]
    assert Fish.objects.values_list("version", flat=True).get() == 1
    assert list(outsider.records) == [event["record"]]


def test_who_may_sync(first, people, season):
    assert Tablet(people.viewer, season).post([]).json()["code"] == "forbidden"
    assert Tablet(people.outsider, season).post([]).status_code == 404
    first.send()
    Device.objects.update(revoked_at=timezone.now())
    assert first.post([]).json()["code"] == "device_revoked"
    first.client.logout()
    assert first.post([]).status_code == 401


def test_a_pull_in_pages_misses_nothing_that_changes_meanwhile(season, weir_day):
    with writing(season, Author(None, "desk")) as writer:
        ids = [writer.create("fish", {"weir_day": weir_day.id, "species": "coho"}).id for _ in range(7)]
    seen, pulled = {}, pull_changes(season, None, limit=3)
    with writing(season, Author(None, "desk")) as writer:
        for record_id in (ids[0], ids[5]):
            writer.update("fish", record_id, {"sex": "F"})
    while pulled.records:
        seen.update({record.id: record.version for record in pulled.records})
        pulled = pull_changes(season, pulled.cursor, limit=3)
    assert [seen[record_id] for record_id in ids] == [2, 1, 1, 1, 1, 2, 1]


def test_a_cursor_from_before_a_restore_pulls_everything_again(first, fish):
    Ledger.objects.update(epoch=uuid.uuid4())
    first.send()
    assert len(first.reply["records"]) == 2
