"""Weir passage on pages and in reports."""

from weirlog.analysis.models import Run
from weirlog.reports.blocks import Block, Paragraph, present
from weirlog.reports.sections import RunToDate, Section
from weirlog.studies.passage.report import charts, sentences, tables
from weirlog.studies.passage.report.method_text import methods
from weirlog.studies.passage.report.weekly import weekly
from weirlog.studies.passage.report.years import across_years
from weirlog.studies.passage.result import PassageResult


def results(run: Run) -> list[Block]:
    return present(
        Paragraph(sentences.total(PassageResult.of(run))),
        Paragraph(outlook, dashboard=True) if (outlook := sentences.outlook(run)) else None,
        charts.daily_passage(run),
        charts.cumulative_passage(run),
        charts.water(run),
        tables.weekly(run),
        tables.projection(run),
        tables.timing(run),
        tables.other_fish(run),
    )


def appendices(run: Run) -> list[Block]:
    return [tables.daily(run)]


def to_date(run: Run) -> RunToDate | None:
    result = PassageResult.of(run)
    if not result.under_way or result.estimate is None:
        return None
    return RunToDate("weir passage", result.estimate, [year.to_date for year in result.earlier])


SECTION = Section(
    results=results,
    methods=methods,
    appendices=appendices,
    across_years=across_years,
    to_date=to_date,
    weekly=weekly,
    estimates_weekly=True,
)
