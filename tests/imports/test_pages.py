import json
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils.html import escape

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
    assert questions(biologist.get(address)) == ["date-order", "value:sex:H"]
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


def counts(client, rows):
    return client.post(START, {"layout": "counts", "pasted": rows})["Location"]


def test_each_column_says_what_it_is_read_as_and_is_changed_there(biologist):
    address = counts(biologist, "date,dolly down,coho\n2026-07-01,4,10")
    page = biologist.get(address).context
    assert page["clean_rows"][0] == (2, ["2026-07-01", "Dolly Varden", "Passed down", "Counted", "4"])
    _, dolly, coho = page["grid"].headings
    assert (dolly.column.read_as, coho.column.read_as) == ("Count, Dolly Varden, Passed down", "Count, Coho")
    (females,) = (answer for answer, label in coho.splits.items() if label == "Count, Coho, Female")
    changed = biologist.post(address, {coho.box.name: females, "at": "column-3"})
    assert changed["Location"] == f"{address}#column-3"
    page = biologist.get(address).context
    assert page["grid"].headings[2].column.read_as == "Count, Coho, Female"
    page = biologist.post(address, {"take-back": page["given"][0].as_posted}, follow=True).context
    assert (page["grid"].headings[2].column.read_as, page["given"]) == ("Count, Coho", [])


def test_the_balance_gives_each_difference_and_the_chart_each_day(biologist):
    rows = "date,coho\n2026-07-01,10\n2026-07-02,0\n"
    press(biologist, counts(biologist, rows), "confirm", create="on")
    address = counts(biologist, rows + "2026-07-04,1200")
    page = biologist.get(address)
    assert figures(page) == [
        ("Fish in the file", "1,210"),
        ("Already there", "−10"),
        ("Fish to be stored", "1,200"),
    ]
    ((chart, _),) = page.context["charts"]
    assert {row["date"]: row["fish"] for row in chart.rows} == {
        "2026-07-01": 10,
        "2026-07-02": 0,
        "2026-07-04": 1200,
    }
    assert figures(press(biologist, address, "confirm"))[-1] == ("Fish stored", "1,200")


def figures(response):
    return re.findall("<dt>(.*?)</dt><dd>(.*?)</dd></div>", response.text)


def test_a_cell_s_text_stays_text(biologist):
    text = "</script><b>'&{{7}}"
    page = biologist.get(counts(biologist, f"date,species,count,{text}\n2026-07-01,{text},4,{text}"))
    assert "<b>" not in page.text and f">{escape(text)}</td>" in page.text


def test_the_page_does_not_grow_with_the_file(biologist):
    years = range(1900, 2020)
    days = [f"{day}-{month}" for month in ("Jun", "Jul", "Aug") for day in range(1, 31)]
    address = counts(
        biologist, "\n".join([f"date,{','.join(map(str, years))}", *(day + ",1" * 120 for day in days)])
    )
    page = biologist.get(f"{address}?columns=2")
    grid = page.context["grid"]
    assert (len(grid.headings), len(grid.rows), grid.headings[0].column.name) == (40, 50, "1979")
    assert [chart.title for chart, _ in page.context["charts"]][:2] == ["By year", "1 Jun to 30 Aug 2016"]
    assert figures(page) == [("Fish in the file", "10,800")]


@pytest.mark.parametrize(
    "posted", ["", "[]", '{"question": 1}', '{"question":"","label":"","gives":{"year":7}}']
)
def test_a_reply_that_cannot_be_read_changes_nothing(biologist, posted):
    address = paste(biologist, AWKWARD)
    assert biologist.post(address, {"reply": posted, "take-back": posted}).status_code == 400
    assert Import.objects.get().answers == {}


def test_an_import_that_was_stored_with_no_balance_opens_and_undoes(biologist, project):
    address = paste(biologist, "date,species\n2026-07-01,coho")
    press(biologist, address, "confirm")
    upload = Import.objects.get()
    del upload.outcome["balances"]
    upload.save()
    assert "Totals in the file" in biologist.get(address).text
    assert "was undone" in press(biologist, address, "undo").text
    assert column(project, "fish", "id") == []
