"""What Weirlog exports imports back unchanged, for every form."""

import pytest

from tests.fixtures.projects import enter
from tests.imports.storing import attempt, column, imported
from weirlog.cli import main
from weirlog.imports.layouts import find_layout
from weirlog.imports.undoing import undo
from weirlog.records.definitions import FORMS
from weirlog.records.models import Change
from weirlog.records.rows import record_csv, record_rows, row_columns
from weirlog.records.services import Author, writing

# Text that the tolerant reader would take for something else, or that a spreadsheet would run.
AWKWARD = [
    "NA",
    "Total",
    "=1+1",
    "-",
    "TL",
    "1-Oct",
    "0123",
    "'@x",
    'a,"b"\r\n' + "c," * 30,
    "e\u0301\u200b",
    "1.0",
]
VALUES = {"date": "2027-01-15", "time": "00:00", "integer": 1, "decimal": 1.234, "boolean": True, "age": "13"}


def fill_season(season):
    """Of each form, a record with every field filled for each awkward text, and a bare one."""
    project = season.project
    project.codes.create(code_list="species", code="NA", label="A code that looks blank")
    sites = [project.sites.create(name=f"{text[:6]} site".replace("\r", "")) for text in AWKWARD]
    places = {"site": sites, "reach": [project.reaches.create(name=site.name) for site in sites]}
    made = {name: [] for name in FORMS}

    def value(field, index):
        if field.kind in places:
            return places[field.kind][index].id
        if field.kind == "record":
            return made[field.refers_to][index].id
        options = list(field.choices or project.code_labels(field.code_list))
        if field.kind == "codes":
            return options[index : index + 2]
        return options[index % len(options)] if options else VALUES.get(field.kind, AWKWARD[index])

    with writing(season, Author(None, "desk")) as writer:
        for form in FORMS.values():
            for index in range(len(AWKWARD)):
                other_parents = (
                    set(form.parents) - {form.parents[index % len(form.parents)]} if form.parents else ()
                )
                values = {f.name: value(f, index) for f in form.fields if f.name not in other_parents}
                if form.name == "trap_catch" and values["kind"] != "recaptured":
                    del values["release"]
                if index == 0:
                    values = {
                        n: v for n, v in values.items() if form.by_name[n].required or n in form.parents
                    }
                made[form.name].append(writer.create(form.name, values))


def as_csv_export(season, form):
    return "\ufeff" + "".join(record_csv(season, form))


def exported(season, kind, folder):
    """Each form's file, from `weirlog export`. One workbook holds them all."""
    path = folder / f"season.{kind}"
    command = ["export", season.project.slug, str(season.year), "--format", kind, "--output", str(path)]
    assert main(command) == 0
    return {
        find_layout(form.slug).name: (path / f"{form.slug}.csv" if kind == "csv" else path).read_bytes()
        for form in FORMS.values()
    }


def without_ids(season):
    """Every form's rows in one order, with each link replaced by the row that it leads to."""
    described, tables = {}, {}
    for form in FORMS.values():
        links = [field.kind == "record" for field in row_columns(form)[1:]]
        tables[form.name] = rows = []
        for record_id, *cells in record_rows(season, form):
            described[record_id] = [
                described.get(c) if link else c for link, c in zip(links, cells, strict=True)
            ]
            rows.append(described[record_id])
        rows.sort(key=repr)
    return tables


@pytest.mark.slow
@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("kind", [pytest.param("csv", marks=pytest.mark.server), "xlsx"])
def test_every_form_imports_back_unchanged(season, other_season, kind, tmp_path):
    fill_season(season)
    files = exported(season, kind, tmp_path)
    for name, content in files.items():
        imported(other_season.project, name, content)
    assert without_ids(other_season) == without_ids(season)
    changes = Change.objects.count()
    for project in (season.project, other_season.project):
        for name, content in files.items():
            imported(project, name, content)
    assert Change.objects.count() == changes


def test_lines_can_come_before_their_sheets(season, other_season, site):
    day = enter(season, "weir_day", date="2026-08-20", site=site.id, status="partial", crew="Night crew")
    enter(season, "weir_count", weir_day=day.id, species="coho", count=3)
    for form in (FORMS["weir_count"], FORMS["weir_day"]):
        imported(other_season.project, find_layout(form.slug).name, as_csv_export(season, form))
    assert without_ids(other_season) == without_ids(season)


def test_an_export_that_was_edited_changes_records_only_when_the_user_says(project, season, weir_day):
    enter(season, "fish", weir_day=weir_day.id, species="coho", length=612, tag="A77")
    edited = as_csv_export(season, FORMS["fish"]).replace(",612,", ",621,").replace("A77", "")
    assert attempt(project, "fish", edited)[1][0].key == "changed"
    upload = imported(project, "fish", edited, {"changed": "replace"})
    assert (column(project, "fish", "length"), column(project, "fish", "tag")) == ([621], [None])
    undo(upload, None)
    assert (column(project, "fish", "length"), column(project, "fish", "tag")) == ([612], ["A77"])


def test_an_export_can_be_imported_again_after_an_undo(season, other_season, weir_day):
    enter(season, "fish", weir_day=weir_day.id, species="coho", length=612)
    content = as_csv_export(season, FORMS["fish"])
    undo(imported(other_season.project, "fish", content), None)
    imported(other_season.project, "fish", content)
    assert without_ids(other_season) == without_ids(season)


def test_an_export_with_no_rows_imports_as_nothing(project, season):
    assert imported(project, "fish", as_csv_export(season, FORMS["fish"])).outcome["records"] == []
