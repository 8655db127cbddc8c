"""Counts keep their split, and a file that was stored without it is not stored twice."""

from collections import Counter

import pytest

from tests.fixtures.copies import Installation, Running
from tests.fixtures.projects import client_of
from tests.imports.storing import attempt, imported, stored, total
from weirlog.imports.undoing import undo
from weirlog.records.services import Author, writing

SPLIT = """date,species,sex,origin,count
2026-07-01,coho,F,wild,5
2026-07-01,coho,M,wild,5
2026-07-01,coho,M,hatchery,2
2026-07-02,coho,F,wild,7
"""
AS_1_0_0_READ_IT = {"map:sex": "ignore", "map:origin": "ignore"}
FORMS = pytest.mark.parametrize(("layout", "form"), [("counts", "weir_count"), ("trap-catch", "trap_catch")])


@pytest.fixture
def project(project):
    if not project.sites.exists():
        project.sites.create(name="Weir")
    return project


def bring(project, layout, content, answers=None):
    return imported(project, layout, content, {"set:site": "Weir", **(answers or {})})


@FORMS
def test_split_lines_stay_apart(project, layout, form):
    bring(project, layout, SPLIT)
    bring(project, layout, SPLIT)
    lines = stored(project, form)
    assert [(line["sex"], line["origin"], line["count"]) for line in lines] == [
        ("F", "wild", 5),
        ("M", "wild", 5),
        ("M", "hatchery", 2),
        ("F", "wild", 7),
    ]


@FORMS
def test_a_file_stored_without_its_split_gains_it_and_no_fish(project, layout, form):
    bring(project, layout, SPLIT, AS_1_0_0_READ_IT)
    again = bring(project, layout, SPLIT + "2026-07-03,coho,F,wild,1\n")
    lines = stored(project, form)
    assert (total(lines), total(lines, sex="F"), total(lines, origin="hatchery")) == (20, 13, 2)
    undo(again, None)
    lines = stored(project, form)
    assert (total(lines), total(lines, sex=None)) == (19, 19)


def test_lines_corrected_or_voided_since_are_left_as_they_are(project):
    bring(project, "counts", SPLIT, AS_1_0_0_READ_IT)
    *_, hatchery, last = stored(project, "weir_count")
    with writing(project.seasons.get(year=2026), Author(None, "desk")) as writer:
        writer.update("weir_count", last["id"], {"count": 9})
        writer.void("weir_count", hatchery["id"])
    for _ in range(2):
        bring(project, "counts", SPLIT)
        assert [(line["sex"], line["count"]) for line in stored(project, "weir_count")] == [
            ("F", 5),
            ("M", 5),
            (None, 9),
        ]


def test_parts_that_add_up_to_a_stored_total_are_the_same_fish(project):
    bring(project, "counts", "date,species,count\n2026-07-01,coho,12\n2026-07-02,coho,7\n")
    again = bring(project, "counts", SPLIT)
    assert total(stored(project, "weir_count")) == 19
    assert any("without their split" in note for note in again.outcome["notes"])


def test_one_count_alike_by_chance_is_not_taken_for_the_same_fish(project):
    bring(project, "counts", "date,species,count\n2026-07-01,coho,4\n2026-07-02,coho,7\n")
    other_bank = "date,species,method,count\n2026-07-01,coho,left bank,4\n2026-07-02,coho,left bank,9\n"
    _, questions = attempt(project, "counts", other_bank, {"set:site": "Weir"})
    assert [question.key for question in questions] == ["overlap"]
    bring(project, "counts", other_bank, {"overlap": "add"})
    lines = stored(project, "weir_count")
    assert (total(lines, method=None), total(lines, method="left bank")) == (11, 13)


def test_a_row_with_the_agency_s_id_gains_its_split_with_no_question(project):
    content = "catchRawID,date,species,origin,count\n71,2026-04-01,coho,wild,30\n"
    bring(project, "trap-catch", content, {"map:origin": "ignore"})
    bring(project, "trap-catch", content)
    assert [(line["origin"], line["count"]) for line in stored(project, "trap_catch")] == [("wild", 30)]


def test_the_split_reaches_the_desk_the_api_history_and_an_archive(project, season, people):
    running = Running(people)
    laptop, server = (Installation(season, people, running) for _ in range(2))
    laptop.backup()
    bring(project, "counts", SPLIT)
    client, api = client_of(people.biologist), "/api/v1/projects/bear-creek/seasons/2026/"
    line = client.get(f"{api}weir-counts/?origin=hatchery").json()["results"][0]
    assert (line["sex"], line["count"]) == ("M", 2)
    plain = {"weir_day": line["weir_day"], "species": "coho", "count": 1}
    steps = [plain, plain | {"sex": "M", "origin": "hatchery"}]
    batch = [{"action": "increment", "form": "weir_count", "values": values} for values in steps]
    assert client.post(f"{api}batch/", batch, content_type="application/json").status_code < 300
    table = f"{season.get_absolute_url()}records/weir-counts/"
    assert "Hatchery" in client.get(table).text
    assert "Coho, Passed up, male, hatchery" in client.get(f"{table}{line['id']}/").text
    server.load(laptop.archive())
    assert Counter(server.live("weir_count", "sex", "origin", "count")) == Counter(
        [("F", "wild", 5), ("M", "wild", 5), ("M", "hatchery", 3), (None, None, 1), ("F", "wild", 7)]
    )
