"""Read a season's counts, and the project's other years."""

from weirlog.analysis.kind import Json
from weirlog.analysis.stored import as_json, as_stored
from weirlog.projects.models import Season
from weirlog.records.reading import live_records, rows_of
from weirlog.studies.surveys import observers, years
from weirlog.studies.surveys.result import SurveyReach, SurveysSettings


def species_in(season: Season) -> list[str]:
    counted = live_records(season, "survey_count")
    reported = live_records(season, "season_summary").filter(quantity__in=["peak_count", "survey_index"])
    found = {
        code for rows in (counted, reported) for code in rows.order_by().values_list("species", flat=True)
    }
    return sorted(found | ({season.species} if season.kind == Season.Kind.SURVEYS else set()))


def gather(season: Season, species: str, options: Json) -> Json:
    counts = years.counts_by_season(season, species)
    own = counts.get(str(season.id), [])
    places = rows_of(season.project.reaches.all(), ("name", "miles", "design", "stratum"))
    reaches = as_stored(list[SurveyReach], places)
    missed = live_records(season, "spawner_survey").filter(not_surveyed__isnull=False)
    inputs = {
        "year": season.year,
        "counts": own,
        "not_surveyed": rows_of(missed, ("date", "reach__name", "not_surveyed")),
        "reaches": reaches,
        "years": years.project_years(season, species, counts, reaches, as_stored(SurveysSettings, options)),
        "occasions": observers.sampled_occasions(season, species) if own else [],
    }
    return {name: as_json(value) for name, value in inputs.items()}
