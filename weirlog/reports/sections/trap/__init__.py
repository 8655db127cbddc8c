"""The smolt trap's part of a page or report."""

from weirlog.analysis.models import Run
from weirlog.reports.blocks import Block, Heading
from weirlog.reports.sections.trap import catch, efficiency, estimates, spline
from weirlog.reports.sections.trap.methods import methods as methods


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
