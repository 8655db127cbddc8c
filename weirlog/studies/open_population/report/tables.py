"""The tables of the Jolly-Seber and Schnabel fits."""

from estimation.results import HypothesisTest, Interval
from weirlog.analysis.models import Run
from weirlog.reports.blocks import Cell, Column, Link, Table
from weirlog.reports.formats import day
from weirlog.reports.links import records_url
from weirlog.studies.open_population.result import JollySeberFit, ModelFit, OpenPopulationResult, SchnabelFit

OCCASION_COLUMNS = [Column("Occasion", "text"), Column("Dates", "text")]
_INTERVAL = [Column("Method", "text"), *map(Column, ("Estimate", "SE", "Lower", "Upper"))]
_SURVIVAL = [Column("Survival", decimals=3), Column("SE", decimals=3)]


def dates(first: str, last: str) -> str:
    return day(first) if first == last else f"{day(first)}–{day(last)}"


def occasion_cells(run: Run, name: str) -> list[Cell]:
    """Its name, as a link to its fish, and its dates."""
    occasion = next(each for each in OpenPopulationResult.of(run).occasions if each.name == name)
    first, last = occasion.first, occasion.last
    fish = records_url(run.season, "fish", species=run.analysis.species, date__gte=first, date__lte=last)
    return [Link(name, fish), dates(first, last)]


def summary_counts(run: Run, fit: JollySeberFit) -> Table:
    labels = ("Caught, n", "Marked, m", "Released, R", "Seen again, r", "Missed, z")
    counts = {s.name: (s.caught, s.marked, s.released, s.recaptured_later, s.missed) for s in fit.strata}
    return Table(
        "mark-recapture-summary",
        "Marks and recaptures",
        [*OCCASION_COLUMNS, *map(Column, labels)],
        [[*occasion_cells(run, name), *row] for name, row in counts.items()],
        total=["Total", "", *map(sum, zip(*counts.values(), strict=True))],
        caption="Summarized mark-recapture data by occasion, in the notation of Seber (1982).",
        notes=[
            "Missed fish were seen before and after the occasion, but not on it. Losses on capture are n − R."
        ],
        records=records_url(run.season, "capture_event"),
    )


def parameters(run: Run, fit: JollySeberFit) -> Table:
    columns = [*map(Column, ("Abundance", "SE", "Recruits", "SE")), *_SURVIVAL]
    columns += [Column("Adjustment", decimals=3), Column("Escapement")]
    rows = [
        [
            *occasion_cells(run, row.name),
            *(row.estimate, row.se, row.recruits, row.recruits_se),
            *(row.survival, row.survival_se, row.adjustment, row.escapement),
        ]
        for row in fit.strata
    ]
    return Table(
        "jolly-seber-estimates",
        "Abundance, recruits, survival and escapement",
        [*OCCASION_COLUMNS, *columns],
        rows,
        total=["Total", *[""] * len(columns), fit.estimate],
        caption="Constrained Jolly-Seber estimates by occasion, and total escapement.",
        notes=[
            "Recruits, survival and escapement belong to the interval after the occasion. The first "
            "escapement is of all the fish that came before the second occasion."
        ],
    )


def adjusted(run: Run, fit: JollySeberFit) -> Table:
    fish = [Column(label, decimals=1) for label in ("Marked fish alive", "Abundance", "SE")]
    columns = [*OCCASION_COLUMNS, *fish, *_SURVIVAL, Column("Recruits", decimals=1)]
    rows = [
        [
            *occasion_cells(run, row.occasion),
            *(row.marked_alive, row.abundance, row.abundance_se, row.survival, row.survival_se, row.recruits),
        ]
        for row in fit.adjusted
    ]
    caption = "Bias-adjusted Jolly-Seber estimates with no constraints, as program JOLLY gives them."
    return Table("bias-adjusted-estimates", "Bias-adjusted estimates", columns, rows, caption=caption)


def _ends(interval: Interval | None) -> list[Cell]:
    return [interval.lower, interval.upper] if interval else [None, None]


def intervals(fit: JollySeberFit) -> Table:
    rows = [
        ["Delta method, log-normal", fit.estimate, fit.se, *_ends(fit.interval)],
        ["Delta method, ± 1.96 SE", fit.estimate, fit.se, *_ends(fit.conventional)],
    ]
    if fit.bootstrap:
        rows.append(["Bootstrap percentiles", fit.estimate, fit.bootstrap.se, *_ends(fit.bootstrap.interval)])
    rows.append(["With no constraints", fit.unconstrained, None, None, None])
    caption = "Escapement with its 95% interval, by method. The first leads."
    return Table("escapement-intervals", "Precision of the escapement", _INTERVAL, rows, caption=caption)


def schnabel_counts(run: Run, fit: SchnabelFit) -> Table:
    labels = ("Caught, C", "Recaptured, R", "Marks at large, M", "Estimate so far")
    columns = [*OCCASION_COLUMNS, *map(Column, labels)]
    rows = [
        [*occasion_cells(run, row.name), row.caught, row.recaptured, row.marks_at_large, row.estimate]
        for row in fit.strata
    ]
    caption = "Catch, recaptures and marks at large by occasion."
    return Table("schnabel-summary", "Marks and recaptures", columns, rows, caption=caption, dashboard=True)


def closed_estimates(fit: SchnabelFit) -> Table:
    rows = [["Schnabel", fit.estimate, fit.se, *_ends(fit.interval)]]
    if other := fit.schumacher_eschmeyer:
        rows.append(["Schumacher-Eschmeyer", other.estimate, other.se, *_ends(other.interval)])
    caption = "Abundance with its 95% interval, by method."
    return Table("closed-estimates", "Abundance", _INTERVAL, rows, caption=caption)


def chi_square_table(key: str, title: str, tests: list[HypothesisTest], caption: str) -> Table:
    p_values = [Column("P", "p"), Column("Exact P", "p")]
    columns = [Column("Test", "text"), Column("χ²", decimals=2), Column("df"), *p_values]
    rows = [[test.name, test.statistic, test.df, test.p, test.exact_p] for test in tests]
    note = "The exact P is by Monte Carlo, and is given where an expected count is under 5."
    return Table(key, title, columns, rows, caption=caption, notes=[note])


def fit_tests(fit: ModelFit) -> Table:
    caption = "Chi-square tests of the model's fit."
    return chi_square_table("goodness-of-fit", "Tests of fit", fit.tests, caption)
