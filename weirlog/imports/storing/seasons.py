"""Which season each row belongs to, and what a season that is missing would start as."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from typing import Any

from weirlog.imports.cells.years import given_year, winter_seasons
from weirlog.imports.findings import Findings, ReadError
from weirlog.imports.layouts import Row
from weirlog.projects.models import Project, Season
from weirlog.projects.services import SEASON_TEMPLATES
from weirlog.records.definitions import Form, Values

_KINDS = {
    Season.Kind.SMOLT_TRAP: ("trap_check", "trap_catch", "efficiency_release", "retention_check"),
    Season.Kind.SURVEYS: ("spawner_survey", "survey_count"),
    Season.Kind.TWO_EVENT: ("radio_tag", "tracking_survey", "detection", "punch_period"),
}


def rows_by_season(
    project: Project, form: Form, rows: Sequence[Row], findings: Findings
) -> dict[Season, list[Row]]:
    """A season that the project lacks is built, but not saved."""
    seasons = {season.year: season for season in project.seasons.all()}
    year_of = _year_finder(list(seasons.values()), rows, findings)
    by_year: dict[int, list[Row]] = defaultdict(list)
    for row in rows:
        by_year[year_of(row.values)].append(row)
    return {
        seasons.get(year) or _new_season(project, year, form, by_year[year], findings): by_year[year]
        for year in sorted(by_year)
    }


def _year_finder(seasons: list[Season], rows: Sequence[Row], findings: Findings) -> Callable[[Values], int]:
    chosen, supplied = given_year(findings, "season"), given_year(findings)
    dates = sorted({values["date"] for _, values in rows if "date" in values})
    winters = winter_seasons(dates, supplied)
    years = {date: int(date[:4]) for date in dates} | winters
    for season in seasons:
        if season.start_date and season.end_date:
            first, last = season.start_date.isoformat(), season.end_date.isoformat()
            years |= {date: season.year for date in dates if first <= date <= last}
    if winters and not chosen and "year" not in rows[0].values:
        first_season = years[dates[0]]
        end = max(date for date in dates if years[date] == first_season)
        findings.note(
            f"The dates run on over New Year, so they all go to season {first_season} (--season)."
            if end == dates[-1]
            else f"The seasons run on over New Year: {dates[0]} to {end} is season {first_season}, and so on."
        )

    def year_of(values: Values) -> int:
        year = chosen or values.get("year") or years.get(values.get("date", "")) or supplied
        if year is None:
            raise ReadError("The rows have no date or year to tell their season.", "year")
        return year

    return year_of


def _new_season(project: Project, year: int, form: Form, rows: list[Row], findings: Findings) -> Season:
    def commonest(name: str) -> list[Any]:
        counts = Counter[Any]()
        for _, values in rows:
            if name in values:
                counts[values[name]] += values.get("count") or 1
        return [value for value, _ in counts.most_common()]

    latest = project.seasons.first()
    kind = next((kind for kind, forms in _KINDS.items() if form.name in forms), None)
    if commonest("occasion") or commonest("stage"):
        kind = Season.Kind.OPEN_POPULATION if commonest("occasion") else Season.Kind.TWO_EVENT
    kind = kind or Season.Kind(latest.kind if latest else Season.Kind.WEIR)
    species = commonest("species") or ([latest.species] if latest else [])
    if not species:
        species = [next(iter(project.code_labels("species")))]
        findings.note(
            f"The file names no species, so a new season starts with {species[0]}. Change it in Setup."
        )
    study_species = latest.species if latest and latest.species in species else species[0]
    details = dict(SEASON_TEMPLATES.get(kind, {}))
    if length_types := commonest("length_type"):
        details["length_type"] = length_types[0]
    return Season(
        project=project, year=year, kind=kind, species=study_species, counted_species=species, **details
    )
