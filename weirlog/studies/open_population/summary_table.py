"""A Schnabel study as a table of counts, with a row an occasion."""

import re
from itertools import pairwise

from weirlog.imports.findings import IGNORE, ReadError, Remedy, quoted
from weirlog.imports.layouts import Layout
from weirlog.imports.layouts.layout import YEAR
from weirlog.imports.reading import Reading
from weirlog.imports.selection import require_one_year
from weirlog.records.definitions import FORMS, Field
from weirlog.records.definitions.fields import whole_count

# A header with two of these is of this table, and not of capture histories.
TELLING_FIELDS = {"occasion", "caught", "recaptured", "released"}
_NUMBER_OR_DATE = re.compile("[0-9]{1,4}(-[0-9]{2}-[0-9]{2})?")


def check(reading: Reading) -> None:
    require_one_year(reading)
    headers = {column.field: column.name for column in reading.columns}
    if "marked" in headers and "released" not in headers:
        answer = f"map:{headers['marked']}"
        raise ReadError(
            f"Column {quoted(headers['marked'])} may hold new marks, marks at large or all marks put back.",
            offers=[
                Remedy("It is all the marked fish put back, with the recaptures", {answer: "released"}),
                Remedy("Every fish caught went back marked", {answer: IGNORE}),
            ],
        )
    for number, values in reading.rows[:-1]:
        if "released" in headers and "released" not in values:
            raise ReadError(
                f"Row {number}, column released is blank. Give the marked fish put back, or 0.",
                offers=[Remedy("None were put back", {"set:released": "0"})],
            )
    # Marks build up from row to row, so rows out of order would give another estimate.
    for earlier, later in pairwise(reading.rows):
        first, second = (row.values.get("occasion", "") for row in (earlier, later))
        if (
            _NUMBER_OR_DATE.fullmatch(first)
            and _NUMBER_OR_DATE.fullmatch(second)
            and second.zfill(10) <= first.zfill(10)
        ):
            raise ReadError(
                f"Row {later.number}: occasion {quoted(second)} follows {quoted(first)}. Give each occasion "
                "one row, in order of time.",
                offers=[Remedy("The rows are in order as they are", {f"map:{headers['occasion']}": IGNORE})],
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
    names={
        "occasion": "sample, pass, visit, event | date, day, week",
        "caught": "catch, captured, captures, number caught, total caught, inspected | count, number",
        "recaptured": "number recaptured",
        "released": "returned, number released",
        "marked": "marks, tagged, clipped, new marks, newly marked",
    },
)
