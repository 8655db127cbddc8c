"""The smolt trap's part of a page or report."""

from weirlog.analysis.models import Run
from weirlog.reports.blocks import Block, Heading
from weirlog.reports.sections import Section
from weirlog.reports.week_parts import Series, WeekInHand, WeekPart
from weirlog.studies.trap.report import catch, efficiency, estimates, spline
from weirlog.studies.trap.report.methods import methods
from weirlog.studies.trap.result import TrapResult


def results(run: Run) -> list[Block]:
    result = TrapResult.of(run)
    carlson, simple = result.carlson, result.simple
    if not (carlson and simple):
        return [catch.sentence(result), catch.chart(run), *efficiency.unmatched(run)]
    return [
        *estimates.sentences(result),
        catch.chart(run),
        efficiency.chart(run, carlson),
        estimates.history(run),
        estimates.comparison(run, carlson, simple),
        estimates.leading_strata(run, carlson, simple),
        *estimates.groups(run, carlson, simple),
        Heading("Trap efficiency"),
        *efficiency.blocks(run, carlson),
        Heading("Spline model"),
        *spline.blocks(run),
    ]


def appendices(run: Run) -> list[Block]:
    result = TrapResult.of(run)
    if not (result.carlson and result.simple):
        return [catch.table(run)]
    by_group = estimates.group_strata(run, result.carlson, result.simple)
    return [catch.table(run), *by_group, *spline.strata(run)]


def weekly(given: WeekInHand) -> WeekPart:
    if not (run := given.own_run("trap")):
        return WeekPart()
    caught = {day.date: day.unmarked for day in TrapResult.of(run).days}
    return WeekPart(series=[Series("Trap catch", caught)])


SECTION = Section(
    results=results, methods=methods, appendices=appendices, weekly=weekly, estimates_weekly=True
)
