"""The smolt trap's part of a page or report."""

from weirlog.analysis.models import Run
from weirlog.reports.blocks import Block, Heading
from weirlog.reports.sections import Section
from weirlog.reports.week_parts import Series, WeekInHand, WeekPart
from weirlog.studies.trap.report import catch, efficiency, estimates, spline
from weirlog.studies.trap.report.methods import methods


def results(run: Run) -> list[Block]:
    if "carlson" not in run.result:
        return [catch.sentence(run), catch.chart(run), *efficiency.unmatched(run)]
    return [
        *estimates.sentences(run),
        catch.chart(run),
        efficiency.chart(run),
        estimates.history(run),
        estimates.comparison(run),
        estimates.leading_strata(run),
        *estimates.groups(run),
        Heading("Trap efficiency"),
        *efficiency.blocks(run),
        Heading("Spline model"),
        *spline.blocks(run),
    ]


def appendices(run: Run) -> list[Block]:
    if "carlson" not in run.result:
        return [catch.table(run)]
    return [catch.table(run), *estimates.group_strata(run), *spline.strata(run)]


def weekly(given: WeekInHand) -> WeekPart:
    if not (run := given.own_run("trap")):
        return WeekPart()
    return WeekPart(
        series=[Series("Trap catch", {day["date"]: day["unmarked"] for day in run.result["days"]})]
    )


SECTION = Section(
    results=results, methods=methods, appendices=appendices, weekly=weekly, estimates_weekly=True
)
