"""The workbook and the CSV files."""

import datetime
import io
import uuid
import zipfile

import pytest
from python_calamine import CalamineWorkbook

from tests.exports.files import HOSTILE, csv_rows, exported, workbook
from tests.fixtures.projects import enter
from tests.fixtures.samples import one_of_each
from tests.fixtures.studies import enter_study
from tests.imports.storing import imported
from tests.imports.test_round_trip import fill_season, without_ids
from weirlog.imports.layouts import find_layout
from weirlog.jobs.models import JobError
from weirlog.records.definitions import FORMS
from weirlog.records.definitions.spreadsheet_text import unguarded
from weirlog.records.models import Change, Fish
from weirlog.records.services import Author, writing

pytestmark = pytest.mark.usefixtures("undrawn")


def first_record(sheet):
    return {name.value: cell for name, cell in zip(sheet[1], sheet[2], strict=True)}


def unzipped(season):
    bundle = zipfile.ZipFile(io.BytesIO(exported(season, "csv")[0]))
    return {name: bundle.read(name) for name in bundle.namelist()}


def test_numbers_are_numbers_dates_are_dates_and_tags_and_ages_are_text(season):
    one_of_each(season)
    book = workbook(season)
    fish = first_record(book["Fish"])
    expected = {"tag": "0123", "age": "1.10", "length": 12.5, "count": 1, "tag_lost": True}
    expected |= {"date": datetime.datetime(2026, 7, 15), "time": datetime.time(8, 30)}
    assert {name: fish[name].value for name in expected} == expected
    assert fish["tag"].number_format == fish["age"].number_format == "@"
    explained = {row[:2] for row in book["Data dictionary"].values}
    assert {
        (form.plural, cell.value) for form in FORMS.values() for cell in book[form.plural][1]
    } <= explained
    assert ("Species", "coho", "Coho", "430", None) in book["Codes"].values
    assert [row[0] for row in book["Contents"].values][1:] == [n for n in book.sheetnames if n != "Contents"]


def test_results_keep_their_digits_and_are_shown_rounded(season):
    enter_study(season, marked=200, inspected=150, recaptured=30)
    sheet = workbook(season)["Table 1"]
    estimate = sheet[3][[cell.value for cell in sheet[2]].index("Estimate")]
    assert (estimate.value, estimate.number_format) == (pytest.approx(201 * 151 / 31 - 1), "#,##0")


@pytest.mark.parametrize("comment", [HOSTILE, "<r><t>rich</t></r>", "{=1+1}", "http://example.org/"])
def test_a_comment_comes_out_as_text(season, weir_day, comment):
    season.project.name = comment
    enter(season, "fish", weir_day=weir_day.id, species="coho", tag="0123", head_tag="007", comment=comment)
    book = workbook(season)
    cell = first_record(book["Fish"])["comment"]
    assert (cell.value, cell.data_type, cell.hyperlink) == (comment, "s", None)
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    for content in (unzipped(season)["fish.csv"], exported(season, "heads")[0]):
        (row,) = csv_rows(content)
        assert (row["tag"], row["head_tag"], unguarded(row["comment"])) == ("0123", "007", comment)
        assert not [text for text in row.values() if text.startswith("=")]


def test_control_characters_and_their_lookalikes_survive_the_workbook(season):
    comment = "bell\x07 return\r\nand _x000D_x0041_ itself"
    enter(season, "capture_event", date="2026-07-01", comment=comment)
    book = CalamineWorkbook.from_filelike(io.BytesIO(exported(season, "xlsx")[0]))
    assert comment in book.get_sheet_by_name("Capture events").to_python()[1]


def test_the_workbook_imports_back_unchanged(season, other_season):
    fill_season(season)
    content = exported(season, "xlsx")[0]
    for form in FORMS.values():
        imported(other_season.project, find_layout(form.slug).name, content)
    assert without_ids(other_season) == without_ids(season)


@pytest.mark.server
def test_the_csv_files_import_back_unchanged(season, other_season):
    one_of_each(season, text="Ké =1")
    files = unzipped(season)
    for project in (other_season.project, season.project):
        changes = Change.objects.count()
        for form in FORMS.values():
            imported(project, find_layout(form.slug).name, files[f"{form.slug}.csv"])
    assert without_ids(other_season) == without_ids(season)
    assert Change.objects.count() == changes


@pytest.mark.server
def test_the_same_records_give_the_same_bytes_in_whatever_order_they_came(season, weir_day):
    fish = [(str(uuid.uuid4()), {"weir_day": weir_day.id, "species": "coho", "length": n}) for n in range(5)]
    contents = []
    for arrivals in (fish, fish[::-1]):
        Fish.objects.all().delete()
        Change.objects.filter(form="fish").delete()
        with writing(season, Author(None, "desk")) as writer:
            for record_id, values in arrivals:
                writer.create("fish", values, record_id=record_id)
        contents.append(exported(season, "csv")[0])
    assert contents[0] == contents[1]


@pytest.mark.server
def test_voided_records_and_blind_readings_stay_behind(season, weir_day):
    fish = enter(season, "fish", weir_day=weir_day.id, species="coho")
    enter(season, "scale_age", scale_card="1", scale_number=1, first_reader="crew", first_age="2.1")
    with writing(season, Author(None, "desk")) as writer:
        writer.void("fish", fish.id)
    files, book = unzipped(season), workbook(season)
    assert csv_rows(files["fish.csv"]) == [] and "Fish" not in book
    assert csv_rows(files["scale-ages.csv"])[0]["first_age"] == ""
    assert first_record(book["Scale ages"])["first_age"].value is None


def test_a_date_before_excels_first_is_written_out(season):
    enter(season, "capture_event", date="1899-07-01")
    assert first_record(workbook(season)["Capture events"])["date"].value == "1899-07-01"


def test_more_records_than_a_sheet_holds_are_refused_and_not_dropped(season, monkeypatch):
    enter_study(season)
    monkeypatch.setattr("weirlog.reports.excel.workbook.ROWS_A_SHEET", 3)
    with pytest.raises(JobError, match="Fish is over Excel's limit of 3 rows"):
        exported(season, "xlsx")
