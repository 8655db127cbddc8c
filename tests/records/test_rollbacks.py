"""The server notices that it was put back, and even a tablet on 1.0.0 then sends everything again."""

import itertools
import uuid

import pytest
from django.utils import timezone

from tests.fixtures.projects import client_of, enter
from tests.fixtures.rollbacks import RowCopy
from weirlog.projects.models import Season
from weirlog.projects.services import create_season
from weirlog.records.models import Change, Ledger, Operation
from weirlog.records.reading import live_records
from weirlog.records.services import Author, writing


class OldTablet:
    """Follows 1.0.0's rule: it starts over when the part of its cursor before the first colon changes."""

    def __init__(self, client, season):
        self.client, self.season = client, season
        self.id, self.sequence = str(uuid.uuid4()), itertools.count(1)
        self.cursor, self.records, self.sent, self.fresh_starts = None, {}, [], 0

    def post(self, operations=(), **more):
        body = {"device": {"id": self.id}, "cursor": self.cursor, "operations": list(operations), **more}
        return self.client.post(f"/api/v1/sync/{self.season.id}/", body, "application/json").json()

    def sync(self, *operations):
        self.sent += operations
        reply = self.post(operations)
        if self.cursor and epoch_of(self.cursor) != epoch_of(reply["cursor"]):
            self.cursor, self.records = None, {}
            self.fresh_starts += 1
            reply = self.post(self.sent)
        self.cursor = reply["cursor"]
        self.records |= {record["id"]: record for record in reply["records"]}

    def fish(self, weir_day, tag):
        return {
            **{name: str(uuid.uuid4()) for name in ("id", "record")},
            **{"payload_version": 1, "sequence": next(self.sequence), "form": "fish", "action": "create"},
            "values": {"weir_day": weir_day.id, "species": "coho", "tag": tag},
        }

    @property
    def tags(self):
        return sorted(each["values"]["tag"] for each in self.records.values() if each["form"] == "fish")


def epoch_of(cursor):
    return cursor.partition(":")[0]


def tags_in(season):
    return sorted(live_records(season, "fish").values_list("tag", flat=True))


def to_resend(client, cursors):
    body = {"cursors": {str(season.id): [cursor] for season, cursor in cursors.items()}}
    return client.post("/api/v1/sync/check/", body, "application/json").json()["resend"]


@pytest.fixture
def tablet(people, season, weir_day):
    tablet = OldTablet(client_of(people.crew), season)
    tablet.sync(tablet.fish(weir_day, "1"))
    return tablet


@pytest.mark.parametrize("later_writes", [0, 1, 5])
def test_a_lost_fish_comes_back_however_far_the_ledger_has_since_gone(tablet, season, weir_day, later_writes):
    copy = RowCopy()
    tablet.sync(tablet.fish(weir_day, "2"))
    copy.put_back()
    for _ in range(later_writes):
        enter(season, "fish", weir_day=weir_day.id, species="coho", tag="desk")
        OldTablet(tablet.client, season).sync()
    tablet.sync()
    assert tags_in(season) == tablet.tags == ["1", "2", *["desk"] * later_writes]


def test_a_lost_revision_that_was_only_a_touch_is_noticed(tablet, season, weir_day):
    copy = RowCopy()
    with writing(season, Author(None, "desk")) as writer:
        writer.store.touch(writer.get("weir_day", weir_day.id))
    tablet.sync()
    assert not Change.objects.filter(revision=Ledger.revision_of(season)).exists()
    copy.put_back()
    enter(season, "fish", weir_day=weir_day.id, species="coho", tag="desk")
    tablet.sync()
    assert tablet.tags == ["1", "desk"]


def test_a_lost_operation_that_was_held_and_took_no_revision_comes_back(tablet, season, weir_day):
    Season.objects.update(locked_at=timezone.now())
    copy = RowCopy()
    tablet.sync(tablet.fish(weir_day, "2"))
    copy.put_back()
    tablet.sync()
    assert Operation.objects.filter(status="held").count() == 1


