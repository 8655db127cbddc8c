"""Whatever the order and the road, copies agree with what the crews did, or show the same conflict."""

import functools
import importlib

import pytest
from django.apps import apps
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.fixtures.copies import Installation, Running, Tablet, exchange
from tests.fixtures.projects import enter
from weirlog.records.models import Change
from weirlog.records.reading import live_records

pytestmark = [pytest.mark.slow, pytest.mark.server]


only_updated = pytest.mark.parametrize("weir", ["updated tablets"], indirect=True)
only_1_0_0 = pytest.mark.parametrize("weir", ["1.0.0 tablets"], indirect=True)
either_first = pytest.mark.parametrize("order", ["ab", "ba"])


def in_order(weir, order):
    return map(functools.partial(getattr, weir), order)


@either_first
@pytest.mark.parametrize("steps", [[100], [30, 30, 40]], ids=len)
def test_a_restore_does_not_double_a_tally_that_a_typed_total_included(weir, order, steps):
    backup = weir.server.backup()
    for step in steps:
        weir.tally(weir.b, step)
    weir.b.sync(weir.server)
    weir.a.sync(weir.server)
    weir.type_total(weir.a, 138)
    weir.a.sync(weir.server)
    weir.server.restore(backup)
    for tablet in in_order(weir, order):
        tablet.hand_in(weir.server, tablet.sent)
    assert (weir.server.count, weir.server.conflicts) == (138, [])


@only_1_0_0
def test_fish_tallied_after_a_restore_are_not_taken_for_the_ones_that_it_lost(weir):
    backup = weir.server.backup()
    for _ in range(2):
        weir.server.at_desk("increment", "weir_count", {"weir_day": weir.day, "species": "coho", "count": 5})
    weir.a.sync(weir.server)
    weir.type_total(weir.a, 52)
    weir.server.restore(backup)
    weir.a.resend(weir.server)
    for _ in range(2):
        weir.b.resend(weir.server)
        weir.tally(weir.b, 1)
    weir.b.sync(weir.server)
    assert weir.server.count == 54


@only_updated
@pytest.mark.parametrize("order", ["abc", "cab"])
def test_after_a_restore_a_total_includes_just_the_steps_that_it_had_seen(weir, order):
    backup = weir.server.backup()
    weir.tally(weir.b, 100)
    weir.b.sync(weir.server)
    weir.a.sync(weir.server)
    weir.type_total(weir.a, 138)
    weir.tally(weir.c, 1)
    weir.server.restore(backup)
    for tablet in in_order(weir, order):
        tablet.resend(weir.server)
    assert (weir.server.count, weir.server.conflicts) == (139, [("count", {138, 139})])


def test_a_step_to_the_laptop_and_then_a_total_to_the_server(weir):
    weir.tally(weir.a, 60)
    weir.a.sync(weir.laptop)
    weir.type_total(weir.a, 95)
    weir.a.sync(weir.server)
    assert weir.shows() == (95, [])


def test_a_line_begun_on_the_laptop_and_continued_on_the_server(weir):
    line = weir.tally_pink(weir.a, 60)
    weir.a.sync(weir.laptop)
    weir.tally_pink(weir.a, 40, line)
    weir.a.sync(weir.server)
    assert weir.shows() == (140, [])


@pytest.mark.parametrize("choice", [100, 160])
@only_1_0_0
def test_a_step_and_a_total_that_never_met_go_to_a_biologist_once(weir, choice):
    weir.tally(weir.a, 60)
    weir.a.sync(weir.laptop)
    weir.server.at_desk("update", "weir_count", weir.line, {"count": 100})
    assert weir.shows() == (160, [("count", {100, 160})])
    weir.laptop.settle(choice)
    assert weir.shows() == (choice, [])


@either_first
def test_on_one_server_too_in_either_order_and_counting_goes_on_meanwhile(weir, order):
    weir.tally(weir.a, 60)
    weir.type_total(weir.b, 100)
    for tablet in in_order(weir, order):
        tablet.sync(weir.server)
    weir.c.sync(weir.server)
    weir.tally(weir.c, 1)
    weir.c.sync(weir.server)
    assert weir.server.conflicts == [("count", {101, 161})]
    weir.tally(weir.c, 1)
    weir.server.settle(101)
    weir.c.sync(weir.server)
    assert (weir.server.count, weir.server.conflicts) == (102, [])


