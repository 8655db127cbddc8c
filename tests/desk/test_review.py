import uuid

import pytest

from tests.desk.desk import add_fish, boxes, correct, flagged, now, page_of, words
from tests.fixtures.projects import enter
from weirlog.records.models import Operation
from weirlog.records.reading import live_records
from weirlog.records.services import Author, writing
from weirlog.records.signing_off import days_of

pytestmark = [pytest.mark.pages, pytest.mark.server]


def reviewed(season):
    return [day.date for day in days_of(season) if day.is_reviewed]


def ticked_days(desk):
    return [f"{row['day'].date} {row['day'].fingerprint}" for row in desk.get("review/days/").context["rows"]]


def test_a_biologist_accepts_a_flag_and_reopens_it(biologist, crew, season, marking):
    (fish,) = add_fish(season, marking, length=900)
    flagged(season)
    action = f"accept:{season.flags.get().id}"
    assert crew.post("review/", action=action).status_code == 403
    assert "1 flag accepted" in words(biologist.post("review/", action=action, note="Measured twice"))
    assert flagged(season) == []
    assert "Accepted by biologist: Measured twice" in crew.reads(page_of(fish))
    biologist.post("review/?settled", action=action.replace("accept", "reopen"))
    assert len(flagged(season)) == 1


def test_accepting_all_of_one_check_takes_no_other_and_none_raised_since(biologist, season, marking):
    add_fish(season, marking, {"length": 900}, {"length": 910}, {"condition": "shiny"})
    flagged(season)
    last = biologist.get("review/?check=odd_length").context["last_id"]
    add_fish(season, marking, length=920)
    flagged(season)
    assert "Nothing was chosen" in words(biologist.post("review/", action="accept", ids="x"))
    biologist.post("review/?check=odd_length", action="accept", all_up_to=last)
    assert [message[:11] for _, message in flagged(season)] == ["Coho of 920", "Condition “"]


def test_a_missing_day_leads_to_its_sheet(biologist, season, site, weir_day):
    enter(season, "weir_day", date="2026-08-22", site=site.id)
    flagged(season)
    (link,) = biologist.get("review/").context["flags"][0].links
    entry = biologist.client.get(link.url).context["entry"]
    biologist.client.post(link.url, boxes(entry, status="not_counted"))
    assert flagged(season) == []


@pytest.mark.parametrize(("choice", "length"), [("keep", 610), ("take", 620)])
def test_a_conflict_is_settled_either_way(biologist, tablet, season, marking, choice, length):
    (fish,) = add_fish(season, marking, length=600)
    correct(season, fish, length=610)
    assert tablet.send("update", "fish", fish, length=620) == "conflict"
    assert "The record has 610 mm Keep this crew sent from Weir tablet, just now 620 mm" in biologist.reads(
        "review/conflicts/"
    )
    biologist.post("review/conflicts/", action=f"{choice}:{season.conflicts.get().id}")
    assert now(season, fish).values["length"] == length
    assert "No open conflicts" in biologist.reads("review/conflicts/")
    assert "Settled by biologist" in biologist.reads("review/conflicts/?settled")


def test_a_tallys_conflicts_say_what_each_choice_does(biologist, tablet, season, weir_day):
    line, other = (
        enter(season, "weir_count", weir_day=weir_day.id, species=s, count=5) for s in ("coho", "pink")
    )
    with writing(season, Author(None, "desk")) as writer:
        for species in ("coho", "pink"):
            writer.increment("weir_count", {"weir_day": weir_day.id, "species": species, "count": 2})
    assert [
        tablet.send("update", "weir_count", line, count=10),
        tablet.send("void", "weir_count", other),
    ] == ["conflict"] * 2
    page = biologist.reads("review/conflicts/")
    assert "take it only if the typed total included them. The record has 12" in page
    assert "The line has 7 fish, and voiding it takes them all out" in page


def test_taking_a_tablets_void(biologist, tablet, season, marking):
    (fish,) = add_fish(season, marking)
    correct(season, fish, length=610)
    tablet.send("void", "fish", fish)
    assert "Not voided" in biologist.reads("review/conflicts/")
    biologist.post("review/conflicts/", action="take", ids=season.conflicts.get().id)
    assert now(season, fish).voided


def test_late_data_for_a_locked_season_wait_until_it_is_unlocked(biologist, tablet, season, marking):
    assert "Locked by biologist" in words(biologist.post("review/days/", action="lock", note="Report filed"))
    assert tablet.send("create", "fish", capture_event=marking.id, species="coho", length=612) == "held"
    text = biologist.reads("review/held/")
    assert "Capture event Main weir, 20 Aug 2026 Species Coho Length 612 mm" in text
    assert "It arrived while the season was locked" in text
    apply = {"action": "apply", "ids": season.operations.get().id}
    assert "Unlock it" in words(biologist.post("review/held/", apply))
    biologist.post("review/days/", action="unlock")
    assert "1 operation applied" in words(biologist.post("review/held/", apply))
    assert live_records(season, "fish").get().length == 612


