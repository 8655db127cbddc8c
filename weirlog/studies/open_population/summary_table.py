"""A Schnabel study as a table of counts, with a row an occasion."""

import re
from collections.abc import Sequence
from itertools import pairwise

from weirlog.imports.findings import Findings, ReadError, quoted
from weirlog.imports.layouts import Layout, Row
from weirlog.imports.layouts.layout import YEAR
from weirlog.records.definitions import FORMS, Field
from weirlog.records.definitions.fields import whole_count

# A header with two of these is of this table, and not of capture histories.
TELLING_FIELDS = {"occasion", "caught", "recaptured", "released"}


def _finish(rows: Sequence[Row], fields: set[str], findings: Findings) -> None:
    if "marked" in fields and "released" not in fields:
        raise ReadError(
            "A column of marked fish may hold new marks, marks at large or all marked fish put back. Give "
            "--map COLUMN=released if it is the last, with the recaptures, or --map COLUMN=ignore if every "
            "fish caught went back marked."
        )
    for number, values in rows[:-1]:
        if "released" in fields and "released" not in values:
            raise ReadError(f"Row {number}, column released is blank. Give the marked fish put back, or 0.")


def check_order(rows: Sequence[Row]) -> None:
    """Marks build up from row to row, so rows out of order would give another estimate."""
    for earlier, later in pairwise(rows):
        first, second = (row.values.get("occasion", "") for row in (earlier, later))
        comparable = all(re.fullmatch(r"[0-9]{1,4}(-[0-9]{2}-[0-9]{2})?", label) for label in (first, second))
        if comparable and second.zfill(10) <= first.zfill(10):
            raise ReadError(
                f"Row {later.number}: occasion {quoted(second)} follows {quoted(first)}. Give each occasion "
                "one row, in order of time. If they are so, give --map COLUMN=ignore for their labels."
            )


SUMMARY = Layout(
    "schnabel",
    "Catch by occasion",
    (
        Field("occasion", "Occasion", "text"),
        *(whole_count(name, name.capitalize()) for name in ("caught", "recaptured", "released", "marked")),
        FORMS["fish"].by_name["species"],
        YEAR,
    ),
    needs=(("caught",), ("recaptured",)),
    filled=("caught", "recaptured"),
    finish=_finish,
    names={
        "occasion": "sample, pass, visit, event | date, day, week",
        "caught": "catch, captured, captures, number caught, total caught, inspected | count, number",
        "recaptured": "number recaptured",
        "released": "returned, number released",
        "marked": "marks, tagged, clipped, new marks, newly marked",
    },
)
