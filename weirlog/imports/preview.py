"""What the import page shows of a draft."""

from collections.abc import Mapping
from itertools import islice
from typing import Any

from weirlog.imports.cells.codes import Codebook
from weirlog.imports.clean_rows import clean_columns, clean_rows
from weirlog.imports.description import describe
from weirlog.imports.models import Import
from weirlog.imports.page.answers import answers_given
from weirlog.imports.page.boxes import setting_boxes, unknown_name_boxes
from weirlog.imports.page.charts import charts_of
from weirlog.imports.page.grid import grid_of
from weirlog.imports.page.questions import asked, without_options
from weirlog.imports.reading import Reading
from weirlog.imports.storing.lists import code_lists_of
from weirlog.imports.storing.outcome import outcome_of
from weirlog.imports.storing.plan import make_plan, read_upload
from weirlog.records.definitions.spreadsheet_text import unguarded
from weirlog.reports.charts import full_spec

ROWS_SHOWN = 12


def for_the_page(outcome: dict[str, Any]) -> dict[str, Any]:
    return {
        **outcome,
        **{name: list(map(without_options, outcome[name])) for name in ("notes", "unread_rows")},
    }


def preview_of(upload: Import, year: int | None, query: Mapping[str, object]) -> dict[str, Any]:
    """`year` is that of the page's season, if it has one. `query` picks the part of the grid to show."""
    reading, codebook = read_upload(upload), Codebook(code_lists_of(upload.project))
    # Both come before the plan, which uses up the rows.
    described, as_read = describe(reading, codebook), _first_rows(reading, codebook)
    plan = make_plan(upload, reading)
    questions = [asked(question, year) for question in plan.findings.questions]
    being_asked = {question.key for question in questions}
    return {
        "questions": questions,
        "unasked": plan.findings.unasked,
        "given": answers_given(upload),
        "grid": grid_of(described.tables, query) if described.tables else None,
        "balances": plan.balances or described.balances,
        "charts": [(chart, full_spec(chart)) for chart in charts_of(described.days)],
        **as_read,
        "unknowns": unknown_name_boxes(upload, plan),
        "settings": [box for box in setting_boxes(upload, reading) if box.key not in being_asked],
        "outcome": for_the_page(outcome_of(plan)),
        "ready": not questions,
        "has_work": any(season.steps for season in plan.seasons),
    }


def _first_rows(reading: Reading, codebook: Codebook) -> dict[str, Any]:
    if reading.findings.questions:
        return {}
    columns = clean_columns(reading)
    shown = zip(reading.rows, islice(clean_rows(reading, columns, codebook), ROWS_SHOWN), strict=False)
    return {
        "clean_header": [reading.layout.by_name[name].label for name in columns],
        "clean_rows": [(row.number, [unguarded(cell) for cell in cells]) for row, cells in shown],
    }
