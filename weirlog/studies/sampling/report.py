"""Daily and cumulative fish handled, and sample tallies."""

from django.db.models import Q, Sum

from weirlog.analysis.models import Run
from weirlog.projects.models import Season
from weirlog.records.reading import live_records
from weirlog.reports.blocks import Block, Cell, Chart, Column, Link, Paragraph, Table
from weirlog.reports.charts import DATE, category, date_axis, hover, quantity
from weirlog.reports.links import species_url
from weirlog.reports.marks import LINK, draw, mark
from weirlog.reports.sections import Section
from weirlog.reports.week_parts import Series, Week, WeekInHand, WeekPart
from weirlog.studies.sampling.gather import SHEETS, TALLIES
from weirlog.studies.sampling.result import SamplingResult

_SHEET_FILTERS: dict[str, dict[str, object]] = {
    "weir_day": {"weir_day__isnull": False},
    "trap_check": {"trap_check__isnull": False},
    "marking": {"stage": "marking"},
    "recovery": {"stage": "recovery"},
    "other": {"capture_event__isnull": False, "stage__isnull": True},
}
# The label, and the filter that finds the records.
_TALLIES: dict[str, tuple[str, dict[str, object]]] = {
    "tagged": ("Tagged", {"tag__isnull": False}),
    "recaptured": ("Entered as recaptures", {"recaptured": True}),
    "measured": ("Measured", {"length__isnull": False}),
    "scales": ("Scale samples", {"scale_card__isnull": False}),
    "aged": ("Aged", {"age__isnull": False}),
    "genetic": ("Genetic samples", {"genetic_vial__isnull": False}),
    "adipose_clipped": ("Adipose-clipped", {"adipose_clipped": True}),
    "heads": ("Heads for the tag lab", {"head_tag__isnull": False}),
    "broodstock": ("Broodstock", {"fate": "broodstock"}),
    "mortalities": ("Mortalities", {"fate": "mortality"}),
}
TALLY_LABELS = {name: label for name, (label, _) in _TALLIES.items()}


def results(run: Run) -> list[Block]:
    result = SamplingResult.of(run)
    if not result.days:
        return [*_tallies(run, result)]
    return [
        _by_day(run, result, "daily-handled", "Fish handled each day", "fish"),
        _by_day(run, result, "cumulative-handled", "Fish handled to date", "cumulative"),
        *_tallies(run, result),
    ]


def methods(run: Run) -> list[Block]:
    text = "Fish handled were summed by sampling day. A fish that was handled twice counts twice."
    return [Paragraph(text)]


def _by_day(run: Run, result: SamplingResult, key: str, title: str, field: str) -> Chart:
    # A weir's own chart has its days, and a season known only by its totals has none to draw.
    away_from_weir = any(day.sheet in ("marking", "recovery", "other") for day in result.days)
    worth_a_look = away_from_weir and result.is_main_work and not result.undated
    rows = [
        {
            "date": day.date,
            "sheet": SHEETS[day.sheet],
            "fish": day.fish,
            "cumulative": day.cumulative,
            "url": species_url(run, "fish", date=day.date, **_SHEET_FILTERS[day.sheet]),
        }
        for day in result.days
    ]
    days = len({day.date for day in result.days})
    bars = mark("bar", width=max(2, min(14, 300 // days)))
    line = mark("line", interpolate="step-after", point={"size": 18})
    tooltip = hover({**DATE, "sheet": "Sampling", "fish": ("Fish", ",d"), "cumulative": ("To date", ",d")})
    shape, y = bars if field == "fish" else line, quantity(field, "Fish")
    spec = draw(shape, x=date_axis(), y=y, color=category("sheet"), href=LINK, tooltip=tooltip)
    caption = "Fish known only by a range of dates are drawn on its first day." if result.undated else ""
    records = species_url(run, "fish")
    return Chart(key, title, spec, rows, caption=caption, records=records, dashboard=worth_a_look)


def _tallies(run: Run, result: SamplingResult) -> list[Table]:
    goals = {"scales": result.scale_goal, "broodstock": result.broodstock_limit}
    rows: list[list[Cell]] = []
    for name, (label, filters) in _TALLIES.items():
        fish, goal = result.tallies[name], goals.get(name)
        if fish or goal:
            link = Link(fish, species_url(run, "fish", **filters))
            rows.append([label, link, goal, fish / goal if goal else None])
    columns = [Column("Sample", "text"), Column("Fish")]
    if any(goals.values()):
        columns += [Column("Goal or limit"), Column("Reached", "percent")]
    table = Table(
        "sample-tallies",
        "Samples taken",
        columns,
        [row[: len(columns)] for row in rows],
        notes=[
            "Every handling counts here, including those that an estimate leaves out."
            if result.is_main_work
            else "These are the smolts sampled and the adults inspected, not the trap's catch or its clips."
        ],
        records=species_url(run, "fish"),
        dashboard=len(rows) > 1,
    )
    return [table] if rows else []


def weekly(given: WeekInHand) -> WeekPart:
    table = samples(given.season, given.species_label, given.week)
    if not (run := given.own_run("sampling")):
        return WeekPart(after=table)
    result = SamplingResult.of(run)
    handled = Series.summed("Handled", ((day.date, day.fish) for day in result.days))
    return WeekPart(
        # A two-event study has the same fish, by event.
        series=[] if given.own_run("two_event") else [handled],
        after=table,
        note="Fish known only by a range of dates stand in its first week." if result.undated else "",
    )


def samples(season: Season, name: str, week: Week) -> Table | None:
    fish = live_records(season, "fish").filter(species=season.species, date__lte=week.last).order_by()
    spans = {"This week": Q(date__gte=week.first), "To date": Q()}
    sums = {f"n_{tally}": Sum("count", filter=which, default=0) for tally, which in TALLIES.items()}
    counts = {label: fish.filter(span).aggregate(**sums) for label, span in spans.items()}
    goals = {"scales": season.scale_goal, "broodstock": season.broodstock_limit}
    # Recaptures stand in the table of weeks, as the analysis counts them.
    shown = [t for t in TALLIES if t != "recaptured" and (counts["To date"][f"n_{t}"] or goals.get(t))]
    rows = [[label, *(its[f"n_{tally}"] for tally in shown)] for label, its in counts.items()]
    if any(goals.values()):
        rows.append(["Goal or limit", *(goals.get(tally) or "" for tally in shown)])
    columns = [Column("", "text"), *(Column(TALLY_LABELS[tally]) for tally in shown)]
    return Table("samples", f"{name} sampled and removed", columns, rows) if shown else None


SECTION = Section(results=results, methods=methods, weekly=weekly, is_background=True)
