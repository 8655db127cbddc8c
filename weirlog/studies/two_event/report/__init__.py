"""What a two-event analysis has to say. The composition section lays out its ages, sexes and lengths."""

from weirlog.analysis.models import Run
from weirlog.reports.blocks import Block
from weirlog.reports.sections import Section
from weirlog.reports.week_parts import Series, WeekInHand, WeekPart
from weirlog.studies.two_event.report import abundance, bootstrap, diagnostics, models, sampling
from weirlog.studies.two_event.report.method_text import methods
from weirlog.studies.two_event.result import TwoEventResult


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


def weekly(given: WeekInHand) -> WeekPart:
    if not (run := given.own_run("two_event")):
        return WeekPart()
    result = TwoEventResult.of(run)
    recaptured = ((day.date, day.fish if day.recaptured else 0) for day in result.inspected_by_day)
    return WeekPart(
        series=[
            Series.summed("Marked", ((day.date, day.fish) for day in result.marked_by_day)),
            Series.summed("Inspected", ((day.date, day.fish) for day in result.inspected_by_day)),
            Series.summed("Recaptured", recaptured),
        ]
    )


SECTION = Section(
    results=results, methods=methods, appendices=appendices, weekly=weekly, estimates_weekly=True
)
