"""The tables of a composition result."""

from collections.abc import Callable, Sequence

from estimation.ages import brood_year
from estimation.intervals import normal_interval
from weirlog.analysis.models import Run
from weirlog.analysis.stored_composition import Group, LengthGroup
from weirlog.records.definitions.fields import SEX
from weirlog.reports.blocks import Column, Link, Table, numbers, percents, texts
from weirlog.reports.formats import species_words
from weirlog.reports.links import species_url
from weirlog.studies.composition.result import CompositionResult

LENGTH_CLASS = 50
_Figures = dict[Column, Callable[[Group], float | None]]
_SHARES: _Figures = {
    Column("Percent", "percent", 1): lambda group: group.proportion,
    Column("SE of percent", "percent", 1): lambda group: group.se_proportion,
    Column("Fish"): lambda group: group.fish,
    Column("SE of fish"): lambda group: group.se_fish,
}
_LENGTHS: _Figures = {
    Column("Mean length (mm)"): lambda group: group.mean_length,
    Column("SE of length", decimals=1): lambda group: group.se_length,
}


def subject(run: Run) -> str:
    """The end of a caption, so that it can stand alone."""
    return f"{species_words(CompositionResult.of(run).species)} in {run.season.year}"


def samples_url(run: Run, **filters: object) -> str:
    if CompositionResult.of(run).from_summaries:
        return species_url(run, "season_summary", quantity="age_sex", **filters)
    return species_url(run, "fish", **filters)


def by_age_and_sex(run: Run) -> Table | None:
    result = CompositionResult.of(run)
    if not (groups := [*result.by_age_and_sex, *result.by_age]):
        return None
    columns, labels = texts("Sex", "Age"), [[SEX.choices.get(g.sex or "", "All"), g.age] for g in groups]
    # Smolts are aged by their winters in fresh water alone, which is no total age.
    if result.adults:
        columns += texts("Brood year")
        labels = [[sex, age, str(brood_year(age, run.season.year))] for sex, age in labels]
    title = "Age, sex and length" if _with_values(_LENGTHS, groups) else "Age and sex composition"
    return _table(run, "age-sex-length", title, "Age and sex composition", columns, labels, groups)


def by_sex(run: Run) -> Table | None:
    if not (groups := CompositionResult.of(run).by_sex):
        return None
    labels = [[SEX.choices[group.sex]] for group in groups]
    title = "Sex and length" if _with_values(_LENGTHS, groups) else "Sex composition"
    return _table(run, "sex-length", title, "Sex composition", texts("Sex"), labels, groups)


def age_intervals(run: Run) -> Table | None:
    result, rows = CompositionResult.of(run), []
    sexed = {(group.age, group.sex): group.proportion for group in result.by_age_and_sex}
    for group in result.by_age:
        if group.fish is not None and group.se_fish is not None:
            interval = normal_interval(group.fish, group.se_fish, floor=0)
            females, males = (sexed.get((group.age, sex), 0) for sex in "FM")
            shares = [part / (females + males) if females + males else None for part in (females, males)]
            rows.append([group.age, group.fish, group.se_fish, interval.lower, interval.upper, *shares])
    if not rows:
        return None
    note = "The interval is the estimate ± 1.96 SE, and allows for the error of the whole run's estimate."
    return Table(
        "age-intervals",
        "Fish by age",
        texts("Age") + numbers("Fish", "SE", "95% lower", "95% upper") + percents("Female", "Male"),
        rows,
        caption=f"Fish of each age, and the sexes' shares within it, for {subject(run)}.",
        notes=[note],
    )


def by_length(run: Run) -> Table | None:
    result = CompositionResult.of(run)
    if not (groups := result.by_length):
        return None
    figures = _with_values(_SHARES, groups)
    return Table(
        "length-classes",
        "Length composition",
        [Column("Length (mm)", "text"), Column("Sampled"), *figures],
        [[length_class(g), g.n, *(figure(g) for figure in figures.values())] for g in groups],
        caption=f"Length composition ({result.length_type}) of {subject(run)}.",
        records=samples_url(run, length__isnull=False),
    )


def periods(run: Run) -> Table | None:
    if not (found := CompositionResult.of(run).periods):
        return None
    counts = [(period.passage, period.sampled, period.aged) for period in found]
    return Table(
        "composition-periods",
        "Samples by period",
        [Column("From", "day"), Column("To", "day"), Column("Passage"), Column("Sampled"), Column("Aged")],
        [[p.first_day, p.last_day, p.passage, p.sampled, p.aged] for p in found],
        caption=f"The periods by whose weir passage the samples were weighted, for {subject(run)}.",
        total=["Total", "", *map(sum, zip(*counts, strict=True))],
    )


def length_class(group: LengthGroup) -> str:
    return f"{group.length_from}–{group.length_from + LENGTH_CLASS - 1}"


def _with_values(figures: _Figures, groups: Sequence[Group]) -> _Figures:
    return {
        column: figure for column, figure in figures.items() if any(figure(g) is not None for g in groups)
    }


def _table(
    run: Run,
    key: str,
    title: str,
    what: str,
    columns: list[Column],
    labels: list[list[str]],
    groups: Sequence[Group],
) -> Table:
    result, figures = CompositionResult.of(run), _with_values(_SHARES | _LENGTHS, groups)
    rows = []
    for label, group in zip(labels, groups, strict=True):
        sampled = Link(group.n, samples_url(run, sex=group.sex, age=group.age))
        rows.append([*label, sampled, *(figure(group) for figure in figures.values())])
    lengths = f", with mean length ({result.length_type})," if _with_values(_LENGTHS, groups) else ""
    notes = []
    sexed, everyone = (sum(g.n for g in groups if bool(g.sex) == known) for known in (True, False))
    if 0 < sexed < everyone:
        notes.append("The rows for all fish include those that were aged but not sexed.")
    if result.source == "two_event" and not result.from_summaries:
        notes.append("Standard errors are by formula, even where abundance has them by bootstrap.")
    columns, caption = [*columns, Column("Sampled"), *figures], f"{what}{lengths} of {subject(run)}."
    return Table(key, title, columns, rows, caption=caption, notes=notes, records=samples_url(run))
