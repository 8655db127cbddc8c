"""For each form, a sample saved again in another way gives the same records, or a question."""

import csv

import pytest

from tests.imports.reading import SAMPLES, reading_of, rows_of
from tests.imports.resaving import SAME_RECORDS, as_csv, grouped, with_numbers
from weirlog.imports.blank_templates import template_header
from weirlog.imports.layouts import LAYOUTS

# By kind of field: what a person might fill each form's template with.
FILLINGS = {
    "date": "2024-07-15",
    "time": "08:30",
    "integer": "2",
    "decimal": "12.5",
    "boolean": "yes",
    "age": "1.3",
}
CODES = {"species": "coho", "age_error": "3"}


def sample(form):
    path = SAMPLES / f"{form}.csv"
    if path.exists():
        return list(csv.reader(path.read_text().splitlines()))
    header = template_header(LAYOUTS[form])
    fields = [LAYOUTS[form].by_name[name.split()[0]] for name in header]
    row = [
        "2024"
        if f.name == "year"
        else next(iter(f.choices), FILLINGS.get(f.kind, CODES.get(f.code_list, "River")))
        for f in fields
    ]
    return [header, row, row]


@pytest.mark.parametrize("form", LAYOUTS)
def test_every_way_of_saving_gives_the_same_records(form):
    rows = sample(form)
    expected = rows_of(form, as_csv(rows))
    assert len(expected) == len(rows) - 1
    for way, save in SAME_RECORDS.items():
        reading = reading_of(form, save(rows))
        assert (way, reading.findings.questions) == (way, [])
        assert (way, [row.values for row in reading.rows]) == (way, expected)


@pytest.mark.parametrize("form", ["counts", "fish", "surveys", "trap-catch", "trap-releases"])
def test_thousands_points_are_read_or_asked_about(form):
    rows = sample(form)
    swapped = with_numbers(rows, lambda cell: grouped(cell).translate(str.maketrans(",.", ".,")))
    content = as_csv(swapped, delimiter=";")
    reading = reading_of(form, content)
    if reading.findings.questions:
        assert [question.key for question in reading.findings.questions] == ["decimal"]
        reading = reading_of(form, content, {"decimal": "comma"})
    assert [row.values for row in reading.rows] == rows_of(form, as_csv(rows))


def test_the_samples_mean_what_they_say():
    assert rows_of("fish", as_csv(sample("fish")))[0] == {
        "date": "2024-08-11",
        "site": "Pool one",
        "species": "coho",
        "tag": "0123",
        "sex": "F",
        "length": 612,
        "weight": 2950.5,
        "age": "1.1",
        "recaptured": False,
        "comment": "net marks",
    }
    assert [row.get("count") for row in rows_of("counts", as_csv(sample("counts")))] == [
        1250,
        0,
        3,
        None,
        12408,
        17,
    ]


def test_an_xls_workbook_reads_as_its_csv_does():
    assert rows_of("counts", (SAMPLES / "counts.xls").read_bytes()) == rows_of(
        "counts", as_csv(sample("counts"))
    )


@pytest.mark.parametrize("form", LAYOUTS)
def test_every_column_of_a_template_is_recognised(form):
    header = template_header(LAYOUTS[form])
    reading = reading_of(form, as_csv([header]))
    assert [column.field for column in reading.columns] == [name.split()[0] for name in header]
