import csv
import io

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.desk.desk import Desk, add_fish, flagged, page_of, words
from tests.fixtures.projects import enter
from tests.fixtures.samples import one_of_each
from weirlog.records.definitions import FORMS
from weirlog.records.services import Author, writing

pytestmark = [pytest.mark.pages, pytest.mark.server]


@pytest.fixture
def viewer(people, season):
    return Desk(people.viewer, season)


@pytest.fixture
def fish(season, marking, recovery):
    tagged = add_fish(
        season,
        marking,
        {"tag": "0123", "sex": "F", "length": 610},
        {"tag": "0124", "sex": "M", "length": 580},
    )
    return [*tagged, *add_fish(season, recovery, count=1200, sex="F", comment="=1+1")]


def listed(desk, query):
    return [row.url.split("/")[-2] for row in desk.get(f"records/fish/?{query}").context["layout"].rows]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("", [2, 1, 0]),
        ("q=0123", [0]),
        ("sex=F", [2, 0]),
        ("stage=recovery", [2]),
        ("date__lte=2026-08-31&length__gte=600", [0]),
        ("sort=length", [1, 0, 2]),
        ("sort=-length", [0, 1, 2]),
        ("sort=date&page=99", [0, 1, 2]),
        ("add_field=sex&add_test=is&add_value=male&q=&page=x", [1]),
        ("add_field=site&add_test=is&add_value=main+weir&sex=M", [1]),
        ("add_field=tag&add_test=blank", [2]),
        ("voided=true", []),
    ],
)
def test_search_filter_and_sort(viewer, fish, query, expected):
    assert listed(viewer, query) == [fish[index].id for index in expected]


def test_a_filtered_table_names_its_filters_and_totals_its_fish(viewer, fish, site):
    text = viewer.reads(f"records/fish/?sex=F&site={site.id}&date__gte=2026-08-01&head_tag__isnull=true")
    for expected in (
        "2 records · 1,201 fish",
        "Sex: Female",
        "Site: Main weir",
        "Date from 1 Aug 2026",
        "Head tag is blank",
    ):
        assert expected in text


@pytest.mark.parametrize(
    "query", ["colour=red", "length=long", "sort=nothing", "flag=gone", "q=%00", "site=1"]
)
def test_a_bad_query_says_so_rather_than_list_everything(viewer, fish, query):
    response = viewer.get(f"records/fish/?{query}")
    assert response.status_code == 400
    assert "Clear the filters" in words(response)


def test_pages_hold_each_record_once(viewer, season, marking):
    made = add_fish(season, marking, *[{"sex": "F"}] * 120)
    assert [each for page in (1, 2, 3) for each in listed(viewer, f"sort=sex&page={page}")] == [
        f.id for f in made
    ]


def test_the_download_is_of_the_filtered_view_and_runs_no_formula(viewer, fish):
    response = viewer.get("records/fish/?sex=F&download=csv")
    rows = list(csv.DictReader(io.StringIO(response.getvalue().decode("utf-8-sig"))))
    assert [(row["tag"], row["count"], row["comment"]) for row in rows] == [
        ("0123", "1", ""),
        ("", "1200", "'=1+1"),
    ]


def test_a_flag_lists_its_records(viewer, season, marking, fish):
    odd = add_fish(season, marking, *[{"length": 61}] * 6)
    flagged(season)
    assert set(listed(viewer, f"flag={season.flags.get().key}")) == {each.id for each in odd}
    assert [row.flagged for row in viewer.get("records/fish/").context["layout"].rows].count(True) == 6


def test_every_form_has_its_pages_and_text_stays_text(crew, season):
    records = one_of_each(season, text="<i>x</i>")
    for form in FORMS.values():
        record = page_of(records[form.name])
        for path in (f"records/{form.slug}/", f"records/{form.slug}/new/", record, f"{record}edit/"):
            response = crew.get(path)
            assert response.status_code == 200
            assert b"<i>" not in response.content
        assert "<i>x</i>" in crew.reads(record)


def test_another_seasons_record_is_not_found(crew, other_season):
    theirs = enter(other_season, "capture_event", date="2026-08-20")
    assert crew.get(page_of(theirs)).status_code == 404


def test_the_number_of_queries_does_not_grow_with_the_season(crew, season, site, marking):
    def grow(first, last):
        with writing(season, Author(None, "desk")) as writer:
            for number in range(first, last):
                sheet = writer.create("capture_event", {"date": "2026-08-21", "site": site.id})
                line = {"species": "coho", "tag": f"{number}", "scale_card": f"{number}", "scale_number": 1}
                for each in (sheet, marking):
                    fish = writer.create("fish", {**line, "capture_event": each.id})
                radio = {"date": "2026-08-21", "frequency": f"{number}", "species": "coho", "fish": fish.id}
                writer.create("radio_tag", radio)
        assert flagged(season)
        return fish

    def queries(fish):
        tables = ("", "fish/", "fish/?q=1&sort=tag", "capture-events/", "radio-tags/")
        paths = [
            *(f"records/{t}" for t in tables),
            page_of(fish),
            page_of(marking),
            "review/",
            "review/days/",
            "ageing/",
        ]
        counts = {}
        for index, path in enumerate(paths):
            with CaptureQueriesContext(connection) as captured:
                assert crew.get(path).status_code == 200
            counts[index] = len(captured)
        return counts

    assert queries(grow(0, 2)) == queries(grow(2, 70))


def test_tallies_are_totalled_by_kind(viewer, season, weir_day):
    for kind, count in (("passed_up", 30), ("passed_up", 12), ("passed_down", 5)):
        enter(season, "weir_count", weir_day=weir_day.id, species="coho", kind=kind, count=count)
    assert "3 records · 42 passed up · 5 passed down" in viewer.reads("records/weir-counts/")
