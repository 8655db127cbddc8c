"""Find the sheets that a file's flat rows stand on, for an import and for `weirlog estimate` alike."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass

from weirlog.imports.findings import Findings
from weirlog.imports.layouts.forms import header_column
from weirlog.imports.layouts.layout import INCIDENTAL, Row
from weirlog.records.definitions import FORMS, Form, Values
from weirlog.rules.passage import NO_COUNTS


@dataclass(eq=False)
class Sheet:
    """`number` is its first row. It is `counted` if a row gives a count, and `has_fish` if one is not 0."""

    form: Form
    number: int
    id: str | None
    values: Values
    counted: bool = False
    has_fish: bool = False


def sheet_name(form: Form, values: Values) -> str:
    """The form of the header that a line goes under."""
    named = [name for name in form.parents if name in values]
    return (
        named or [values.get("sampled_at") or ("capture_event" if form.name == "fish" else form.parents[0])]
    )[0]


def sheets_of_rows(
    line_form: Form, rows: Sequence[Row], key_of: Callable[[Form, Values], Hashable], findings: Findings
) -> list[Sheet]:
    """Each row's sheet. Rows whose headers have one key share it."""
    columns = {
        name: {header_column(line_form, FORMS[name], field): field for field in FORMS[name].by_name}
        for name in line_form.parents
    }
    sheets: dict[Hashable, Sheet] = {}
    keys: dict[Hashable, Hashable] = {}
    sheet_of_row = []
    for number, values in rows:
        form = FORMS[sheet_name(line_form, values)]
        own = columns[form.name]
        header = {own[column]: value for column, value in values.items() if column in own}
        said = (form.name, *header.items())
        if said not in keys:
            keys[said] = (form.name, key_of(form, header))
        key = values.get(form.name) or keys[said]
        sheet = sheets.get(key) or sheets.setdefault(key, Sheet(form, number, values.get(form.name), header))
        if header != sheet.values:
            _merge(sheet, header, number, findings)
        sheet.counted |= "count" in values
        sheet.has_fish |= bool(values.get("count"))
        sheet_of_row.append(sheet)
    return sheet_of_row


def settle_new_status(day: Sheet) -> None:
    """On a day counted in full a missing species is a zero, so a day of blanks must not pass for one."""
    if day.has_fish and day.values.get("status") in NO_COUNTS:
        day.values["status"] = "partial"
    elif not day.counted:
        day.values.setdefault("status", "not_counted")


def _merge(sheet: Sheet, header: Values, number: int, findings: Findings) -> None:
    for name, value in header.items():
        if sheet.values.setdefault(name, value) == value:
            continue
        label, sheet_label = sheet.form.by_name[name].label.lower(), sheet.form.label.lower()
        if name in INCIDENTAL:
            findings.note(f"Where the rows of one {sheet_label} differ in {label}, the first was taken.")
        else:
            findings.choose(
                f"Rows {sheet.number} and {number} are of one {sheet_label}, but differ in {label}.",
                f"differing-{name}",
                {"first": "Take the first row's, there and elsewhere"},
            )
