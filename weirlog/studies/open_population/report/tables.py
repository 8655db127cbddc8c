"""The tables of the Jolly-Seber and Schnabel fits."""

from estimation.results import HypothesisTest, Interval
from weirlog.analysis.models import Run
from weirlog.reports.blocks import Cell, Column, Link, Table, numbers, texts
from weirlog.reports.estimates import CHI_SQUARE_COLUMNS, cells_of_test
from weirlog.reports.formats import day
from weirlog.reports.links import records_url, species_url
from weirlog.studies.open_population.result import JollySeberFit, OpenPopulationResult, SchnabelFit

OCCASION_COLUMNS = texts("Occasion", "Dates")
_INTERVAL = texts("Method") + numbers("Estimate", "SE", "Lower", "Upper")
_SURVIVAL = numbers("Survival", "SE", decimals=3)


def dates(first: str, last: str) -> str:
    return day(first) if first == last else f"{day(first)}–{day(last)}"


def occasion_cells(run: Run, name: str) -> list[Cell]:
    """Its name, as a link to its fish, and its dates."""
    occasion = next(each for each in OpenPopulationResult.of(run).occasions if each.name == name)
    first, last = occasion.first, occasion.last
    fish = species_url(run, "fish", date__gte=first, date__lte=last)
    return [Link(name, fish), dates(first, last)]


def summary_counts(run: Run, fit: JollySeberFit) -> Table:
    labels = ("Caught, n", "Marked, m", "Released, R", "Seen again, r", "Missed, z")
    counts = {s.name: (s.caught, s.marked, s.released, s.recaptured_later, s.missed) for s in fit.strata}
    note = "Missed fish were seen before and after the occasion, but not on it. Losses on capture are n − R."
    return Table(
        "mark-recapture-summary",
        "Marks and recaptures",
        OCCASION_COLUMNS + numbers(*labels),
        [[*occasion_cells(run, name), *row] for name, row in counts.items()],
        total=["Total", "", *map(sum, zip(*counts.values(), strict=True))],
        caption="Summarized mark-recapture data by occasion, in the notation of Seber (1982).",
        notes=[note],
        records=records_url(run.season, "capture_event"),
    )


def parameters(run: Run, fit: JollySeberFit) -> Table:
    columns = numbers("Abundance", "SE", "Recruits", "SE") + _SURVIVAL
    columns += [Column("Adjustment", decimals=3), Column("Escapement")]
    rows = []
    for s in fit.strata:
        figures = [s.estimate, s.se, s.recruits, s.recruits_se, s.survival, s.survival_se]
        rows.append([*occasion_cells(run, s.name), *figures, s.adjustment, s.escapement])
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
    fish = numbers("Marked fish alive", "Abundance", "SE", decimals=1)
    columns = [*OCCASION_COLUMNS, *fish, *_SURVIVAL, Column("Recruits", decimals=1)]
    rows = []
    for row in fit.adjusted:
        figures = [row.marked_alive, row.abundance, row.abundance_se, row.survival, row.survival_se]
        rows.append([*occasion_cells(run, row.occasion), *figures, row.recruits])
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
    labels = ("Caught, C", "Recaptured, R", "Released marked", "Marks at large, M", "Estimate so far")
    columns = OCCASION_COLUMNS + numbers(*labels)
    rows = [
        [*occasion_cells(run, s.name), s.caught, s.recaptured, s.released, s.marks_at_large, s.estimate]
        for s in fit.strata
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
    rows = [[test.name, *cells_of_test(test)] for test in tests]
    note = "The exact P is by Monte Carlo, and is given where an expected count is under 5."
    return Table(key, title, texts("Test") + CHI_SQUARE_COLUMNS, rows, caption=caption, notes=[note])
