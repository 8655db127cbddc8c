"""What the server does with the grid's rows."""

import json
import re

import pytest
from django.urls import reverse

from tests.desk.desk import Desk, add_fish, checks_failed, correct, now, page_of
from tests.field.tablet import on_server
from tests.fixtures.projects import enter
from tests.fixtures.samples import one_of_each
from weirlog.records.definitions import line_forms
from weirlog.records.models import Change
from weirlog.records.services import Author, writing
from weirlog.records.signing_off import set_locked

pytestmark = [pytest.mark.pages, pytest.mark.server]


@pytest.fixture
def send(crew, people):
    def post(sheet, *rows, lines="fish", **more):
        numbered = [{"key": str(number), "cells": {}, **row} for number, row in enumerate(rows)]
        sent = {"rows": json.dumps(numbered), "typist": people.crew.pk, **more}
        return crew.post(f"{page_of(sheet)}rows/{lines}/", sent)

    return post


def faults(response):
    return [answer["faults"] for answer in response.json()["answers"]]


def grid_of(desk, sheet, lines="fish"):
    return desk.get(f"{page_of(sheet)}?lines={lines}").context["lines"]["grid"]


def test_every_grid_has_its_paper_forms_columns_and_reads_back_what_it_shows(crew, season, send):
    records = one_of_each(season)
    for sheet in (record for record in records.values() if line_forms(record.form)):
        for form in line_forms(sheet.form):
            grid = grid_of(crew, sheet, form.slug)
            paper = crew.client.get(f"{blank_forms(season)}?sheet={sheet.form.slug}-{form.slug}").text
            printed = re.findall(r'<th scope="col" class="is-(\w+)"', paper)[1:]
            assert printed and [column["name"] for column in grid["columns"]][: len(printed)] == printed
            for line in grid["lines"]:
                before = Change.objects.count()
                assert faults(send(sheet, {"id": line["id"], "cells": line["cells"]}, lines=form.slug)) == [
                    {}
                ]
                assert Change.objects.count() == before


def blank_forms(season):
    return reverse("field:blank_forms", args=[season.project.slug, season.year])


def test_cells_are_read_as_paper_has_them(season, recovery, send):
    cells = {"species": "430", "recaptured": "Y", "sex": "f", "marks_seen": "luop ad", "condition": "bright"}
    assert send(recovery, {"cells": {**cells, "time": "830", "count": "1,200"}}).status_code == 200
    names = ("species", "recaptured", "sex", "marks_seen", "condition", "time", "count", "length_type")
    assert on_server(season, "fish", *names) == [
        ("coho", True, "F", ["AD", "LUOP"], "BRT", "08:30", 1200, "MEF")
    ]


def test_each_row_stands_alone_and_each_fault_is_on_its_cell(season, marking, send):
    response = send(
        marking,
        {"cells": {"species": "ch", "length": "6l0", "sex": "U"}},
        {"cells": {"length": "610"}},
        {"cells": {"tag": "0123", "count": "3"}},
        {"cells": {"marks_seen": "ZZ"}},
        {"cells": {"species": "", "comment": "a\x00b"}},
    )
    found = faults(response)
    assert [set(each) for each in found] == [
        *({"species", "length", "sex"}, set(), {"count"}, {"marks_seen"}, {"species", "comment"})
    ]
    assert "Use one of Chinook, Chum." in found[0]["species"]
    assert (response.status_code, on_server(season, "fish", "length")) == (400, [(610,)])


def test_a_row_sent_again_is_one_fish_whatever_has_happened_since(people, season, marking, send):
    row = {"cells": {"length": "600"}}
    first, twin = (answer["line"]["id"] for answer in send(marking, row, row).json()["answers"])
    assert first != twin
    send(marking, {"id": first, "cells": {"length": "660"}, "was": {"length": "600"}})
    set_locked(season, people.biologist, locked=True)
    again = send(marking, row, row, row)
    assert [list(each.values()) for each in faults(again)] == [
        *([], [], ["Bear Creek 2026 is locked. A biologist can unlock it to take changes."])
    ]
    assert on_server(season, "fish", "length") == [(660,), (600,)]


