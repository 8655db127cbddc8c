import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.fixtures.projects import client_of
from tests.imports.storing import column
from weirlog.imports import limits
from weirlog.imports.models import Import
from weirlog.jobs.work import work_now

START = "/p/bear-creek/2026/import/"
AWKWARD = "When\tSpecies\tSex\n6/7/2026\tcoho\tH\n"


@pytest.fixture
def biologist(people, season):
    return client_of(people.biologist)


def paste(client, rows, start=START):
    return client.post(start, {"layout": "fish", "pasted": rows})["Location"]


def answer(client, address, key, value, action="preview"):
    return client.post(address, {f"answer:{json.dumps([key, ''])}": value, "action": action}, follow=True)


def questions(response):
    return [box.key for box in response.context["questions"]]


def press(client, address, action, **more):
    client.post(address, {"action": action, **more})
    work_now()
    return client.get(address)


def test_questions_are_asked_answered_and_remembered(biologist, project):
    address = paste(biologist, AWKWARD)
    assert questions(biologist.get(address)) == ["column:date"]
    assert questions(answer(biologist, address, "column:date", "When")) == ["date-order", "value:sex:H"]
    answer(biologist, address, "date-order", "mdy")
    assert answer(biologist, address, "value:sex:H", "F").context["ready"]
    assert column(project, "fish", "sex") == []
    assert "Undo this import" in press(biologist, address, "confirm").text
    assert (column(project, "fish", "date"), column(project, "fish", "sex")) == (["2026-06-07"], ["F"])
    assert biologist.get(paste(biologist, AWKWARD.replace("6/7", "6/8"))).context["ready"]
    assert "was undone" in press(biologist, address, "undo").text
    assert column(project, "fish", "sex") == []


def test_a_change_made_along_with_confirming_is_previewed_first(biologist, project):
    address = paste(biologist, "date,species\n2026-07-01,coho")
    assert "Check it, then import" in answer(biologist, address, "set:site", "Far pool", "confirm").text
    assert Import.objects.get().job is None


def test_new_seasons_and_codes_need_the_box_ticked(biologist, project):
    address = paste(biologist, "date,species\n1999-07-01,<b>grayling</b>", "/p/bear-creek/import/")
    refused = press(biologist, address, "confirm").text
    assert "Nothing was imported" in refused and "<b>grayling" not in refused
    press(biologist, address, "confirm", create="on")
    assert column(project, "fish", "year") == [1999]


def test_a_waiting_import_shows_its_progress_and_cannot_be_changed(biologist):
    address = paste(biologist, "date,species\n2026-07-01,coho")
    biologist.post(address, {"action": "confirm"})
    assert "<progress" in answer(biologist, address, "year", "2020").text
    assert Import.objects.get().answers == {}
    work_now()
    assert biologist.get(address, headers={"HX-Request": "true"})["HX-Refresh"] == "true"


def test_a_draft_can_be_discarded(biologist):
    assert press(biologist, paste(biologist, AWKWARD), "discard").status_code == 404


def test_a_file_over_the_limit_is_refused_by_name(biologist, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", limits.MEGABYTE)
    file = SimpleUploadedFile("large.csv", bytes(limits.MEGABYTE + 1))
    assert "over the limit of 1 MB" in biologist.post(START, {"layout": "fish", "file": file}).text
    assert not Import.objects.exists()


def test_a_template_downloads(biologist):
    content = b"".join(biologist.get(f"{START}templates/fish.csv").streaming_content).decode("utf-8-sig")
    assert content.startswith("date,species,tag,sex,length (mm),age,")


def test_an_import_is_for_its_own_projects_biologists(biologist, people):
    address = paste(biologist, AWKWARD)
    assert client_of(people.crew).get(address).status_code == 403
    outsider = client_of(people.outsider)
    assert outsider.get(address).status_code == 404
    assert outsider.get(address.replace("bear-creek", "otter-river")).status_code == 404


def test_the_preview_shows_labels_and_not_codes(biologist):
    address = biologist.post(START, {"layout": "counts", "pasted": "date,dolly down\n2026-07-01,4"})[
        "Location"
    ]
    page = biologist.get(address).context
    assert page["clean_rows"] == [(2, ["2026-07-01", "Dolly Varden", "Passed down", "Counted", "4"])]
    assert page["mapping"][1]["remark"] == "Species: Dolly Varden, Kind: Passed down"
