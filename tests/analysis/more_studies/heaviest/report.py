from weirlog.reports.blocks import Paragraph
from weirlog.reports.sections import Section

from .result import Heaviest


def results(run):
    return [Paragraph(f"The heaviest fish weighed {Heaviest.of(run).grams:,} g.", dashboard=True)]


SECTION = Section(results=results, methods=lambda run: [], appendices=lambda run: [])