def test_another_fish_under_the_same_key_is_not_lost(season, marking, send):
    for length in ("600", "601"):
        send(marking, {"cells": {"length": length}})
    assert on_server(season, "fish", "length") == [(600,), (601,)]


def test_a_correction_undoes_nobody_elses_unseen(season, marking, send):
    (fish,) = add_fish(season, marking, sex="F", length=600)
    correct(season, fish, sex="M")
    assert faults(send(marking, {"id": fish.id, "cells": {"length": "610"}, "was": {"length": "600"}})) == [
        {}
    ]
    (fault,) = faults(send(marking, {"id": fish.id, "cells": {"length": "620"}, "was": {"length": "600"}}))
    assert "Someone made it 610 meanwhile" in fault["length"]
    assert on_server(season, "fish", "sex", "length") == [("M", 610)]


def test_a_row_is_struck_out_and_brought_back(season, marking, recovery, send):
    (fish,) = add_fish(season, marking)
    assert "another sheet" in faults(send(recovery, {"id": fish.id, "voided": True}))[0][""]
    send(marking, {"id": fish.id, "voided": True})
    assert now(season, fish).voided
    assert "voided" in faults(send(marking, {"id": fish.id, "cells": {"sex": "F"}}))[0][""]
    send(marking, {"id": fish.id, "voided": False, "cells": {"sex": "F"}})
    assert on_server(season, "fish", "sex") == [("F",)]


def test_a_trial_warns_and_stores_nothing(season, marking, send):
    add_fish(season, marking, tag="0007")
    (answer,) = send(marking, {"cells": {"tag": "7", "length": "61"}}, trial="yes").json()["answers"]
    assert answer["line"]["warnings"] == [
        "Coho of 61 mm. Adults are usually 220 to 820 mm.",
        "Tag 0007 was given to 2 fish, on 20 Aug.",
    ]
    assert on_server(season, "fish", "tag") == [("0007",)]


def test_rows_are_taken_only_from_their_typist_and_in_their_own_shape(people, season, marking, send):
    row = {"cells": {"length": "600"}}
    assert send(marking, row, typist=people.biologist.pk).status_code == 403
    assert "<= 50" in send(marking, *[row] * 51).json()["message"]
    for rows in ("", "[1]", '[{"key": "a", "cells": {"length": 600}}]', "[" * 9999):
        assert send(marking, rows=rows).status_code == 400
    for odd in ({"cells": {"capture_event": marking.id}}, {"id": "x"}):
        assert faults(send(marking, odd)) != [{}]
    assert send(marking, row, lines="detections").status_code == 404
    viewer = Desk(people.viewer, season)
    assert viewer.post(f"{page_of(marking)}rows/fish/", rows="[]").status_code == 403
    assert grid_of(viewer, marking) is None
    assert on_server(season, "fish") == []


@pytest.mark.parametrize(("stage", "mark"), [("marking", "LUOP"), ("recovery", ""), (None, "")])
def test_only_a_marking_sheet_is_offered_the_punch_of_the_day(crew, season, stage, mark):
    season.tags_at_weir = True
    season.save()
    enter(season, "punch_period", date="2026-08-17", end_date="2026-08-23", mark="LUOP")
    protocol = grid_of(crew, enter(season, "capture_event", date="2026-08-20", stage=stage))["protocol"]
    assert (protocol["markOfTheDay"], protocol["givesTags"]) == (mark, bool(mark))


def test_old_fish_with_no_date_are_corrected_in_the_grid_and_need_no_purpose(crew, season, send):
    with writing(season, Author(None, "import")) as writer:
        sheet = writer.create("capture_event", {})
        fish = writer.create("fish", {"capture_event": sheet.id, "species": "coho", "tag": "1"})
    assert [line["id"] for line in grid_of(crew, sheet)["lines"]] == [fish.id]
    assert faults(send(sheet, {"id": fish.id, "cells": {"sex": "F"}}, {"cells": {"tag": "1"}})) == [{}, {}]
    assert "no_purpose" not in checks_failed(season)
