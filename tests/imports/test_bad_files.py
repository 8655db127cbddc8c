"""Whatever the bytes, the reader answers with rows or a question."""

import io
import zipfile

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.imports.reading import SAMPLES, question_of, reading_of, settled
from tests.imports.resaving import as_csv, as_xlsx, ods_of
from weirlog.imports import limits
from weirlog.imports.clean_rows import clean_columns, clean_rows
from weirlog.imports.findings import Findings, ReadError
from weirlog.imports.layouts import LAYOUTS
from weirlog.studies.two_event.recovery_table import read_recovery_table

HEADERS = st.sampled_from(
    [
        *("date", "Date (mm/dd)", "year", "month", "day", "count", "species", "sex", "age", "fw age", "MEF"),
        *(
            "length (cm)",
            "tag",
            "live",
            "time",
            "kind",
            "history",
            "week_1",
            "week_2",
            "2019",
            "2020",
            "coho",
        ),
        *("a date", "a live", "marks seen", "frequency", "released", "id", "comment", ""),
    ]
)
CELLS = st.one_of(
    HEADERS,
    st.text(max_size=6),
    st.from_regex(r"[-0-9.,/:eE²٣ ]{1,10}", fullmatch=True),
    st.sampled_from(
        [
            *(
                "2024-07-15",
                "2024-07-16",
                "29-Feb",
                "6/7",
                "0",
                "1",
                "2",
                "-3",
                "13",
                "1.3",
                "1,590",
                "NA",
                "TL",
            ),
            *("Total", "E3", "not counted", "0.99999", "9" * 30, "0d9b2d8e-5a0c-4a59-9d0e-3f1f6f7a1b11"),
        ]
    ),
)
TABLES = st.integers(1, 5).flatmap(
    lambda width: st.tuples(
        st.lists(HEADERS, min_size=width, max_size=width),
        st.lists(st.lists(CELLS, min_size=width, max_size=width), max_size=5),
    )
)
FORMS = st.sampled_from(["counts", "fish", "surveys", "trap-catch", "histories", "radio-tags", "scale-ages"])


def check(form, content, answers=None, name="file"):
    reading = reading_of(form, content, answers, name, try_remedies=False)
    if not reading.findings.questions:
        assert len(list(clean_rows(reading, clean_columns(reading)))) == len(reading.rows)
    assert all(question.text for question in reading.findings.questions)
    return reading


@pytest.mark.slow
@settings(max_examples=250)
@given(FORMS, TABLES, st.booleans())
def test_any_table(form, table, dated):
    header, rows = table
    if dated:
        header, rows = ["date", "count", *header], [["2024-07-15", "1", *row] for row in rows]
    check(form, as_csv([header, *rows]), {"year": "2023"})


@settings(max_examples=150)
@given(st.lists(st.lists(CELLS, min_size=2, max_size=2), max_size=6))
def test_every_row_is_read_or_listed_or_asked_about(rows):
    reading = check("counts", as_csv([["date", "count"], ["2024-07-01", "5"], *rows]))
    if not reading.findings.questions:
        accounted = {row.number for row in [*reading.rows, *reading.findings.unread]}
        assert accounted >= {
            number for number, row in enumerate(rows, 3) if any(map(str.isalnum, "".join(row)))
        }


