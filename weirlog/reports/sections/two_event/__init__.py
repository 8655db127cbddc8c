"""What a two-event analysis has to say. The composition section lays out its ages, sexes and lengths."""

from weirlog.analysis.models import Run
from weirlog.reports.blocks import Block
from weirlog.reports.sections.two_event import abundance, diagnostics, sampling
from weirlog.reports.sections.two_event.method_text import methods as methods


def results(run: Run) -> list[Block]:
    return [
        *abundance.estimate(run),
        *abundance.choice_of_model(run),
        *sampling.results(run),
        *diagnostics.results(run),
        *abundance.bootstrap(run),
    ]


def appendices(run: Run) -> list[Block]:
    return [
        *sampling.appendices(run),
        *abundance.appendices(run),
        *diagnostics.appendices(run),
    ]
