"""What the import page shows of a draft, and the answers that come back from it."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from weirlog.imports.cells.codes import Codebook
from weirlog.imports.cells.dates import DATE_ORDERS
from weirlog.imports.cells.numbers import DECIMAL_MARKS
from weirlog.imports.clean_rows import clean_columns, clean_rows, labelled
from weirlog.imports.findings import IGNORE, Question, quoted
from weirlog.imports.grid import storable_text
from weirlog.imports.headings import BLOCK, Column
from weirlog.imports.layouts.forms import SAMPLED_AT
from weirlog.imports.models import Import
from weirlog.imports.reader import Reading
from weirlog.imports.storing.lists import code_lists_of
from weirlog.imports.storing.outcome import outcome_of
from weirlog.imports.storing.plan import Plan, make_plan, read_upload
from weirlog.projects.models import Code, Season
from weirlog.records.definitions.spreadsheet_text import unguarded

ROWS_SHOWN = 12
_BOX = "answer:"
_MOST_BOXES = 120


@dataclass(frozen=True)
class Box:
    """One input. With `choices` it is a list to pick from, unless it is `open` to other text as well."""

    label: str
    key: str
    value: str = ""
    choices: Mapping[str, str] = field(default_factory=dict)
    open: bool = False
    blank: str = ""
    help: str = ""

    @property
    def name(self) -> str:
        # As JSON, because a browser rewrites the line breaks in a name.
        return _BOX + json.dumps([self.key, self.value])


def changed_answers(posted: Mapping[str, Any], answers: Mapping[str, str]) -> dict[str, str]:
    """The answers, with each box that no longer holds the value that it was shown with."""
    changed = dict(answers)
    for name, value in posted.items():
        try:
            key, shown = json.loads(name.removeprefix(_BOX)) if name.startswith(_BOX) else ("", value)
        except (ValueError, TypeError, RecursionError):
            continue
        if isinstance(key, str) and value != shown:
            changed.pop(key, None)
            if answer := storable_text(value).strip():
                changed[storable_text(key)] = answer
    return changed


def for_the_page(outcome: dict[str, Any]) -> dict[str, Any]:
    return {
        **outcome,
        **{name: list(map(_without_options, outcome[name])) for name in ("notes", "unread_rows")},
    }


def _without_options(text: str) -> str:
    """Messages end with the option that a command takes, as "(--year)". The page has a box for it."""
    return re.sub(r" \(--[a-z-]+\)", "", text)


def preview_of(upload: Import, year: int | None) -> dict[str, Any]:
    reading = read_upload(upload)
    codebook = Codebook(code_lists_of(upload.project))
    settled = not reading.findings.questions
    columns = clean_columns(reading) if settled else []
    shown = (
        list(zip(reading.rows, islice(clean_rows(reading, columns, codebook), ROWS_SHOWN), strict=False))
        if settled
        else []
    )
    plan = make_plan(upload, reading)
    questions = plan.findings.questions
    boxes = {
        "questions": [_question_box(question, year) for question in questions],
        "details": [
            box for box in _detail_boxes(upload, reading) if box.key not in {q.key for q in questions}
        ],
        "unknowns": _unknown_boxes(upload, plan),
    }
    mapping = [_column_row(column, reading, codebook) for column in reading.columns[:_MOST_BOXES]]
    on_page = {box.key for group in boxes.values() for box in group} | {row["box"].key for row in mapping}
    return {
        **boxes,
        "unasked": plan.findings.unasked,
        "mapping": mapping,
        "columns_hidden": len(reading.columns) - len(mapping),
        "given": [
            Box(_answer_label(key), key, answer)
            for key, answer in upload.answers.items()
            if key not in on_page
        ],
        "clean_header": [reading.layout.by_name[name].label for name in columns],
        "clean_rows": [(row.number, [unguarded(cell) for cell in cells]) for row, cells in shown],
        "row_count": len(reading.rows),
        "outcome": for_the_page(outcome_of(plan)),
        "ready": not questions,
        "has_work": any(season.steps for season in plan.seasons),
    }


def _question_box(question: Question, year: int | None) -> Box:
    hint = ""
    if question.key == "year" and year:
        hint = f"This page is season {year}'s."
    elif question.key.startswith("value:") and not question.choices:
        hint = "Type what it should be, or a dash for a blank."
    elif question.key == "skip-rows":
        hint = "Rows to leave out, as 5,9-12."
    is_open = question.key.startswith("set:")
    return Box(
        _without_options(question.text),
        question.key,
        choices=question.choices,
        open=is_open,
        blank="Choose…",
        help=hint,
    )


def _detail_boxes(upload: Import, reading: Reading) -> list[Box]:
    project, fields = upload.project, reading.layout.by_name
    as_read = "As the file shows"
    boxes = [
        ("species" in fields, "Species", "set:species", project.code_labels("species"), True),
        ("site" in fields, "Site", "set:site", {site.name: site.name for site in project.sites.all()}, True),
        ("reach" in fields, "Reach", "set:reach", {r.name: r.name for r in project.reaches.all()}, True),
        (
            "stage" in fields,
            "Event",
            "set:stage",
            fields["stage"].choices if "stage" in fields else {},
            False,
        ),
        ("sampled_at" in fields, "Sampled at", "set:sampled_at", SAMPLED_AT.choices, False),
        (True, "Year of dates that have none", "year", {}, True),
        (True, "One season for every row", "season", {}, True),
        ("date" in fields, "Order of dates", "date-order", DATE_ORDERS, False),
        (True, "Decimal mark", "decimal", DECIMAL_MARKS, False),
        (bool(reading.sheet), "Sheet", "sheet", {}, True),
        (True, "Read only rows", "rows", {}, True),
        (True, "Leave out rows", "skip-rows", {}, True),
    ]
    return [
        Box(label, key, upload.answers.get(key, ""), choices, is_open, as_read)
        for applies, label, key, choices, is_open in boxes
        if applies
    ]


def _unknown_boxes(upload: Import, plan: Plan) -> list[Box]:
    """For each code or place that the project lacks, the chance to read it as one that it has."""
    fields = [plan.reading.layout.by_name[column.field] for column in plan.reading.columns if column.meaning]
    boxes = []
    for item in plan.missing[:_MOST_BOXES]:
        if isinstance(item, Season):
            continue
        if isinstance(item, Code):
            target = next((f for f in fields if f.kind == "code" and f.code_list == item.code_list), None)
            text, known = item.code, upload.project.code_labels(item.code_list)
        else:
            target = next((f for f in fields if f.kind == item._meta.model_name), None)
            names = type(item).objects.filter(project=upload.project).values_list("name", flat=True)
            text, known = item.name, {name: name for name in names}
        if target and known and (key := f"value:{target.name}:{text}") not in upload.answers:
            boxes.append(Box(f"{target.label} {quoted(text)}", key, choices=known, blank="Add it as new"))
    return boxes


def _column_row(column: Column, reading: Reading, codebook: Codebook) -> dict[str, Any]:
    layout = reading.layout
    choices = {IGNORE: "Not used"} | {item.name: item.label for item in layout.fields}
    remarks = []
    if column.meaning:
        said = {**column.meaning.implies, **column.group}
        remarks = [f"in {column.meaning.unit}"] if column.meaning.unit else []
        remarks += [
            f"{choices.get(name, name)}: {labelled(layout, name, value, codebook)}"
            for name, value in said.items()
            if name != BLOCK
        ]
    return {
        "name": column.name,
        "samples": [sample[:40] for sample in reading.samples.get(column.name, [])],
        "used": bool(column.meaning),
        "remark": ", ".join(remarks),
        "box": Box(f"Field for {column.name}", f"map:{column.name}", column.field or IGNORE, choices),
    }


def _answer_label(key: str) -> str:
    kind, _, subject = key.partition(":")
    name, _, text = subject.partition(":")
    labels = {
        "value": f"Read {name} {quoted(text)} as",
        "column": f"Column for {name}",
        "map": f"Column {subject}",
    }
    return labels.get(kind, key.replace("-", " ").replace(":", " ").capitalize())
