"""The nine survey indices of the Coquille River study (Weeks, Riggers and White 2003)."""

import datetime
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from statistics import fmean, stdev

from estimation.errors import EstimationError
from estimation.surveys.area import daily_means, fish_days
from estimation.surveys.counts import Reach, Survey, check_one_season, check_positive, grouped

INDEX_NAMES = (
    "peak count per mile by reach",
    "peak count per mile by period",
    "live AUC per mile",
    "peak redds per mile",
    "redd AUC per mile",
    "sum of dead",
    "dead per mile",
    "peak dead per mile by reach",
    "peak dead per mile by period",
)


@dataclass(frozen=True)
class SurveyIndex:
    """A mean over reaches, with their SD. `stratum` is empty where the design's strata are pooled."""

    name: str
    design: str
    stratum: str
    reaches: int
    mean: float
    sd: float | None


def survey_indices(
    surveys: Iterable[Survey],
    reaches: Iterable[Reach],
    *,
    stream_life: float | None = None,
    redd_life: float | None = None,
) -> tuple[SurveyIndex, ...]:
    """Each index for each design, pooled and by stratum.

    An index is left out where nothing that it needs was counted. The two areas under the curve need
    `stream_life` and `redd_life`, the days for which a fish or a redd can be seen.

    >>> surveys = [Survey("2002-11-04", 30, 6, reach="A"), Survey("2002-11-05", 10, 0, reach="B")]
    >>> index = survey_indices(surveys, [Reach("A", 0.5), Reach("B", 1)])[0]
    >>> index.name, index.mean
    ('peak count per mile by reach', 41.0)
    """
    surveys, known = list(surveys), {reach.name: reach for reach in reaches}
    check_one_season(surveys)
    for life, subject in ((stream_life, "stream life"), (redd_life, "redd life")):
        if life is not None:
            check_positive(life, subject)
    if unknown := sorted({survey.reach for survey in surveys} - known.keys()):
        raise EstimationError(
            f"Indices are per mile. Give the length of reach {', '.join(map(repr, unknown))}."
        )
    groups = grouped(surveys, lambda survey: (known[survey.reach].design, ""))
    in_strata = [survey for survey in surveys if known[survey.reach].stratum]
    groups |= grouped(in_strata, lambda survey: (known[survey.reach].design, known[survey.reach].stratum))
    miles = {name: reach.miles for name, reach in known.items()}
    return tuple(
        SurveyIndex(name, design, stratum, len(values), fmean(values), stdev(values) if values[1:] else None)
        for (design, stratum), group in sorted(groups.items())
        for name, values in zip(INDEX_NAMES, _reach_values(group, miles, stream_life, redd_life), strict=True)
        if values
    )


def _reach_values(
    surveys: list[Survey], miles: dict[str, float], stream_life: float | None, redd_life: float | None
) -> list[list[float]]:
    """For each index, in order, its value in each reach."""

    def per_mile(kind: str, measure: Callable[[list[Survey]], float], among: list[Survey]) -> list[float]:
        return [measure(passes) / miles[reach] for reach, passes in _counted(among, kind).items()]

    def peak(kind: str, among: list[Survey] = surveys) -> list[float]:
        return per_mile(kind, lambda passes: max(getattr(survey, kind) for survey in passes), among)

    def peak_week(kind: str) -> list[float]:
        weeks = grouped(sorted(surveys, key=lambda survey: survey.date), lambda survey: survey.week)
        return max(filter(None, (peak(kind, week) for week in weeks.values())), key=fmean, default=[])

    def area(kind: str, life: float | None) -> list[float]:
        if life is None:
            return []
        return per_mile(
            kind, lambda passes: fish_days(daily_means(_dated(passes, kind)), life) / life, surveys
        )

    def dead(passes: list[Survey]) -> float:
        # Two observers on one day see the same carcasses.
        return sum(count for _, count in daily_means(_dated(passes, "dead")))

    return [
        peak("fish"),
        peak_week("fish"),
        area("live", stream_life),
        peak("redds"),
        area("redds", redd_life),
        [dead(passes) for passes in _counted(surveys, "dead").values()],
        per_mile("dead", dead, surveys),
        peak("dead"),
        peak_week("dead"),
    ]


def _counted(surveys: list[Survey], kind: str) -> dict[str, list[Survey]]:
    return grouped((s for s in surveys if getattr(s, kind) is not None), lambda survey: survey.reach)


def _dated(passes: list[Survey], kind: str) -> list[tuple[datetime.date, float]]:
    return [(survey.date, getattr(survey, kind)) for survey in passes]
