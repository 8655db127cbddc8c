"""The smolt-adult estimate's part of a page or report."""

from weirlog.analysis.models import Run
from weirlog.projects.models import Season
from weirlog.reports.blocks import Block, Cell, Chart, Column, Equation, Link, Paragraph, Table, numbers
from weirlog.reports.charts import RIVER, SALMON, category, hover, quantity, whole
from weirlog.reports.formats import number, percent, species_words
from weirlog.reports.links import records_url
from weirlog.reports.marks import colours, dots, draw, lower_to_upper, mark, overlay
from weirlog.reports.references import ESKELIN
from weirlog.reports.sections import Section
from weirlog.studies.smolt_adult.result import SmoltAdultResult
from weirlog.studies.trap.report.catch import catch_url, smolts_of
from weirlog.studies.trap.report.figures import (
    FIGURE_COLUMNS,
    chi_square_in_words,
    figures,
    in_words,
    verdict,
)

_BY_TRAP, _BY_ADULTS = "Trap efficiency", "Adult returns"


def results(run: Run) -> list[Block]:
    return [_sentences(run), *_comparison(run), _counts(run)]


def _subject(run: Run) -> str:
    return smolts_of(run.season, SmoltAdultResult.of(run).species)


def _sentences(run: Run) -> Paragraph:
    result = SmoltAdultResult.of(run)
    fit = result.fit
    text = (
        f"In {run.season.year}, {number(result.marked)} {species_words(result.species)} smolts were "
        f"adipose-clipped. Of {number(result.inspected)} adults inspected in {result.adult_year}, "
        f"{number(result.recaptured)} ({percent(result.recaptured / result.inspected, 1)}) had the "
        f"clip. That puts the run at {in_words(fit)}."
    )
    pooled = next((each.estimate for each in result.estimates if each.name == "All releases"), None)
    if pooled is not None:
        change = pooled / fit.estimate - 1
        text += (
            f" The trap's estimate from all releases, {number(pooled)}, was "
            f"{percent(abs(change))} {'lower' if change < 0 else 'higher'}."
        )
    if (test := result.test).p is not None:
        text += f" The clipped share {verdict(test)} among weeks ({chi_square_in_words(test)})."
    return Paragraph(text)


def _comparison(run: Run) -> list[Block]:
    estimates = SmoltAdultResult.of(run).estimates
    if len(estimates) < 2:
        return []
    own = estimates[-1]
    rows = [
        {"name": each.name, "method": each.method, "estimate": each.estimate, "se": each.se}
        | {"lower": each.lower, "upper": each.upper, "source": _BY_ADULTS if each is own else _BY_TRAP}
        for each in estimates
    ]
    model = "the simple model" if estimates[0].method == "simple" else "Carlson's model"
    x = quantity("estimate", "Smolts", axis={"grid": True, "tickCount": 6})
    lines = whole(estimate="Run", se="SE", lower="95% lower", upper="95% upper")
    spec = overlay(
        draw(mark("rule", strokeWidth=2), where="datum.upper !== null", **lower_to_upper("x", x)),
        draw(dots(90), x=x),
        y=category("name"),
        color=colours("source", {_BY_TRAP: RIVER, _BY_ADULTS: SALMON}),
        tooltip=hover({"name": "Estimate", **lines}),
    )
    caption = f"Estimates of one run, with 95% intervals: {_subject(run)}. Those from releases use {model}."
    columns = [Column("Estimate", "text"), *FIGURE_COLUMNS]
    cells = [[each.name, *figures(each)] for each in estimates]
    return [
        Chart("estimates", "Every estimate of the run", spec, rows, caption=caption, dashboard=True),
        Table("estimates-compared", "The estimates compared", columns, cells, caption=caption),
    ]


def _adults_url(run: Run, filed_in: int, **filters: object) -> str:
    holder = Season(project=run.season.project, year=filed_in)
    return records_url(holder, "fish", species=run.analysis.species, adipose_clipped__isnull=False, **filters)


def _counts(run: Run) -> Table:
    result = SmoltAdultResult.of(run)
    adults = result.adults
    adults_url = _adults_url(run, adults[0].season, date__gte=adults[0].date, date__lte=adults[-1].date)
    notes = []
    if result.marked != result.clipped:
        notes.append(
            f"The smolts clipped were set by hand; the trap checks add up to {number(result.clipped)}."
        )
    if usual := result.fit.conventional:
        notes.append(f"The estimate ± 1.96 SE is {number(usual.lower)} to {number(usual.upper)}.")
    counts: dict[Column, Cell] = {
        Column("Smolts clipped"): Link(result.marked, catch_url(run, kind="wire_tagged")),
        Column("Short-term survival", "percent", 1): result.survival,
        Column("Adults inspected"): Link(result.inspected, adults_url),
        Column("Adults clipped"): Link(result.recaptured, f"{adults_url}&adipose_clipped=true"),
    }
    return Table(
        "smolt-adult",
        "The smolt-adult estimate",
        [*counts, *FIGURE_COLUMNS],
        [[*counts.values(), *figures(result.fit)]],
        caption=f"The run of {_subject(run)}, from the adults of {result.adult_year}.",
        notes=notes,
        records=adults_url,
    )


def methods(run: Run) -> list[Block]:
    result = SmoltAdultResult.of(run)
    survival = (
        f"times their short-term survival of {percent(result.survival, 1)}"
        if result.survival < 1
        else "all taken to have survived handling"
    )
    return [
        Paragraph(
            f"Smolts were adipose-clipped at the trap in {run.season.year}, and adults were inspected for "
            f"the clip in {result.adult_year}. Jacks, opportunistic samples and fish handled a second "
            f"time were left out. With M the smolts clipped, {survival}, C the adults inspected and R those "
            "with the clip, the run was Chapman's estimate (Eskelin 2004):"
        ),
        Equation(r"\hat{N} = \frac{(M + 1)(C + 1)}{R + 1} - 1"),
        Equation(r"\mathrm{var}(\hat{N}) = \frac{(M + 1)(C + 1)(M - R)(C - R)}{(R + 1)^2 (R + 2)}"),
        Paragraph(
            "The 95% interval was mid-p hypergeometric. The estimate assumes that these adults all left as "
            f"smolts in {run.season.year}, that none strayed in, and that clipping changed neither survival "
            "at sea nor the chance of inspection."
        ),
        ESKELIN,
    ]


def appendices(run: Run) -> list[Block]:
    result = SmoltAdultResult.of(run)
    rows: list[list[Cell]] = []
    so_far = 0
    for day in result.adults:
        total = day.marked + day.unmarked
        so_far += total
        link = Link(total, _adults_url(run, day.season, date=day.date))
        rows.append([day.date, day.marked, day.unmarked, link, so_far, day.marked / total])
    clipped, inspected = result.recaptured, result.inspected
    counts = numbers("Clipped", "Not clipped", "Total", "Cumulative")
    table = Table(
        "adults-by-day",
        "Adults inspected by day",
        [Column("Date", "date"), *counts, Column("Share clipped", "percent", 1)],
        rows,
        total=["Total", clipped, inspected - clipped, inspected, None, clipped / inspected],
        caption=f"Adult {species_words(result.species)} inspected for adipose clips in "
        f"{result.adult_year}, from the run of {_subject(run)}.",
    )
    return [table]


SECTION = Section(results=results, methods=methods, appendices=appendices)
