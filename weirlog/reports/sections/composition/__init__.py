"""Age, sex and length on pages and in reports."""

from weirlog.analysis.models import Run
from weirlog.reports.blocks import Block, Paragraph
from weirlog.reports.sections.composition import charts, tables
from weirlog.reports.sections.composition.charts import across_years as across_years
from weirlog.reports.sections.composition.text import methods as methods
from weirlog.reports.sections.composition.text import summary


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
