"""Export a season, and open what comes out with other libraries than wrote it."""

import csv
import io
import json

import docx
import openpyxl

from weirlog.cli import main
from weirlog.exports.making import checked_options, make_file
from weirlog.records.services import Author, writing

HOSTILE = "=HYPERLINK(\"x\") <b>bold</b> & 'quoted'\nsecond line"


def exported(season, name, **options):
    """The file's bytes, and its notes."""
    stream = io.BytesIO()
    notes = make_file(season, name, checked_options(season, name, options), stream)
    return stream.getvalue(), notes


def word(season, name="docx", **options):
    return docx.Document(io.BytesIO(exported(season, name, **options)[0]))


def workbook(season):
    return openpyxl.load_workbook(io.BytesIO(exported(season, "xlsx")[0]))


def csv_rows(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline="")))


def styled(document, style):
    return [p.text for p in document.paragraphs if p.style.name == style]


def table_texts(document):
    """Each table as rows of text."""
    return [
        [[cell.p_lst[0].text for cell in row.tc_lst] for row in table._tbl.tr_lst]
        for table in document.tables
    ]


def estimated(capsys, path, content, method, *options):
    """What `weirlog estimate` makes of a file."""
    path.write_bytes(content)
    assert main(["estimate", method, str(path), "--json", *options]) == 0, capsys.readouterr().err
    return json.loads(capsys.readouterr().out)


def enter_week(season, site):
    """Sunday 16 to Tuesday 25 August 2026: ten coho more each day, and a flood on the 24th."""
    with writing(season, Author(None, "desk")) as writer:
        for index, date in enumerate(range(16, 26), start=1):
            status = "not_counted" if date == 24 else "counted"
            day = writer.create("weir_day", {"date": f"2026-08-{date}", "site": site.id, "status": status})
            if date != 24:
                writer.create("weir_count", {"weir_day": day.id, "species": "coho", "count": 10 * index})
