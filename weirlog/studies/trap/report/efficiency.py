"""The releases, and what their recapture rates depend on."""

from collections.abc import Callable

from estimation import EfficiencyModel
from estimation.results import HypothesisTest
from weirlog.analysis.models import Run
from weirlog.reports.blocks import Block, Chart, Column, Link, Paragraph, Table, numbers, percents, texts
from weirlog.reports.charts import DATE, category, date_axis, hover, quantity
from weirlog.reports.estimates import CHI_SQUARE_COLUMNS, cells_of_test
from weirlog.reports.formats import number, percent
from weirlog.reports.links import species_url
from weirlog.reports.marks import LINK, draw, mark
from weirlog.studies.trap.groups import distance_label, time_of_day
from weirlog.studies.trap.report import catch
from weirlog.studies.trap.report.figures import chi_square_in_words, verdict
from weirlog.studies.trap.result import EfficiencyRelease, PooledExpansion, TrapResult

_COUNTS = numbers("Released", "Recaptured") + percents("Efficiency")


def _url(run: Run) -> str:
    return species_url(run, "efficiency_release")


def counts(releases: list[EfficiencyRelease]) -> tuple[int, int, float]:
    """The fish released, the fish recaptured, and the efficiency."""
    released = sum(release.released for release in releases)
    recaptured = sum(release.recaptured or 0 for release in releases)
    return released, recaptured, recaptured / released


def blocks(run: Run, carlson: PooledExpansion) -> list[Block]:
    return [
        _sentence(TrapResult.of(run).checked_releases, carlson.tests),
        _releases(run),
        *unmatched(run),
        *([_totals(run)] if carlson.groups else []),
        *_tests(run, carlson),
        *_model(run),
    ]


def chart(run: Run, carlson: PooledExpansion) -> Chart:
    url = _url(run)
    rows = [
        {
            "date": release.date,
            "group": release.group,
            "released": release.released,
            "recaptured": release.recaptured,
            "efficiency": release.efficiency,
            "url": f"{url}&date={release.date}",
        }
        for release in TrapResult.of(run).checked_releases
    ]
    fish = {"released": ("Released", ",d"), "recaptured": ("Recaptured", ",d")}
    spec = draw(
        mark("line", point={"size": 45}, strokeWidth=1.2),
        x=date_axis(),
        y=quantity("efficiency", "Share recaptured", axis={"format": ".0%"}),
        tooltip=hover({**DATE, "group": "Group", **fish, "efficiency": ("Efficiency", ".1%")}),
        href=LINK,
        **({"color": category("group", sort="ascending")} if carlson.groups else {}),
    )
    caption = f"The share of each release that was recaptured: {catch.subject(run)}."
    return Chart("efficiency", "Trap efficiency", spec, rows, caption=caption, records=url, dashboard=True)


def _sentence(releases: list[EfficiencyRelease], tests: list[HypothesisTest]) -> Paragraph:
    rates = [release.efficiency for release in releases if release.efficiency is not None]
    text = f"Trap efficiency was {percent(counts(releases)[2], 1)} overall"
    if len(rates) > 1:
        text += f", and from {percent(min(rates), 1)} to {percent(max(rates), 1)} by release"
    text += "."
    questions = [(tests[0], "among strata")]
    questions += [
        (t, "among groups released together") for t in tests if t.name.endswith("groups: all strata")
    ]
    for test, where in questions:
        if test.p is not None:
            text += f" It {verdict(test)} {where} ({chi_square_in_words(test)})."
    return Paragraph(text)


