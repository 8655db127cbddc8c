"""Age, sex and length on pages and in reports."""

from weirlog.analysis.models import Run
from weirlog.reports.blocks import Block, Paragraph
from weirlog.reports.sections import Section
from weirlog.studies.composition.report import charts, tables
from weirlog.studies.composition.report.charts import across_years
from weirlog.studies.composition.report.text import methods, summary


def results(run: Run) -> list[Block]:
    blocks = [
        Paragraph(summary(run)),
        charts.ages(run),
        charts.lengths(run),
        tables.by_age_and_sex(run),
        tables.by_sex(run),
    ]
    return [block for block in blocks if block]


def appendices(run: Run) -> list[Block]:
    return [
        block for block in (tables.periods(run), tables.age_intervals(run), tables.by_length(run)) if block
    ]


SECTION = Section(results=results, methods=methods, appendices=appendices, across_years=across_years)
