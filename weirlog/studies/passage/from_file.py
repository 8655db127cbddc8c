"""`weirlog estimate passage`."""

from dataclasses import replace

from estimation import Caution, Estimate
from weirlog.imports.columns.part_counts import NOT_EXPANDED
from weirlog.imports.findings import leaving_out, row_list
from weirlog.imports.layouts import LAYOUTS, Row
from weirlog.imports.layouts.single_rows import is_log_of_sightings
from weirlog.imports.reader import Reading
from weirlog.imports.selection import keep, keep_one, require_one_season
from weirlog.imports.sheets import settle_new_status, sheets_of_rows
from weirlog.imports.source import Method, Source, option
from weirlog.records.definitions import FORMS, Values
from weirlog.rules.passage import SHEET_FIELDS, weir_days
from weirlog.rules.stages import is_among, run_stages, stage_cautions
from weirlog.studies.passage.series import season_passage


def passage(source: Source) -> Estimate:
    def check(reading: Reading) -> None:
        keep_one(reading, "site")
        require_one_season(reading)
        _ask_about_repeated_days(reading)
        _sheets(reading, source.every_species)

    reading, jacks_out = source.read(LAYOUTS["counts"], check=check), source.arguments.leave_out_jacks
    counts = [values | {"weir_day": values["date"]} for _, values in reading.rows]
    sheets = _sheets(reading, source.every_species)
    _account_for_rows(reading, leave_out_jacks=jacks_out)
    days = [vars(day) for day in weir_days(sheets, counts, (), leave_out_jacks=jacks_out)]
    result = season_passage(days, source.arguments.fill, source.arguments.rng)
    cautions = stage_cautions(counted=(values for _, values in reading.rows if "count" in values))
    in_part = [
        Caution("counted_in_part", note) for note in reading.findings.notes if note.endswith(NOT_EXPANDED)
    ]
    if in_part:
        # An interval would claim to hold the run, of which these counts are only a share.
        result = replace(result, se=None, interval=None, conventional=None)
    return replace(result, warnings=(*in_part, *result.warnings, *cautions))


def _sheets(reading: Reading, every_species: list[Row]) -> list[Values]:
    """The weir days that an import would make, with those among them that only other species tell of."""
    dates, site = set(reading.values("date")), reading.rows[0].values.get("site")
    first, last = min(dates), max(dates)
    # Tables that stand side by side, each with its own dates, say nothing of one another's days.
    if len({frozenset(column.group.items()) for column in reading.columns if column.field == "date"}) > 1:
        every_species = []
    own = {id(row) for row in reading.rows}
    others = [
        r
        for r in every_species
        if id(r) not in own and r.values.get("site") == site and first <= r.values["date"] <= last
    ]
    if silent := [number for number, values in others if values["date"] not in dates and "count" in values]:
        reading.findings.note(
            f"The days of {row_list(silent)} have counts of other fish only, and were read as zeros. "
            "Add a row with a blank count for a day not counted."
        )
    rows = [
        Row(number, {name: values[name] for name in (*SHEET_FIELDS, "count") if name in values})
        for number, values in (*reading.rows, *others)
    ]
    found = set(sheets_of_rows(FORMS["weir_count"], rows, lambda _, day: day["date"], reading.findings))
    for sheet in found:
        settle_new_status(sheet)
    return sorted(({**each.values, "id": each.values["date"]} for each in found), key=lambda day: day["id"])


def _ask_about_repeated_days(reading: Reading) -> None:
    """A day's second row is asked about where no column tells it apart."""
    fields = {column.field for column in reading.columns}
    if reading.fields_with_values & {"kind", "basis", "maturity"} or is_log_of_sightings(
        reading.rows, fields
    ):
        return
    split = ("date", *FORMS["weir_count"].split_by)
    first_rows: dict[tuple[object, ...], int] = {}
    again = [
        row
        for row in reading.rows
        if first_rows.setdefault(tuple(map(row.values.get, split)), row.number) != row.number
    ]
    if again and reading.findings.answers.get("repeated-days") != "add":
        reading.findings.ask(
            f"Row {again[0].number}, column date: {again[0].values['date']} comes twice, and no column "
            "that was "
            "read tells the two apart.",
            "repeated-days",
            {"add": "They are different fish: add up each day's rows"},
            [leaving_out(row.number for row in again)],
        )


def _account_for_rows(reading: Reading, *, leave_out_jacks: bool) -> None:
    """List the rows that add nothing."""
    stages = run_stages(leave_out_jacks=leave_out_jacks)
    keep(reading, lambda values: values.get("kind", "passed_up") == "passed_up", "not of fish passing up")
    keep(reading, lambda values: is_among(values, stages), "not of a life stage in the run")
    if below_zero := [number for number, values in reading.rows if values.get("count", 0) < 0]:
        reading.findings.note(f"The count in {row_list(below_zero)} was read as fish that went back down.")


METHODS = (
    Method(
        "passage",
        "Weir passage with missed days filled, from date, count",
        passage,
        {
            "--fill": option(
                "how to fill missed days (interpolate)",
                choices=("interpolate", "curve", "none"),
                default="interpolate",
            ),
            "--leave-out-jacks": option("leave out fish whose maturity is jack", action="store_true"),
        },
    ),
)
