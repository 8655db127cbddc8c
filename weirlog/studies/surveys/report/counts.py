"""The season's own surveys: counts, area under the curve and indices."""

from collections.abc import Sequence

from django.utils.text import capfirst

from estimation.surveys.area import errors_in_words
from weirlog.analysis.models import Run
from weirlog.records.definitions import FORMS
from weirlog.reports.blocks import Block, Cell, Chart, Column, Link, Table, numbers, present, texts
from weirlog.reports.charts import DATE, category, date_axis, hover, quantity
from weirlog.reports.links import records_url, species_url
from weirlog.reports.marks import draw, mark, overlay
from weirlog.studies.surveys.result import Area, Count, SurveysInputs, SurveysResult
from weirlog.studies.surveys.years import as_surveys

# More surveys than this make an appendix.
ROWS_IN_RESULTS = 14
MOST_REACHES_NAMED = 8
_DIRECTIONS = FORMS["spawner_survey"].by_name["direction"].choices


def blocks(run: Run) -> list[Block]:
    result = SurveysResult.of(run)
    live = [row for row in result.counts if row.live is not None]
    return present(
        _live_chart(run, live) if live else None,
        _count_table(run, result.counts) if 0 < len(result.counts) <= ROWS_IN_RESULTS else None,
        _area_table(result.area) if result.area else None,
        _index_table(result) if result.indices else None,
    )


def appendices(run: Run) -> list[Block]:
    counts, inputs = SurveysResult.of(run).counts, SurveysInputs.of(run)
    found: list[Block] = [_count_table(run, counts)] if len(counts) > ROWS_IN_RESULTS else []
    if missed := [[row.date, row.reach__name, row.not_surveyed] for row in inputs.not_surveyed]:
        columns = [Column("Date", "day"), *texts("Reach", "Reason")]
        caption = "Surveys that were not made."
        found.append(Table("not-surveyed", "Not surveyed", columns, missed, caption=caption))
    if measured := sorted((r for r in inputs.reaches if r.miles), key=lambda r: (r.design, r.stratum)):
        columns = texts("Design", "Stratum", "Reach") + numbers("Miles", decimals=2)
        rows = [[r.design.capitalize(), r.stratum.capitalize(), r.name, r.miles] for r in measured]
        total = ["Total", "", "", sum(reach.miles or 0 for reach in measured)]
        caption = "The project's survey reaches, by design and stratum."
        found.append(Table("reaches", "Survey reaches", columns, rows, total=total, caption=caption))
    return found


def _count_table(run: Run, counts: list[Count]) -> Table:
    dates = [Link(row.date, records_url(run.season, "survey_count", date=row.date)) for row in counts]
    cells: dict[Column, Sequence[Cell]] = {Column("Date", "day"): dates}
    if len({row.reach for row in counts}) > 1:
        cells[Column("Reach", "text")] = [row.reach for row in counts]
    if any(row.observer for row in counts):
        cells[Column("Observer", "text")] = [row.observer for row in counts]
    if any(row.direction for row in counts):
        cells[Column("Direction", "text")] = [_DIRECTIONS.get(row.direction or "") for row in counts]
    cells[Column("Live")] = [row.live for row in counts]
    cells[Column("Dead")] = [row.dead for row in counts]
    cells[Column("Total")] = [survey.fish for survey in as_surveys(counts)]
    if any(row.redds is not None for row in counts):
        cells[Column("Redds")] = [row.redds for row in counts]
    return Table(
        "survey-counts",
        "Survey counts",
        list(cells),
        list(zip(*cells.values(), strict=True)),
        caption="Fish counted on each survey. A dash is not counted.",
        records=species_url(run, "survey_count"),
    )


def _live_chart(run: Run, counts: list[Count]) -> Chart:
    rows = [
        {"date": row.date, "live": row.live, "dead": row.dead, "redds": row.redds}
        | {"observer": row.observer, "direction": row.direction, "reach": row.reach}
        for row in counts
    ]
    channel = "color" if 1 < len({row.reach for row in counts}) <= MOST_REACHES_NAMED else "detail"
    tooltip = hover({**DATE, "reach": "Reach", "live": ("Live", ",d")})
    means = draw("line", y=quantity("live", "Live fish", aggregate="mean"))
    points = draw(mark("circle", size=55), y=quantity("live", "Live fish"), tooltip=tooltip)
    return Chart(
        "live-counts",
        "Live fish on each survey",
        overlay(means, points, x=date_axis(), **{channel: category("reach")}),
        rows,
        caption="Live fish counted on each survey. The line joins each day's mean.",
        records=species_url(run, "survey_count"),
        dashboard=True,
    )


def _area_table(area: Area) -> Table:
    return Table(
        "area-under-curve",
        "Area under the curve",
        texts("Reach") + numbers("Days surveyed", "Peak", "Fish-days", "Fish"),
        [[row.name, row.surveys, row.peak, row.fish_days, row.estimate] for row in area.strata],
        total=["Total", "", "", area.fish_days, area.estimate],
        caption=f"Escapement by the area under the curve, for a stream life of {area.stream_life:g} days and "
        f"an observer efficiency of {area.efficiency:g}.",
        notes=[] if area.allows_for is None else [errors_in_words(area.allows_for, area.counting_error)],
    )


def _index_table(result: SurveysResult) -> Table:
    abundance, rows = result.own_year.abundance, []
    for row in result.indices:
        names = [row.design.capitalize() or None, row.stratum.capitalize() or "All", capfirst(row.name)]
        factor = abundance.estimate / row.mean if abundance and row.mean else None
        rows.append([*names, row.reaches, row.mean, row.sd, factor])
    columns = texts("Design", "Stratum", "Index") + numbers("Reaches") + numbers("Mean", "SD", decimals=2)
    columns += numbers("Expansion factor", decimals=1)
    caption = "Each survey index as a mean over reaches, by design and stratum."
    return Table("survey-indices", "Survey indices", columns, rows, caption=caption)
