"""What a two-event analysis has to say. The composition section lays out its ages, sexes and lengths."""

from weirlog.analysis.models import Run
from weirlog.reports.blocks import Block
from weirlog.reports.sections.two_event import abundance, bootstrap, diagnostics, models, sampling
from weirlog.reports.sections.two_event.method_text import methods as methods


def results(run: Run) -> list[Block]:
    return [
        *abundance.results(run),
        *models.results(run),
        *sampling.results(run),
        *diagnostics.results(run),
        *bootstrap.results(run),
    ]


def appendices(run: Run) -> list[Block]:
    return [
        *sampling.appendices(run),
        *models.appendices(run),
        *diagnostics.appendices(run),
        *sampling.other_events_ages(run),
    ]
