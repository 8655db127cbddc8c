"""The smolt-adult estimate's part of a page or report."""

from itertools import accumulate

from weirlog.analysis.models import Run
from weirlog.projects.models import Season
from weirlog.reports.blocks import Block, Chart, Column, Equation, Link, Paragraph, Table
from weirlog.reports.charts import RIVER, SALMON, Spec, category, hover, quantity
from weirlog.reports.formats import number, percent, species_words
from weirlog.reports.links import records_url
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
from weirlog.studies.trap.report.methods import ESKELIN

_BY_TRAP, _BY_ADULTS = "Trap efficiency", "Adult returns"
_SOURCES = {"domain": [_BY_TRAP, _BY_ADULTS], "range": [RIVER, SALMON]}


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
    rows = [
        {
            "name": each.name,
            "method": each.method,
            "estimate": each.estimate,
            "se": each.se,
            "lower": each.lower,
            "upper": each.upper,
            "source": _BY_ADULTS if each is estimates[-1] else _BY_TRAP,
        }
        for each in estimates
    ]
    model = "the simple model" if estimates[0].method == "simple" else "Carlson's model"
    lines = {"estimate": "Run", "se": "SE", "lower": "95% lower", "upper": "95% upper"}
    shared = {
        "y": category("name"),
        "color": category("source", scale=_SOURCES),
        "tooltip": hover({"name": "Estimate", **{field: (title, ",.0f") for field, title in lines.items()}}),
    }
    smolts: Spec = {"axis": {"grid": True, "tickCount": 6}}
    interval = {"x": quantity("lower", "Smolts", **smolts), "x2": {"field": "upper"}}
    layers = [
        {
            "transform": [{"filter": "datum.upper !== null"}],
            "mark": {"type": "rule", "strokeWidth": 2},
            "encoding": interval,
        },
        {
            "mark": {"type": "circle", "size": 90, "opacity": 1},
            "encoding": {"x": quantity("estimate", "Smolts", **smolts)},
        },
    ]
    caption = f"Estimates of one run, with 95% intervals: {_subject(run)}. Those from releases use {model}."
    return [
        Chart(
            "estimates",
            "Every estimate of the run",
            {"encoding": shared, "layer": layers},
            rows,
            caption=caption,
            dashboard=True,
        ),
        Table(
            "estimates-compared",
            "The estimates compared",
            [Column("Estimate", "text"), *FIGURE_COLUMNS],
            [[each.name, *figures(each)] for each in estimates],
            caption=caption,
        ),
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
    return Table(
        "smolt-adult",
        "The smolt-adult estimate",
        [
            Column("Smolts clipped"),
            Column("Short-term survival", "percent", 1),
            Column("Adults inspected"),
            Column("Adults clipped"),
            *FIGURE_COLUMNS,
        ],
        [
            [
                Link(result.marked, catch_url(run, kind="wire_tagged")),
                result.survival,
                Link(result.inspected, adults_url),
                Link(result.recaptured, f"{adults_url}&adipose_clipped=true"),
                *figures(result.fit),
            ]
        ],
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
    adults = result.adults
    totals = [each.marked + each.unmarked for each in adults]
    clipped, inspected = result.recaptured, result.inspected
    return [
        Table(
            "adults-by-day",
            "Adults inspected by day",
            [
                Column("Date", "date"),
                *map(Column, ("Clipped", "Not clipped", "Total", "Cumulative")),
                Column("Share clipped", "percent", 1),
            ],
            [
                [
                    each.date,
                    each.marked,
                    each.unmarked,
                    Link(total, _adults_url(run, each.season, date=each.date)),
                    so_far,
                    each.marked / total,
                ]
                for each, total, so_far in zip(adults, totals, accumulate(totals), strict=True)
            ],
            total=["Total", clipped, inspected - clipped, inspected, None, clipped / inspected],
            caption=f"Adult {species_words(result.species)} inspected for adipose clips in "
            f"{result.adult_year}, from the run of {_subject(run)}.",
        )
    ]


SECTION = Section(results=results, methods=methods, appendices=appendices)