def test_each_rollback_brings_one_resend_and_no_more(tablet, season, weir_day, caplog):
    bystander, late = OldTablet(tablet.client, season), OldTablet(tablet.client, season)
    bystander.sync(bystander.fish(weir_day, "2"))
    copy = RowCopy()
    late.sync(late.fish(weir_day, "3"))
    for rollbacks, tag in enumerate(("4", "5"), start=1):
        tablet.sync(tablet.fish(weir_day, tag))
        copy.put_back()
        for each in [tablet, bystander] * 3:
            each.sync()
        assert tablet.fresh_starts == rollbacks
    for each in [late, tablet, bystander] * 2:
        each.sync()
    assert tags_in(season) == tablet.tags == bystander.tags == late.tags == ["1", "2", "3", "4", "5"]
    assert late.fresh_starts == 1
    assert "has been put back to an earlier state" in caplog.text


def test_a_lost_cursor_that_is_sent_twice_renews_the_epoch_once(tablet, weir_day):
    copy = RowCopy()
    tablet.sync(tablet.fish(weir_day, "2"))
    copy.put_back()
    assert epoch_of(tablet.post()["cursor"]) == epoch_of(tablet.post()["cursor"]) != epoch_of(tablet.cursor)


def test_a_cursor_of_1_0_0_proves_nothing_and_brings_one_resend(tablet, season, weir_day):
    copy = RowCopy()
    tablet.sync(tablet.fish(weir_day, "2"))
    tablet.cursor = f"{epoch_of(tablet.cursor)}:{Ledger.revision_of(season)}"
    copy.put_back()
    enter(season, "fish", weir_day=weir_day.id, species="coho", tag="desk")
    tablet.sync()
    tablet.sync()
    assert (tags_in(season), tablet.fresh_starts) == (["1", "2", "desk"], 1)


def test_a_lost_receipt_is_noticed_though_the_tablet_has_no_cursor_yet(tablet, season, weir_day):
    copy, new = RowCopy(), OldTablet(tablet.client, season)
    acknowledged = new.post([new.fish(weir_day, "2")])["cursor"]
    assert epoch_of(new.post(acknowledged=acknowledged)["cursor"]) == epoch_of(acknowledged)
    copy.put_back()
    assert epoch_of(new.post(acknowledged=acknowledged)["cursor"]) != epoch_of(acknowledged)


def test_a_quiet_season_keeps_its_cursor(tablet):
    assert tablet.post()["cursor"] == tablet.cursor


def test_one_cheap_request_names_the_seasons_that_lost_something(
    project, site, people, django_assert_max_num_queries
):
    client, cursors = client_of(people.crew), {}

    def work_in(season):
        tablet = OldTablet(client, season)
        day = enter(season, "weir_day", date=f"{season.year}-08-{len(cursors) + 1:02}", site=site.id)
        tablet.sync(tablet.fish(day, "1"))
        cursors[season] = tablet.cursor

    *old, behind, without_ledger = (create_season(project, y, "weir", "coho") for y in range(2010, 2025))
    for season in (*old, behind):
        work_in(season)
    copy = RowCopy()
    gone = create_season(project, 2025, "weir", "coho")
    for season in (behind, without_ledger, gone):
        work_in(season)
    assert to_resend(client, cursors) == []
    copy.put_back()
    with django_assert_max_num_queries(5):
        assert to_resend(client, cursors) == [str(season.id) for season in (behind, without_ledger, gone)]


def test_a_season_that_the_user_cannot_write_to_is_not_called_lost(tablet, season, people):
    of_1_0_0 = f"{epoch_of(tablet.cursor)}:1"
    for cursor in (tablet.cursor, of_1_0_0):
        assert to_resend(client_of(people.outsider), {season: cursor}) == []
    assert to_resend(tablet.client, {season: of_1_0_0}) == [str(season.id)]


@pytest.mark.parametrize("body", [[], {}, {"cursors": {"2026": []}}, {"cursors": {str(uuid.uuid4()): 7}}])
def test_a_check_that_cannot_be_read_is_refused(people, body):
    assert client_of(people.crew).post("/api/v1/sync/check/", body, "application/json").status_code == 400