@only_updated
def test_a_total_typed_over_another_includes_what_that_one_did(weir):
    weir.tally(weir.a, 60)
    weir.a.sync(weir.laptop)
    weir.type_total(weir.a, 95)
    weir.a.sync(weir.server)
    weir.server.at_desk("update", "weir_count", weir.line, {"count": 96})
    assert weir.shows() == (96, [])


def test_a_version_from_the_laptop_does_not_hide_the_servers_own_step(weir):
    weir.tally(weir.b, 10)
    weir.b.sync(weir.server)
    weir.tally(weir.a, 60)
    weir.a.sync(weir.laptop)
    weir.type_total(weir.a, 95)
    weir.a.sync(weir.server)
    assert weir.shows() == (105, [("count", {95, 105})])


@only_1_0_0
def test_a_total_that_goes_by_both_roads_is_read_the_same_at_both_ends(weir):
    weir.tally(weir.b, 60)
    weir.b.sync(weir.laptop)
    weir.a.sync(weir.laptop)
    weir.type_total(weir.a, 95)
    weir.a.hand_in(weir.server)
    weir.a.sync(weir.laptop)
    assert weir.shows() == (95, [])
    exchange(*weir.both)
    assert "already had" in str(weir.server.load(weir.laptop.archive()))


@only_1_0_0
def test_a_day_and_a_line_begun_on_both_sides_become_one(weir):
    lines = []
    for tablet, installation, crew in ((weir.a, weir.laptop, "AB"), (weir.b, weir.server, None)):
        day = tablet.do("create", "weir_day", site=weir.site, date="2026-08-02", crew=crew)
        lines.append(tablet.do("increment", "weir_count", weir_day=day, species="pink", count=5))
        tablet.sync(installation)
    assert weir.shows() == (50, [])
    weir.a.sync(weir.laptop)
    weir.a.do("update", "weir_count", lines[0], count=9)
    weir.a.sync(weir.server)
    assert weir.shows() == (49, [])
    assert weir.laptop.live("weir_day", "crew") == weir.server.live("weir_day", "crew") == ["AB", None]


@pytest.mark.parametrize("order", [(2, 1, 0), (1, 2, 0)], ids=str)
@only_1_0_0
def test_a_line_that_is_voided_and_begun_again_counts_from_zero(weir, order):
    weir.tally(weir.a, 5)
    weir.a.do("void", "weir_count", weir.line)
    weir.a.do("increment", "weir_count", weir_day=weir.day, species="coho", count=3)
    weir.a.sync(weir.laptop)
    for place in order:
        weir.a.hand_in(weir.server, [weir.a.sent[place]])
    assert (weir.server.count, weir.server.conflicts) == weir.shows() == (3, [])


@only_1_0_0
def test_a_restored_line_does_not_bring_back_what_was_voided_before_it_was_begun(weir):
    weir.a.do("void", "weir_count", weir.line)
    line = weir.a.do("increment", "weir_count", weir_day=weir.day, species="coho", count=3)
    weir.a.do("void", "weir_count", line)
    weir.a.do("restore", "weir_count", line)
    weir.a.sync(weir.server)
    assert (weir.server.count, weir.server.conflicts) == (3, [])


@pytest.mark.parametrize(("order", "is_voided", "count"), [("ab", True, 0), ("ba", False, 43)])
def test_a_void_does_not_take_fish_that_it_had_not_seen(weir, order, is_voided, count):
    weir.a.do("void", "weir_count", weir.line)
    weir.tally(weir.b, 3)
    for tablet in in_order(weir, order):
        tablet.sync(weir.server)
    assert weir.shows() == (43, [("voided", {True, False})])
    weir.server.settle(is_voided)
    assert weir.shows() == (count, [])


@only_updated
def test_a_sheet_voided_on_one_side_and_given_a_fish_on_the_other(weir):
    weir.laptop.at_desk("void", "weir_day", weir.day)
    weir.a.do("create", "fish", weir_day=weir.day, species="coho", length=700)
    weir.a.sync(weir.server)
    assert weir.shows() == (0, [("voided", {True, False})])
    assert weir.laptop.live("fish", "length") == weir.server.live("fish", "length") == [700]
    weir.server.at_desk("update", "weir_day", weir.day, {"crew": "AB"})
    assert weir.server.conflicts == [("voided", {True, False})]
    weir.laptop.load(weir.server.archive())
    weir.laptop.settle(True)
    assert weir.shows() == (0, [])
    assert weir.server.live("weir_day", "id") == []