@settings(max_examples=100)
@given(
    st.sampled_from(
        [b"", b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\xff\xfe", b'{"DATA":', b"[[", b"/* */ 01 1;"]
    ),
    st.binary(max_size=60),
)
def test_any_bytes(start, rest):
    check("histories", start + rest)


@settings(max_examples=100)
@given(st.sampled_from(list(LAYOUTS)[:7]), st.data())
def test_a_sample_with_a_piece_overwritten(form, data):
    content = (SAMPLES / f"{form}.csv").read_bytes()
    start = data.draw(st.integers(0, len(content)))
    check(
        form,
        content[:start] + data.draw(st.binary(max_size=4)) + content[start + data.draw(st.integers(0, 9)) :],
    )


@given(st.lists(st.lists(CELLS, max_size=4), max_size=4))
def test_any_darroch_table(rows):
    try:
        table = read_recovery_table("file", as_csv(rows), Findings())
    except ReadError as error:
        assert error.question.text
    else:
        assert len(table.recaptures) == len(table.never_recovered)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"date,count\n", "No data"),
        (b"%PDF-1.4", "a PDF"),
        (b"<html><table>", "web page"),
        (b'{"COLUMNS": ["date"], "DATA": [[', "JSON breaks at line 1"),
        (b"[[" * 50_000, "nested too deeply"),
        (as_xlsx(Data=[["date"]])[:400], "damaged"),
    ],
    ids=range(7),
)
def test_what_is_no_table_is_named(content, cause):
    assert cause in question_of("counts", content).text


def test_each_limit_is_named(monkeypatch):
    assert "limit of 1,000 columns" in question_of("counts", "a," * 1001).text
    assert "limit of 500,000 rows" in question_of("counts", "\n" * 2_000_001).text
    many_codes = "date,gear\n" + "".join(f"2024-07-01,net {number}\n" for number in range(502))
    assert "limit of 500 unknown codes" in question_of("fish", many_codes).text
    monkeypatch.setattr(limits, "ROWS", 10)
    assert "limit of 10 rows" in question_of("counts", "date,count\n" + "2024-07-01,1\n" * 10).text
    assert len(settled("counts", "date,count\n2024-07-01,1\n" + ",\n" * 50).rows) == 1
    monkeypatch.setattr(limits, "FILE_BYTES", limits.MEGABYTE)
    assert "limit of 1 MB" in question_of("counts", b" " * (limits.MEGABYTE + 1)).text


def test_a_workbook_that_unpacks_too_large_is_refused_unopened(monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", limits.MEGABYTE)
    content = io.BytesIO(as_xlsx(Data=[["date", "count"]]))
    with zipfile.ZipFile(content, "a", zipfile.ZIP_DEFLATED) as package:
        package.writestr("xl/media/large.bin", bytes(2 * limits.MEGABYTE))
    assert (
        "Unpacked, the workbook is over the limit of 1 MB" in question_of("counts", content.getvalue()).text
    )


def workbook_with(fill):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_row(0, 0, ["date", "count"])
        sheet.write(1, 0, "2024-07-01")
        fill(sheet)
    return content.getvalue()


def test_a_stray_cell_in_the_far_corner_is_refused_before_the_sheet_is_laid_out():
    assert (
        "over the limit"
        in question_of("counts", workbook_with(lambda sheet: sheet.write("XFD1048576", 1))).text
    )
    cell = (
        '<table:table-cell table:number-columns-repeated="900" office:value-type="float" office:value="1"/>'
    )
    rows = f'<table:table-row table:number-rows-repeated="400000">{cell}</table:table-row>'
    assert "limit of 10,000,000 cells" in question_of("counts", ods_of(rows)).text


def test_a_workbooks_error_cell_is_noted():
    reading = settled("counts", workbook_with(lambda sheet: sheet.write_formula("B2", "=Z9", None, "#REF!")))
    assert reading.values("count") == [None]
    assert "read as blank: B2" in reading.findings.notes[0]


def test_error_cells_in_ods_and_xls_are_noted():
    def row(*cells):
        return f"<table:table-row>{''.join(cells)}</table:table-row>"

    text = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'.format
    error = '<table:table-cell office:value-type="string" office:string-value="" calcext:value-type="error"/>'
    ods = ods_of(row(text("date"), text("count")) + row(text("2024-07-01"), error))
    assert "read as blank: B2." in settled("counts", ods).findings.notes[0]
    # Saved by LibreOffice, with =1/0, =NA(), ="", =3+4 and =SQRT(-1) in B3 to B7.
    xls = settled("counts", (SAMPLES / "errors.xls").read_bytes())
    assert "read as blank: B3, B4, B7." in xls.findings.notes[0]
