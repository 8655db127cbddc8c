"""Weir passage on pages and in reports."""

from weirlog.analysis.models import Run
from weirlog.reports.blocks import Block, Paragraph
from weirlog.reports.sections.passage import charts, sentences, tables
from weirlog.reports.sections.passage.method_text import methods as methods
from weirlog.reports.sections.passage.years import across_years as across_years


def results(run: Run) -> list[Block]:
    blocks = [
        Paragraph(sentences.total(run)),
        Paragraph(outlook, dashboard=True) if (outlook := sentences.outlook(run)) else None,
        charts.daily_passage(run),
        charts.cumulative_passage(run),
        charts.water(run),
        tables.weekly(run),
        tables.projection(run),
        tables.timing(run),
        tables.other_fish(run),
    ]
    return [block for block in blocks if block]


def appendices(run: Run) -> list[Block]:
    return [tables.daily(run)]
