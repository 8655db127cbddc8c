"""The tables of the Jolly-Seber and Schnabel fits."""

from collections.abc import Mapping
from typing import Any

from weirlog.analysis.kind import Json
from weirlog.analysis.models import Run
from weirlog.reports.blocks import Column, Link, Table
from weirlog.reports.formats import day
from weirlog.reports.links import records_url

_OCCASION = [Column("Occasion", "text"), Column("Dates", "text")]
_INTERVAL = [Column("Method", "text"), *(Column(label) for label in ("Estimate", "SE", "Lower", "Upper"))]


def occasion_cells(run: Run, name: str) -> list[Any]:
    """Its name, as a link to its fish, and its dates."""
    occasion = next(each for each in run.result["occasions"] if each["name"] == name)
    first, last = occasion["first"], occasion["last"]
    fish = records_url(run.season, "fish", species=run.analysis.species, date__gte=first, date__lte=last)
    return [Link(name, fish), day(first) if first == last else f"{day(first)}–{day(last)}"]


def _by_occasion(run: Run, key: str, title: str, columns: Mapping[str, Column], **others: Any) -> Table:
    rows = [
        [*occasion_cells(run, row["name"]), *(row[name] for name in columns)]
        for row in run.result["fit"]["strata"]
    ]
    return Table(key, title, [*_OCCASION, *columns.values()], rows, **others)


def summary_counts(run: Run) -> Table:
    columns = {
        "caught": Column("Caught, n"),
        "marked": Column("Marked, m"),
        "released": Column("Released, R"),
        "recaptured_later": Column("Seen again, r"),
        "missed": Column("Missed, z"),
    }
    return _by_occasion(
        run,
        "mark-recapture-summary",
        "Marks and recaptures",
        columns,
        total=["Total", "", *(sum(row[name] for row in run.result["fit"]["strata"]) for name in columns)],
        caption="Summarized mark-recapture data by occasion, in the notation of Seber (1982).",
        notes=[
            "Missed fish were seen before and after the occasion, but not on it. Losses on capture are n − R."
        ],
        records=records_url(run.season, "capture_event"),
    )


def parameters(run: Run) -> Table:
    fit = run.result["fit"]
    columns = {
        "estimate": Column("Abundance"),
        "se": Column("SE"),
        "recruits": Column("Recruits"),
        "recruits_se": Column("SE"),
        "survival": Column("Survival", decimals=3),
        "survival_se": Column("SE", decimals=3),
        "adjustment": Column("Adjustment", decimals=3),
        "escapement": Column("Escapement"),
    }
    return _by_occasion(
        run,
        "jolly-seber-estimates",
        "Abundance, recruits, survival and escapement",
        columns,
        total=["Total", *[""] * len(columns), fit["estimate"]],
        caption="Constrained Jolly-Seber estimates by occasion, and total escapement.",
        notes=[
            "Recruits, survival and escapement belong to the interval after the occasion. The first "
            "escapement is of all the fish that came before the second occasion."
        ],
    )


def adjusted(run: Run) -> Table:
    columns = {
        "marked_alive": Column("Marked fish alive", decimals=1),
        "abundance": Column("Abundance", decimals=1),
        "abundance_se": Column("SE", decimals=1),
        "survival": Column("Survival", decimals=3),
        "survival_se": Column("SE", decimals=3),
        "recruits": Column("Recruits", decimals=1),
    }
    return Table(
        "bias-adjusted-estimates",
        "Bias-adjusted estimates",
        [*_OCCASION, *columns.values()],
        [
            [*occasion_cells(run, row["occasion"]), *(row[name] for name in columns)]
            for row in run.result["fit"]["adjusted"]
        ],
        caption="Bias-adjusted Jolly-Seber estimates with no constraints, as program JOLLY gives them.",
    )


def _interval_row(name: str, estimate: float, se: float | None, interval: Json | None) -> list[Any]:
    return [name, estimate, se, *((interval or {}).get(end) for end in ("lower", "upper"))]


def intervals(run: Run) -> Table:
    fit = run.result["fit"]
    rows = [
        _interval_row("Delta method, log-normal", fit["estimate"], fit["se"], fit["interval"]),
        _interval_row("Delta method, ± 1.96 SE", fit["estimate"], fit["se"], fit["conventional"]),
    ]
    if bootstrap := fit["bootstrap"]:
        rows.append(
            _interval_row("Bootstrap percentiles", fit["estimate"], bootstrap["se"], bootstrap["interval"])
        )
    rows.append(_interval_row("With no constraints", fit["unconstrained"], None, None))
    caption = "Escapement with its 95% interval, by method. The first leads."
    return Table("escapement-intervals", "Precision of the escapement", _INTERVAL, rows, caption=caption)


def schnabel_counts(run: Run) -> Table:
    columns = {
        "caught": Column("Caught, C"),
        "recaptured": Column("Recaptured, R"),
        "marks_at_large": Column("Marks at large, M"),
        "estimate": Column("Estimate so far"),
    }
    caption = "Catch, recaptures and marks at large by occasion."
    return _by_occasion(
        run, "schnabel-summary", "Marks and recaptures", columns, caption=caption, dashboard=True
    )


def closed_estimates(run: Run) -> Table:
    fit = run.result["fit"]
    named = (("Schnabel", fit), ("Schumacher-Eschmeyer", fit["schumacher_eschmeyer"]))
    rows = [
        _interval_row(name, each["estimate"], each["se"], each["interval"]) for name, each in named if each
    ]
    caption = "Abundance with its 95% interval, by method."
    return Table("closed-estimates", "Abundance", _INTERVAL, rows, caption=caption)


def chi_square_table(key: str, title: str, tests: list[Json], caption: str) -> Table:
    columns = [
        Column("Test", "text"),
        Column("χ²", decimals=2),
        Column("df"),
        Column("P", "p"),
        Column("Exact P", "p"),
    ]
    return Table(
        key,
        title,
        columns,
        [[test[name] for name in ("name", "statistic", "df", "p", "exact_p")] for test in tests],
        caption=caption,
        notes=["The exact P is by Monte Carlo, and is given where an expected count is under 5."],
    )


def fit_tests(run: Run) -> Table:
    caption = "Chi-square tests of the model's fit."
    return chi_square_table("goodness-of-fit", "Tests of fit", run.result["fit"]["tests"], caption)
