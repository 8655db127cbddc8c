"""The sheets that hold records, as import reads them back, and the dictionary that explains them."""

from collections.abc import Iterable, Sequence

from xlsxwriter.worksheet import Worksheet

from weirlog.projects.models import Project
from weirlog.projects.standard_codes import CODE_LISTS
from weirlog.records.definitions import FORMS, Field, Form
from weirlog.records.rows import row_columns
from weirlog.reports.excel.cells import ISO_DATE, TEXT, Looks, write_texts

_PATTERNS = {"date": ISO_DATE, "time": "hh:mm", **dict.fromkeys(("integer", "decimal", "boolean"), "General")}
_TYPES = {
    "integer": "Whole number",
    "decimal": "Number",
    "boolean": "True or false",
    "date": "Date",
    "time": "Time",
}


def prepare_for_records(sheet: Worksheet, form: Form, count: int, looks: Looks) -> None:
    """All but the rows, which `bulk_rows` adds."""
    fields = row_columns(form)
    for index, field in enumerate(fields):
        width = 40 if field.name == "comment" else max(len(field.name) + 4, 12)
        sheet.set_column(index, index, width, looks.of(num_format=_PATTERNS.get(field.kind, TEXT)))
    write_texts(sheet, 0, [field.name for field in fields], looks.header())
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, count, len(fields) - 1)


def write_dictionary(sheet: Worksheet, forms: Iterable[Form], looks: Looks) -> None:
    rows = [
        [
            *(form.plural, field.name, field.label, _TYPES.get(field.kind, "Text"), field.unit),
            *("Yes" * field.required, _allowed(field), field.help),
        ]
        for form in forms
        for field in row_columns(form)
    ]
    widths = {
        "Sheet": 20,
        "Column": 24,
        "Name": 30,
        "Type": 14,
        "Unit": 8,
        "Required": 11,
        "Values": 60,
        "Notes": 70,
    }
    _write_list(sheet, widths, rows, looks)


def _allowed(field: Field) -> str:
    if field.choices:
        return "; ".join(f"{code} = {label}" for code, label in field.choices.items())
    if field.code_list:
        which = "Codes, separated by semicolons," if field.kind == "codes" else "A code"
        return f"{which} from the list “{CODE_LISTS[field.code_list]}” on the Codes sheet"
    if field.refers_to:
        return f"An id on the {FORMS[field.refers_to].plural} sheet"
    if field.kind in ("site", "reach"):
        return f"The name of a {field.kind}"
    return f"{field.limits[0]:,.0f} to {field.limits[1]:,.0f}" if field.limits else ""


def write_codes(sheet: Worksheet, project: Project, looks: Looks) -> None:
    rows = [
        [CODE_LISTS[code.code_list], code.code, code.label, code.agency_code, "Yes" * code.retired]
        for code in project.codes.order_by("code_list", "id")
    ]
    _write_list(sheet, {"List": 28, "Code": 16, "Meaning": 40, "Agency code": 15, "Retired": 10}, rows, looks)


def _write_list(
    sheet: Worksheet, widths: dict[str, int], rows: Sequence[Sequence[str]], looks: Looks
) -> None:
    for index, width in enumerate(widths.values()):
        sheet.set_column(index, index, width, looks.of(num_format=TEXT, text_wrap=True, valign="top"))
    write_texts(sheet, 0, list(widths), looks.header())
    for index, row in enumerate(rows, start=1):
        write_texts(sheet, index, row)
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(rows), len(widths) - 1)
