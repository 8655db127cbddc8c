"""Age, sex and length on pages and in reports."""

from weirlog.analysis.models import Run
from weirlog.reports.blocks import Block, Paragraph, present
from weirlog.reports.sections import Section
from weirlog.studies.composition.report import charts, tables
from weirlog.studies.composition.report.charts import across_years
from weirlog.studies.composition.report.text import methods, summary


def results(run: Run) -> list[Block]:
    drawn = [charts.ages(run), charts.lengths(run)]
    return present(Paragraph(summary(run)), *drawn, tables.by_age_and_sex(run), tables.by_sex(run))


def appendices(run: Run) -> list[Block]:
    return present(tables.periods(run), tables.age_intervals(run), tables.by_length(run))


SECTION = Section(results=results, methods=methods, appendices=appendices, across_years=across_years)
