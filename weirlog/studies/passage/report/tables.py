"""The tables of a passage result."""

from weirlog.analysis.models import Run
from weirlog.records.definitions import FORMS
from weirlog.reports.blocks import Cell, Column, Link, Table, numbers, texts
from weirlog.reports.formats import species_words
from weirlog.reports.links import records_url, species_url
from weirlog.studies.passage.result import Day, PassageResult, PassageSettings, WeekOfPassage

STATUSES = {**FORMS["weir_day"].by_name["status"].choices, "no_record": "No record"}
TIMING_COLUMNS = [Column(f"{share} passed", "day") for share in ("25%", "50%", "75%")]
WATER_COLUMNS = [Column("Depth (cm)"), Column("Water (°C)", decimals=1)]
_KINDS = {**FORMS["weir_count"].by_name["kind"].choices, "kelts": "Kelts passed down"}
_METHODS = {"interpolated": "Interpolated", "curve": "Fitted curve", "supplied": "In the records"}
FOOTNOTES = {
    "interpolated": "Not counted in full; estimated from the days on either side.",
    "curve": "Not counted in full; estimated from a curve fitted to the run.",
    "supplied": "Includes fish that the records give as estimated by eye or calculated.",
}


def where(run: Run) -> str:
    """The end of a caption, so that it can stand alone."""
    result = PassageResult.of(run)
    return f"{species_words(result.species)} at {result.site}, {run.season.year}"


def weekly(run: Run) -> Table:
    result = PassageResult.of(run)
    weeks = result.strata

    def row(week: WeekOfPassage) -> list[Cell]:
        url = records_url(run.season, "weir_day", date__gte=week.first_day, date__lte=week.last_day)
        fish = [week.counted, week.filled, week.estimate, week.cumulative]
        name = Link(week.name.removeprefix("Week "), url)
        return [name, week.first_day, week.last_day, week.days_missed, *fish]

    columns = [Column("Week", "text"), Column("From", "day"), Column("To", "day")]
    columns += numbers("Days missed", "Counted", "Estimated", "Total", "Cumulative")
    missed = sum(week.days_missed for week in weeks)
    return Table(
        "weekly-passage",
        "Passage by statistical week",
        columns,
        [row(week) for week in weeks],
        caption=f"Passage of {where(run)}, by ADF&G statistical week.",
        total=["Total", "", "", missed, result.counted, result.filled, result.estimate, ""],
        notes=["Days missed includes days that were only partly counted."] if missed else (),
        records=species_url(run, "weir_count"),
    )


def projection(run: Run) -> Table | None:
    if not (projected := PassageResult.of(run).projection):
        return None
    return Table(
        "projection",
        "Projection",
        [Column("If timed like", "text"), Column("Passed by now", "percent"), Column("Total run")],
        [[year.name, year.share_passed, year.estimate] for year in reversed(projected.strata)],
        caption=f"The passage of {where(run)}, projected with each earlier year's timing.",
        total=["Their mean", projected.share_passed, projected.estimate],
    )


def timing(run: Run) -> Table | None:
    result = PassageResult.of(run)
    years = [(year.year, year.timing, year.estimate) for year in reversed(result.earlier)]
    this_year = [] if result.under_way else [(run.season.year, result.timing, result.estimate)]
    rows = [[str(year), *when.dates, fish] for year, when, fish in (*this_year, *years) if when]
    if not rows:
        return None
    return Table(
        "run-timing",
        "Run timing",
        [Column("Year", "text"), *TIMING_COLUMNS, Column("Passage")],
        rows,
        caption=f"The first day on which each share of the {species_words(result.species)} run had "
        f"passed {result.site}.",
        notes=["Earlier years are filled by this season's settings."] if result.earlier else (),
    )


def other_fish(run: Run) -> Table | None:
    if not (others := PassageResult.of(run).others):
        return None
    netted = PassageSettings.of(run).net_of_downstream and "passed_down" in others
    return Table(
        "other-fish",
        "Fish that did not pass up",
        [Column("Kind", "text"), Column("Fish")],
        [[label, others[kind]] for kind, label in _KINDS.items() if kind in others],
        caption=f"Mortalities, removals and downstream passage of {where(run)}.",
        notes=["Fish passed down are subtracted from the daily counts."] if netted else (),
        records=species_url(run, "weir_count"),
    )


def daily(run: Run) -> Table:
    result = PassageResult.of(run)
    total = result.estimate if not result.under_way else None

    def row(day: Day) -> list[Cell]:
        date = Link(day.date, records_url(run.season, "weir_day", date=day.date))
        fish = [day.counted, day.estimated, _METHODS[day.method] if day.method else "", day.cumulative]
        passed = [day.cumulative / total] if total else []
        return [date, STATUSES[day.status], *fish, *passed, day.water_depth, day.water_temperature]

    fish = numbers("Counted", "Estimated") + texts("Basis") + numbers("Cumulative")
    share = [Column("Share", "percent")] if total else []
    return Table(
        "daily-passage-table",
        "Daily passage",
        [Column("Date", "day"), Column("Weir", "text"), *fish, *share, *WATER_COLUMNS],
        [row(day) for day in result.days],
        caption=f"Daily and cumulative passage of {where(run)}.",
        total=["Total", "", result.counted, result.filled, "", result.estimate, *[""] * (len(share) + 2)],
        notes=[
            "A zero is a day on which the weir was watched and no fish passed. A dash under Counted is a "
            "day with no count."
        ],
        footnotes={index: FOOTNOTES[day.method] for index, day in enumerate(result.days) if day.method},
        records=records_url(run.season, "weir_day"),
    )