def _releases(run: Run) -> Table:
    result, url, notes = TrapResult.of(run), _url(run), []
    if len(result.checked_releases) < len(result.releases):
        notes.append("A release with no trap check after it has no recaptures yet, and is not in the total.")
    if hour := run.season.cutover_hour:
        notes.append(f"A date is a sampling day, which runs until {hour:02}:00 on the next.")
    rows = []
    for r in result.releases:
        conditions = [r.time and r.time[:5], r.distance, r.mark, r.turbidity_class]
        date = Link(r.date, f"{url}&date={r.date}")
        rows.append([date, *conditions, r.released, r.recaptured, r.efficiency])
    columns = texts("Time") + numbers("Distance (m)") + texts("Clip") + numbers("Turbidity class")
    return Table(
        "releases",
        "Efficiency releases",
        [Column("Date", "day"), *columns, *_COUNTS],
        rows,
        total=["Total", "", "", "", "", *counts(result.checked_releases)],
        caption=f"Marked fish released above the trap, and their recaptures: {catch.subject(run)}.",
        notes=notes,
        records=url,
    )


def unmatched(run: Run) -> list[Block]:
    url, lines = catch.catch_url(run, kind="recaptured"), TrapResult.of(run).unmatched
    table = Table(
        "unmatched",
        "Recaptures that fit no release",
        [Column("Date", "day"), Column("Clip", "text"), Column("Fish")],
        [[line.date, line.mark, Link(line.count, f"{url}&date={line.date}")] for line in lines],
        caption="These fish count neither as recaptures nor as unmarked catch.",
        records=url,
    )
    return [table] if lines else []


def _totals(run: Run) -> Table:
    checked = TrapResult.of(run).checked_releases
    releases = sorted(checked, key=lambda release: (release.distance or 0, release.group))
    ways: list[Callable[[EfficiencyRelease], str | None]] = [
        lambda release: distance_label(release.distance),
        lambda release: time_of_day(release.time),
        lambda release: release.group,
    ]
    treatments: dict[str, list[EfficiencyRelease]] = {}
    for label_of in ways:
        for label in filter(None, dict.fromkeys(map(label_of, releases))):
            treatments[label] = [release for release in releases if label_of(release) == label]
    return Table(
        "treatments",
        "Efficiency by treatment",
        [Column("Treatment", "text"), *_COUNTS],
        [[label, *counts(members)] for label, members in treatments.items()],
        total=["All releases", *counts(releases)],
        caption=f"Releases and recaptures by distance above the trap and time of day: {catch.subject(run)}.",
        records=_url(run),
    )


def _tests(run: Run, carlson: PooledExpansion) -> list[Block]:
    tests = [test for test in carlson.tests if test.p is not None]
    table = Table(
        "homogeneity",
        "Tests of equal efficiency",
        texts("Equal efficiency") + CHI_SQUARE_COLUMNS,
        [[t.name.removeprefix("Equal efficiency "), *cells_of_test(t)] for t in tests],
        caption=f"Chi-square tests of the share recaptured: {catch.subject(run)}.",
        notes=["The exact P is by Monte Carlo, where an expected count is under 5."],
    )
    return [table] if tests else []


def _model(run: Run) -> list[Block]:
    result = TrapResult.of(run)
    if not isinstance(fit := result.efficiency, EfficiencyModel):
        return [Paragraph(result.efficiency_problem)] if result.efficiency_problem else []
    wald = [Column("Wald χ²", decimals=2), Column("Binomial P", "p")]
    f_test = [Column("F", decimals=2), Column("P", "p")]
    terms = Table(
        "efficiency-terms",
        "What efficiency depends on",
        [Column("Term", "text"), Column("df"), *wald, *f_test],
        [[term.name, term.df, term.wald, term.binomial_p, term.f, term.p] for term in fit.terms],
        caption=f"A binomial model of {fit.releases} releases of {catch.subject(run)}. The F test allows "
        f"for a dispersion of {number(fit.dispersion, 2)} on {fit.residual_df} df.",
        notes=[warning.message for warning in fit.warnings],
    )
    coefficients = Table(
        "efficiency-coefficients",
        "Effects on efficiency",
        texts("Coefficient") + numbers("Effect", "SE", decimals=5),
        [[each.name, each.estimate, each.se] for each in fit.coefficients],
        caption="Effects on the logit of efficiency, for each unit of a covariate (distance in metres). The "
        "SEs allow for overdispersion.",
    )
    return [terms, coefficients]
