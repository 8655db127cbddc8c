"""Values that are read as written, with a note."""

import datetime
import statistics

from weirlog.imports.findings import quoted, row_list
from weirlog.imports.reading import Reading
from weirlog.imports.stray_years import stray_years


def note_oddities(reading: Reading) -> None:
    _note_stray_years(reading)
    _note_unusual_values(reading)
    _note_blank_batch_sizes(reading)


def _note_stray_years(reading: Reading) -> None:
    dates = set(reading.values("date")) - {None}
    if len({date[:4] for date in dates}) < 2:
        return
    days = {date: datetime.date.fromisoformat(date) for date in dates}
    strays = stray_years(
        [(number, days[values["date"]]) for number, values in reading.rows if "date" in values]
    )
    for stray in {stray.date: stray for stray in reversed(strays)}.values():
        reading.findings.note(
            f"Row {stray.number} is dated {stray.date} but stands among dates of "
            f"{stray.fitting.year}. It was "
            "read as written; if the year is a slip, correct it (--value)."
        )


def _note_blank_batch_sizes(reading: Reading) -> None:
    """Where most rows are batches, a blank may be none or unknown, and is hardly one fish."""
    if reading.layout.name not in ("fish", "two-event", "composition"):
        return
    blank = [number for number, values in reading.rows if "count" not in values]
    if blank and sum(values.get("count", 1) > 1 for _, values in reading.rows) >= len(blank):
        reading.findings.note(f"The count is blank in {row_list(blank)}, and was read as one fish.")


def _note_unusual_values(reading: Reading) -> None:
    findings = reading.findings
    for column in {column.field: column for column in reading.columns if column.meaning}.values():
        target = reading.layout.by_name[column.field]
        if not target.usual:
            continue
        low, high = target.usual
        found = [(number, values[target.name]) for number, values in reading.rows if target.name in values]
        if unusual := [number for number, value in found if not low <= value <= high]:
            findings.note(
                f"{target.label} is outside the usual {low:,g} to {f'{high:,.0f} {target.unit}'.strip()} "
                f"in {row_list(unusual)}. It was read as written."
            )
        unit_unstated = target.name == "length" and column.meaning and not column.meaning.unit
        unit_unstated = unit_unstated and reading.layout.name != "trap-catch"
        if unit_unstated and found and statistics.median(value for _, value in found) < 150:
            findings.note(
                f"Column {quoted(column.name)} names no unit and was read as mm. If it is in cm or inches, "
                "say so in its header."
            )
