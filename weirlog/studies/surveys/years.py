"""What each season of a project has of survey counts, indices and abundance."""

import datetime
from collections import defaultdict
from collections.abc import Iterable

from estimation import EstimationError, Reach, Survey, peak_count, survey_indices
from estimation.surveys.counts import checked_date, grouped
from estimation.surveys.indices import INDEX_NAMES, SurveyIndex
from weirlog.analysis.models import Analysis
from weirlog.analysis.results import abundance_run, headline_of, in_order, with_headlines
from weirlog.analysis.stored import Number, Part, as_stored
from weirlog.projects.models import Season
from weirlog.records.models import SeasonSummary, SurveyCount
from weirlog.records.reading import rows_of, select_rows
from weirlog.studies.surveys.result import Abundance, Count, SurveyReach, SurveysSettings, Year

PEAK = "peak count"
# With no end date, a season is over this long after its last survey.
_QUIET_SPELL = datetime.timedelta(days=30)
# A survey is calibrated against adults that were counted or estimated by other means.
_CALIBRATING_KINDS = ("passage", "two_event", "open_population")
_COUNT_FIELDS = (
    *("spawner_survey", "season", "date", "live", "dead", "redds"),
    *("spawner_survey__observer", "spawner_survey__direction", "spawner_survey__reach__name"),
)


class _Summary(Part):
    season: str
    quantity: str
    value: Number
    se: Number | None
    name: str | None
    reach__name: str | None


def counts_by_season(season: Season, species: str) -> dict[str, list[Count]]:
    """The counts of every season in the project, in one query. A survey's lines add up to one count."""
    counts = SurveyCount.objects.filter(
        season__project=season.project,
        species=species,
        voided__in=[False],
        spawner_survey__not_surveyed__isnull=True,
    ).order_by("date", "position")
    by_season = defaultdict(list)
    for lines in grouped(select_rows(counts, _COUNT_FIELDS), lambda line: line[0]).values():
        _, season_id, *values = lines[0]
        count = Count(*values)
        count.live, count.dead, count.redds = (_total(line[i] for line in lines) for i in (3, 4, 5))
        by_season[season_id].append(count)
    return by_season


def _total(counts: Iterable[int | None]) -> int | None:
    given = [count for count in counts if count is not None]
    return sum(given) if given else None


def as_surveys(counts: Iterable[Count]) -> list[Survey]:
    return [Survey(checked_date(row.date), row.live, row.dead, row.redds, row.reach) for row in counts]


def has_fish_count(survey: Survey, options: SurveysSettings) -> bool:
    return (survey.fish if options.include_dead else survey.live) is not None


def indices_of(
    surveys: list[Survey], reaches: list[SurveyReach], options: SurveysSettings
) -> tuple[SurveyIndex, ...]:
    """Of the reaches whose length is known."""
    measured = {r.name: Reach(r.name, r.miles, r.design, r.stratum) for r in reaches if r.miles}
    usable = [survey for survey in surveys if survey.reach in measured]
    if not usable:
        return ()
    return survey_indices(
        usable, measured.values(), stream_life=options.stream_life, redd_life=options.redd_life
    )


def project_years(
    season: Season,
    species: str,
    counts: dict[str, list[Count]],
    reaches: list[SurveyReach],
    options: SurveysSettings,
) -> list[Year]:
    """Every year under this season's options, so that all the factors are of the same index."""
    summaries = SeasonSummary.objects.filter(
        season__project=season.project, species=species, voided__in=[False]
    ).order_by("position")
    figures = as_stored(list[_Summary], rows_of(summaries, _Summary.__struct_fields__))
    reported = grouped(figures, lambda row: row.season)
    calibrating = Analysis.objects.filter(
        season__project=season.project, species=species, kind__in=_CALIBRATING_KINDS
    )
    analyses = grouped(with_headlines(calibrating), lambda analysis: analysis.season_id)
    years = []
    for each in season.project.seasons.order_by("year"):
        rows = grouped(reported.get(str(each.id), []), lambda row: row.quantity)
        surveys = as_surveys(counts.get(str(each.id), []))
        by_reach = {row.reach__name: row.value for row in rows.get("peak_count", [])}
        indices, problem = _indices(surveys, reaches, options)
        if by_reach:
            indices[PEAK] = by_reach.get(None, sum(by_reach.values()))
        indices |= {_reported_name(row): row.value for row in rows.get("survey_index", [])}
        if indices or problem:
            year = Year(
                year=each.year,
                indices=indices,
                peak_is_reported=bool(by_reach),
                reach_peaks={reach: value for reach, value in by_reach.items() if reach},
                abundance=_abundance(each, analyses.get(each.id, []), rows.get("escapement", [])),
                under_way=_is_under_way(each, surveys),
                problem=problem,
            )
            years.append(year)
    return years


def _is_under_way(season: Season, surveys: list[Survey]) -> bool:
    """Part of a run over part of its surveys is no calibration."""
    end = season.end_date or (surveys[-1].date + _QUIET_SPELL if surveys else None)
    return not season.locked and end is not None and end >= season.today()


def _indices(
    surveys: list[Survey], reaches: list[SurveyReach], options: SurveysSettings
) -> tuple[dict[str, Number], str]:
    """One year's faulty dates must not stop the other years' analyses."""
    try:
        found = indices_of(surveys, reaches, options)
        designs = {index.design.lower() for index in found}
        indices = {index_label(index, designs): index.mean for index in found}
        if any(has_fish_count(survey, options) for survey in surveys):
            indices = {PEAK: peak_count(surveys, include_dead=options.include_dead).estimate or 0, **indices}
    except EstimationError as error:
        return {}, str(error)
    return indices, ""


def index_label(index: SurveyIndex, designs: set[str]) -> str:
    """The standard surveys go by the bare name, so that they line up with years known only by a summary."""
    is_main = index.design.lower() == ("standard" if "standard" in designs else "")
    qualifier = ", ".join(filter(None, ("" if is_main else index.design or "no design", index.stratum)))
    return f"{index.name} ({qualifier})" if qualifier else index.name


def _reported_name(row: _Summary) -> str:
    name = row.name or "survey index"
    name = next((known for known in INDEX_NAMES if known.lower() == name.lower()), name)
    return f"{name} ({row.reach__name})" if row.reach__name else name


def _abundance(season: Season, analyses: list[Analysis], summaries: list[_Summary]) -> Abundance | None:
    headline = headline_of(abundance_run(in_order(season, analyses)))
    # Fish that were taken out of the river were not there to be counted.
    if headline and (fish := headline.spawners).estimate is not None:
        return Abundance(fish.estimate, fish.se, fish.lower, fish.upper, fish.interval_kind)
    whole = [row for row in summaries if not row.reach__name]
    return Abundance(whole[-1].value, whole[-1].se) if whole else None
