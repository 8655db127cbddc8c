"""The tables of a composition result."""

from collections.abc import Sequence

from estimation.ages import brood_year
from estimation.intervals import normal_interval
from weirlog.analysis.kind import Json
from weirlog.analysis.models import Run
from weirlog.records.definitions.fields import SEX
from weirlog.reports.blocks import Column, Link, Table
from weirlog.reports.formats import species_words
from weirlog.reports.links import records_url

LENGTH_CLASS = 50
_SHARES = {
    "proportion": Column("Percent", "percent", 1),
    "se_proportion": Column("SE of percent", "percent", 1),
    "fish": Column("Fish"),
    "se_fish": Column("SE of fish"),
}
_LENGTHS = {"mean_length": Column("Mean length (mm)"), "se_length": Column("SE of length", decimals=1)}


def subject(run: Run) -> str:
    """The end of a caption, so that it can stand alone."""
    return f"{species_words(run.result['species'])} in {run.season.year}"


def samples_url(run: Run, **filters: object) -> str:
    if run.result["from_summaries"]:
        return records_url(
            run.season, "season_summary", species=run.analysis.species, quantity="age_sex", **filters
        )
    return records_url(run.season, "fish", species=run.analysis.species, **filters)


def by_age_and_sex(run: Run) -> Table | None:
    result = run.result
    if not (groups := [*result["by_age_and_sex"], *result["by_age"]]):
        return None
    # Smolts are aged by their winters in fresh water alone, which is no total age.
    broods = result["adults"]
    labels = [
        [
            SEX.choices.get(g["sex"], "All"),
            g["age"],
            *([str(brood_year(g["age"], run.season.year))] if broods else []),
        ]
        for g in groups
    ]
    columns = [Column(name, "text") for name in ("Sex", "Age", *(["Brood year"] if broods else []))]
    title = "Age, sex and length" if _with_values(_LENGTHS, groups) else "Age and sex composition"
    return _table(run, "age-sex-length", title, "Age and sex composition", columns, labels, groups)


def by_sex(run: Run) -> Table | None:
    if not (groups := run.result["by_sex"]):
        return None
    labels = [[SEX.choices[group["sex"]]] for group in groups]
    title = "Sex and length" if _with_values(_LENGTHS, groups) else "Sex composition"
    return _table(run, "sex-length", title, "Sex composition", [Column("Sex", "text")], labels, groups)


def age_intervals(run: Run) -> Table | None:
    groups = [group for group in run.result["by_age"] if group["se_fish"] is not None]
    sexed = {(group["age"], group["sex"]): group["proportion"] for group in run.result["by_age_and_sex"]}

    def row(group: Json) -> list[object]:
        interval = normal_interval(group["fish"], group["se_fish"], floor=0)
        females, males = (sexed.get((group["age"], sex), 0) for sex in "FM")
        shares = [part / (females + males) if females + males else None for part in (females, males)]
        return [group["age"], group["fish"], group["se_fish"], interval.lower, interval.upper, *shares]

    if not groups:
        return None
    return Table(
        "age-intervals",
        "Fish by age",
        [
            *(Column("Age", "text"), *map(Column, ("Fish", "SE", "95% lower", "95% upper"))),
            *(Column(label, "percent", 1) for label in ("Female", "Male")),
        ],
        [row(group) for group in groups],
        caption=f"Fish of each age, and the sexes' shares within it, for {subject(run)}.",
        notes=[
            "The interval is the estimate ± 1.96 SE, and allows for the error of the whole run's estimate."
        ],
    )


def by_length(run: Run) -> Table | None:
    if not (groups := run.result["by_length"]):
        return None
    figures = _with_values(_SHARES, groups)
    return Table(
        "length-classes",
        "Length composition",
        [Column("Length (mm)", "text"), Column("Sampled"), *figures.values()],
        [[length_class(group), group["n"], *(group[name] for name in figures)] for group in groups],
        caption=f"Length composition ({run.result['length_type']}) of {subject(run)}.",
        records=samples_url(run, length__isnull=False),
    )


def periods(run: Run) -> Table | None:
    if not (found := run.result.get("periods")):
        return None
    figures = ("passage", "sampled", "aged")
    return Table(
        "composition-periods",
        "Samples by period",
        [Column("From", "day"), Column("To", "day"), Column("Passage"), Column("Sampled"), Column("Aged")],
        [[period[name] for name in ("first_day", "last_day", *figures)] for period in found],
        caption=f"The periods by whose weir passage the samples were weighted, for {subject(run)}.",
        total=["Total", "", *(sum(period[name] for period in found) for name in figures)],
    )


def length_class(group: Json) -> str:
    return f"{group['length_from']}–{group['length_from'] + LENGTH_CLASS - 1}"


def _with_values(columns: dict[str, Column], groups: Sequence[Json]) -> dict[str, Column]:
    return {name: column for name, column in columns.items() if any(g[name] is not None for g in groups)}


def _table(
    run: Run,
    key: str,
    title: str,
    what: str,
    columns: list[Column],
    labels: list[list[str]],
    groups: list[Json],
) -> Table:
    figures = _with_values(_SHARES | _LENGTHS, groups)
    rows = [
        [*label, Link(g["n"], samples_url(run, sex=g["sex"], age=g["age"])), *(g[name] for name in figures)]
        for label, g in zip(labels, groups, strict=True)
    ]
    lengths = f", with mean length ({run.result['length_type']})," if "mean_length" in figures else ""
    notes = []
    sexed, everyone = (sum(g["n"] for g in groups if bool(g["sex"]) == known) for known in (True, False))
    if 0 < sexed < everyone:
        notes.append("The rows for all fish include those that were aged but not sexed.")
    if run.result["source"] == "two_event" and not run.result["from_summaries"]:
        notes.append("Standard errors are by formula, even where abundance has them by bootstrap.")
    return Table(
        key,
        title,
        [*columns, Column("Sampled"), *figures.values()],
        rows,
        caption=f"{what}{lengths} of {subject(run)}.",
        notes=notes,
        records=samples_url(run),
    )
