"""Put a season's sheets together."""

import io
from typing import IO

from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from weirlog.jobs.models import JobError
from weirlog.jobs.progress import Progress, no_progress
from weirlog.records.definitions import FORMS, Form
from weirlog.records.reading import live_records
from weirlog.records.rows import record_rows, row_columns
from weirlog.reports.blocks import Table
from weirlog.reports.charts import RIVER, SALMON
from weirlog.reports.draft import Report
from weirlog.reports.excel import records, results
from weirlog.reports.excel.bulk_rows import Rows, copy_with_rows
from weirlog.reports.excel.cells import ROWS_A_SHEET, Looks, write_texts
from weirlog.reports.pictures import printable


def write_workbook(report: Report, stream: IO[bytes], progress: Progress = no_progress) -> None:
    forms = _forms_with_records(report)
    outline, additions = io.BytesIO(), {}
    with Workbook(outline, {"constant_memory": True}) as workbook:
        workbook.set_properties({"title": printable(report.title), "status": report.stamp})
        looks, contents = Looks(workbook), {}

        def add(name: str, description: str, colour: str = RIVER) -> Worksheet:
            sheet = workbook.add_worksheet(name)
            sheet.set_tab_color(colour)
            sheet.fit_to_pages(1, 0)
            sheet.set_header(f"&R{report.stamp}")
            contents[name] = description
            return sheet

        results.write_summary(add("Summary", "The leading number of each analysis."), report, looks)
        index = workbook.add_worksheet("Contents")
        for done, (label, block) in enumerate(report.numbered):
            progress(0.5 * done / len(report.numbered), str(label))
            if isinstance(block, Table):
                results.write_table(add(str(label), label.caption), label, block, looks)
            else:
                results.write_figure(add(str(label), label.caption), label, block, looks)
        for form, count in forms:
            sheet = add(form.plural, f"Records: {count:,}. {form.help}", SALMON)
            records.prepare_for_records(sheet, form, count, looks)
            additions[sheet.index] = Rows(row_columns(form), count, record_rows(report.season, form))
        sheet = add("Data dictionary", "Every column of the records. A blank cell was not recorded.", SALMON)
        records.write_dictionary(sheet, [form for form, _ in forms], looks)
        records.write_codes(add("Codes", "The project's code lists.", SALMON), report.season.project, looks)
        _write_contents(index, contents, looks)
    progress(0.5, "Records")
    copy_with_rows(outline, additions, stream)


def _forms_with_records(report: Report) -> list[tuple[Form, int]]:
    counts = [(form, live_records(report.season, form.name).count()) for form in FORMS.values()]
    for form, count in counts:
        if count >= ROWS_A_SHEET:
            raise JobError(
                f"{form.plural} is over Excel's limit of {ROWS_A_SHEET:,} rows. Export CSV instead."
            )
    return [(form, count) for form, count in counts if count]


def _write_contents(sheet: Worksheet, contents: dict[str, str], looks: Looks) -> None:
    sheet.set_column(0, 0, 22)
    sheet.set_column(1, 1, 170)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    write_texts(sheet, 0, ("Sheet", "What it holds"), looks.header())
    link = looks.of(font_color=RIVER, underline=1)
    for row, (name, description) in enumerate(contents.items(), start=1):
        sheet.write_url(row, 0, f"internal:'{name}'!A1", link, name)
        sheet.write_string(row, 1, description)