def test_a_held_fish_is_corrected_and_what_was_sent_is_kept(biologist, tablet, season, marking):
    tablet.send("create", "fish", capture_event=str(uuid.uuid4()), species="coho", length="6l2", tag="0123")
    held = season.operations.get()
    path = f"review/held/{held.id}/"
    assert "could not be applied" in words(biologist.post("review/held/", action=f"apply:{held.id}"))
    sent = boxes(biologist.get(path).context["entry"])
    assert "That is not a number" in words(biologist.post(path, sent))
    assert "this season has no capture event" in words(biologist.post(path, sent, length="612"))
    for _ in range(2):
        biologist.post(path, sent, length="612", capture_event=marking.id)
    fish = live_records(season, "fish").get()
    assert (fish.tag, fish.length, str(fish.id)) == ("0123", 612, held.content["record"])
    assert (season.operations.get().status, season.operations.get().payload) == ("applied", held.payload)


def test_correcting_a_held_change_touches_only_its_own_fields(biologist, tablet, season, marking):
    (fish,) = add_fish(season, marking, sex="F", length=600)
    tablet.send("update", "fish", fish, length=-1)
    path = f"review/held/{season.operations.get().id}/"
    biologist.post(path, boxes(biologist.get(path).context["entry"], length="605"))
    assert now(season, fish).values == fish.values | {"length": 605}


def test_discarding_needs_a_note_and_can_be_undone(biologist, tablet, season):
    tablet.send("create", "fish", species="coho")
    number = season.operations.get().id
    assert "Say why" in words(biologist.post("review/held/", action="discard", ids=number))
    biologist.post("review/held/", action="discard", ids=number, note="A test entry")
    assert season.operations.get().status == Operation.Status.DISCARDED
    assert "Discarded by biologist" in biologist.reads("review/held/?settled")
    biologist.post("review/held/", action=f"reopen:{number}")
    assert season.operations.get().status == Operation.Status.HELD


@pytest.mark.parametrize(
    "payload",
    [
        "text",
        {"form": "boat", "values": {"a": [1, {"b": None}]}},
        {"form": "fish", "action": "create", "values": [1]},
        {
            "form": "fish",
            "action": "create",
            "values": {"tag": "\ud800\x00", "weir_day": 7, "date": "x", "sex": {}},
        },
    ],
)
def test_any_held_operation_can_be_shown(biologist, tablet, season, payload):
    assert tablet.send_raw(payload) == "held"
    (row,) = biologist.get("review/held/").context["rows"]
    assert row["sent"]
    status = biologist.get(f"review/held/{row['operation'].id}/").status_code
    assert status == (200 if row["can_be_corrected"] else 404)


@pytest.mark.parametrize("change", ["correct", "add", "void", "move"])
def test_a_later_change_takes_away_its_days_review(biologist, season, marking, recovery, change):
    (fish,) = add_fish(season, marking)
    biologist.post("review/days/", action="mark", ids=ticked_days(biologist))
    assert reviewed(season) == ["2026-08-20", "2026-09-20"]
    {
        "correct": lambda: correct(season, fish, sex="F"),
        "add": lambda: add_fish(season, marking),
        "void": lambda: biologist.post(page_of(fish), action="void", base_version=1),
        "move": lambda: correct(season, marking, date="2026-08-21"),
    }[change]()
    assert reviewed(season) == ["2026-09-20"]
    assert "Changed since review" in biologist.reads("review/days/")


def test_a_day_that_changed_unseen_is_not_marked(biologist, season, marking, recovery):
    seen = ticked_days(biologist)
    add_fish(season, marking)
    assert "1 day changed after you opened" in words(biologist.post("review/days/", action="mark", ids=seen))
    assert reviewed(season) == ["2026-09-20"]
    biologist.post("review/days/", action=f"unmark:{seen[0]}")
    assert reviewed(season) == []


def test_a_held_fish_with_no_id_on_a_shared_sheet_is_not_lost(biologist, tablet, season, site, weir_day):
    tablet.send("create", "weir_day", date="2026-08-20", site=str(site.id))
    values = {"weir_day": season.operations.get().content["record"], "species": "coho"}
    tablet.send_raw({"payload_version": 1, "form": "fish", "action": "create", "values": values})
    assert "Weir day Main weir, 20 Aug 2026" in biologist.reads("review/held/")
    path = f"review/held/{season.operations.get(status='held').id}/"
    biologist.post(path, boxes(biologist.get(path).context["entry"]))
    assert str(live_records(season, "fish").get().weir_day_id) == weir_day.id


def test_a_days_flags_are_listed_alone(biologist, season, marking, recovery):
    for sheet in (marking, recovery):
        add_fish(season, sheet, length=900)
    flagged(season)
    assert [str(each.flag.date) for each in biologist.get("review/?date=2026-09-20").context["flags"]] == [
        "2026-09-20"
    ]
