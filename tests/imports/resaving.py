"""A table saved again as people, Windows and spreadsheets save it."""

import csv
import datetime
import io
import json
import re
import zipfile
from xml.sax.saxutils import escape

import xlsxwriter

NUMBER = re.compile(r"-?(0|[1-9]\d*)(\.\d+)?")
DATE = re.compile(r"\d{4}-\d\d-\d\d")
TEXT_COLUMNS = ("tag", "age", "frequency", "code")


def as_csv(rows, encoding="utf-8", **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue().encode(encoding)


def typed(rows):
    def value(header, cell):
        if DATE.fullmatch(cell):
            return datetime.date.fromisoformat(cell)
        return float(cell) if NUMBER.fullmatch(cell) and header not in TEXT_COLUMNS else cell

    return [rows[0], *(list(map(value, rows[0], row)) for row in rows[1:])]


def as_xlsx(**sheets):
    content = io.BytesIO()
    options = {"default_date_format": "d-mmm", "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(content, {"in_memory": True, **options}) as workbook:
        for name, rows in sheets.items():
            sheet = workbook.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return content.getvalue()


def ods_of(table_xml):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as package:
        package.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        package.writestr("META-INF/manifest.xml", "<manifest/>")
        package.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Data">{table_xml}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return content.getvalue()


def as_ods(rows):
    def cell(value):
        if isinstance(value, float):
            return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
        if isinstance(value, datetime.date):
            return f'<table:table-cell office:value-type="date" office:date-value="{value}"/>'
        text = f"<text:p>{escape(value)}</text:p>"
        return f'<table:table-cell office:value-type="string">{text}</table:table-cell>'

    return ods_of(
        "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in typed(rows))
    )


def with_cells(rows, pattern, change, but=()):
    def changed(header, cell):
        return change(cell) if re.fullmatch(pattern, cell) and header not in but else cell

    return [rows[0], *(list(map(changed, rows[0], row)) for row in rows[1:])]


def with_dates(rows, spelling):
    return as_csv(with_cells(rows, DATE, lambda cell: datetime.date.fromisoformat(cell).strftime(spelling)))


def with_numbers(rows, change):
    return with_cells(rows, NUMBER, change, but=TEXT_COLUMNS)


def grouped(cell):
    return f"{float(cell):,}".removesuffix(".0")


def serial(cell):
    return str((datetime.date.fromisoformat(cell) - datetime.date(1899, 12, 30)).days)


SAME_RECORDS = {
    "byte-order mark": lambda rows: as_csv(rows, "utf-8-sig"),
    "UTF-16 with tabs": lambda rows: as_csv(rows, "utf-16", delimiter="\t"),
    "UTF-16 unmarked": lambda rows: as_csv(rows, "utf-16-le"),
    "Windows-1252": lambda rows: as_csv([["Rivière du Loup"], *rows], "cp1252"),
    "old Mac line ends": lambda rows: as_csv(rows, lineterminator="\r"),
    "pasted": lambda rows: "\n".join(map("\t".join, rows)).encode(),
    "bars": lambda rows: as_csv(rows, delimiter="|"),
    "separator line": lambda rows: b"sep=;\r\n" + as_csv(rows, delimiter=";"),
    "all quoted": lambda rows: as_csv(rows, quoting=csv.QUOTE_ALL),
    "spaces round cells": lambda rows: as_csv([[f" {cell} " for cell in row] for row in rows]),
    "decimal commas": lambda rows: as_csv(
        with_numbers(rows, lambda cell: cell.replace(".", ",")), delimiter=";"
    ),
    "thousands commas": lambda rows: as_csv(with_numbers(rows, grouped)),
    "thousands spaces": lambda rows: as_csv(
        with_numbers(rows, lambda cell: grouped(cell).replace(",", "\xa0"))
    ),
    "title and footer": lambda rows: as_csv(
        [["Bear Creek, 2024"], [], *rows, [], ["Checked against the forms"]]
    ),
    "totals row": lambda rows: as_csv([*rows, ["Total", *["99"] * (len(rows[0]) - 1)]]),
    "padding": lambda rows: as_csv([["", *row, "", ""] for row in [*rows, *[[""] * len(rows[0])] * 30]]),
    "repeated header": lambda rows: as_csv([*rows[:2], [], rows[0], *rows[2:]]),
    "headers in capitals": lambda rows: as_csv([[cell.upper() for cell in rows[0]], *rows[1:]]),
    "headers as words": lambda rows: as_csv(
        [[cell.replace("_", " ").title() for cell in rows[0]], *rows[1:]]
    ),
    "columns reversed": lambda rows: as_csv([row[::-1] for row in rows]),
    "NA for blanks": lambda rows: as_csv(with_cells(rows, "", lambda cell: "NA")),
    "dashes for blanks": lambda rows: as_csv(with_cells(rows, "", lambda cell: "-")),
    "month first": lambda rows: with_dates(rows, "%m/%d/%Y"),
    "day first": lambda rows: with_dates(rows, "%d.%m.%Y"),
    "month names": lambda rows: with_dates(rows, "%d-%b-%y"),
    "dates in full": lambda rows: with_dates(rows, "%A, %B %d, %Y"),
    "serial dates": lambda rows: as_csv(with_cells(rows, DATE, serial)),
    "xlsx": lambda rows: as_xlsx(Notes=[["Kept by the crew"]], Data=typed(rows)),
    "ods": as_ods,
    "Fish Count JSON": lambda rows: json.dumps({"COLUMNS": rows[0], "DATA": rows[1:]}).encode(),
    "JSON objects": lambda rows: json.dumps(
        [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]
    ).encode(),
}