def test_two_lengths_stay_in_conflict_until_a_biologist_chooses(weir):
    weir.laptop.at_desk("update", "fish", weir.fish, {"length": 610})
    weir.server.at_desk("update", "fish", weir.fish, {"length": 650})
    assert weir.shows() == (40, [("length", {610, 650})])
    weir.a.sync(weir.server)
    weir.a.do("update", "fish", weir.fish, length=651)
    weir.a.sync(weir.server)
    weir.server.at_desk("update", "fish", weir.fish, {"length": 652})
    assert weir.shows() == (40, [("length", {610, 652})])
    weir.server.settle(652)
    assert weir.shows() == (40, [])
    assert weir.laptop.live("fish", "length") == weir.server.live("fish", "length") == [652]


@only_updated
def test_two_biologists_who_choose_differently_are_asked_again(weir):
    weir.laptop.at_desk("update", "fish", weir.fish, {"length": 610})
    weir.server.at_desk("update", "fish", weir.fish, {"length": 650})
    exchange(*weir.both)
    weir.laptop.settle(650)
    weir.server.settle(610)
    assert weir.shows() == (40, [("length", {610, 650})])


@only_updated
def test_an_edit_that_waits_for_its_fish_is_applied_when_an_archive_brings_it(weir):
    fish = weir.a.do("create", "fish", weir_day=weir.day, species="coho", length=700)
    weir.a.sync(weir.laptop)
    weir.a.do("update", "fish", fish, length=710)
    weir.a.sync(weir.server)
    weir.server.load(weir.laptop.archive())
    weir.laptop.load(weir.server.archive())
    assert weir.laptop.live("fish", "length") == weir.server.live("fish", "length") == [600, 710]


@pytest.mark.parametrize("seen", [{"steps": ["\x00"]}, {"shelved": {"\x00": []}}])
@only_updated
def test_an_unreadable_seen_is_passed_over(weir, seen):
    weir.type_total(weir.a, 41)
    weir.a.sync(weir.laptop)
    weir.a.hand_in(weir.server, [{**weir.a.sent[0], "seen": seen}])
    assert (weir.server.count, weir.server.conflicts) == (41, [])


@only_1_0_0
def test_a_total_that_1_0_0_stored_still_includes_its_tablets_late_step(weir):
    weir.tally(weir.a, 60)
    weir.type_total(weir.a, 95)
    weir.a.sync(weir.laptop)
    step, total = weir.a.sent
    weir.a.hand_in(weir.server, [total])
    Change.objects.update(claim=None)
    importlib.import_module("weirlog.records.migrations.0007_number_tablets_changes").number_changes(
        apps, None
    )
    weir.a.hand_in(weir.server, [step])
    assert (weir.server.count, weir.server.conflicts) == (95, [])


def test_a_tap_reads_few_of_a_long_tallys_steps(weir):
    weir.type_total(weir.a, 0)
    for _ in range(120):
        weir.tally(weir.a, 1)
    weir.a.sync(weir.server)
    weir.b.sync(weir.server)
    weir.tally(weir.b, 1)
    with CaptureQueriesContext(connection) as queries, connection.cursor() as cursor:
        weir.b.sync(weir.server)
        reads = [q["sql"] for q in queries if q["sql"].startswith("SELECT") and '"claim"' in q["sql"]]
        assert 0 < sum(len(cursor.execute(sql).fetchall()) for sql in reads) < 60
    assert weir.server.count == 121


def _lines(season):
    lines = live_records(season, "weir_count")
    return sorted(lines.values_list("sex", "count"), key=str)


@pytest.mark.parametrize("is_updated", [False, True], ids=["1.0.0 tablet", "updated tablet"])
def test_a_plain_tally_never_joins_a_split_line(season, people, weir_day, is_updated):
    line = {"weir_day": weir_day.id, "species": "coho"}
    females = enter(season, "weir_count", **line, sex="F", count=30).id
    enter(season, "weir_count", **line, sex="M", count=20)
    running = Running(people)
    laptop, server = (Installation(season, people, running) for _ in range(2))
    first, second = Tablet(is_updated=is_updated), Tablet(is_updated=is_updated)
    for tablet, installation, steps in ((first, server, [1, 2]), (second, laptop, [4])):
        tablet.sync(installation)
        for step in steps:
            # A tablet on 1.0.0 names the first line of the species that it holds.
            tablet.do("increment", "weir_count", females, **line, count=step)
        tablet.sync(installation)
    exchange(laptop, server)
    for installation in (laptop, server):
        assert (installation.count, installation.conflicts) == (57, [])
    assert _lines(season) == [("F", 30), ("M", 20), (None, 7)]
