"""The peak count of a season's surveys."""

import datetime
from collections.abc import Iterable
from dataclasses import dataclass

from estimation.results import Caution, Estimate, Stratum
from estimation.surveys.counts import Survey, check_one_season, grouped


@dataclass(frozen=True, kw_only=True)
class PeakCount(Estimate):
    """An index, with no SE. Each stratum is a reach, with its count in the peak week."""

    date: datetime.date


def peak_count(surveys: Iterable[Survey], *, include_dead: bool = True) -> PeakCount:
    """The most fish counted in one week: each reach's highest count that week, summed over reaches.

    For one reach this is simply the highest count. Repeat passes are never added together.

    >>> surveys = [Survey("2003-09-23", 3500), Survey("2003-10-01", 6394, 2), Survey("2003-10-09", 5907)]
    >>> peak_count(surveys).estimate
    6396
    """

    def fish(survey: Survey) -> float:
        return (survey.fish if include_dead else survey.live) or 0

    counted = [s for s in surveys if (s.fish if include_dead else s.live) is not None]
    counted.sort(key=lambda survey: survey.date)
    check_one_season(counted)
    weeks = [
        [max(passes, key=fish) for passes in grouped(week, lambda survey: survey.reach).values()]
        for week in grouped(counted, lambda survey: survey.week).values()
    ]
    peak = max(weeks, key=lambda week: sum(map(fish, week)))
    return PeakCount(
        method="peak-count",
        estimate=sum(map(fish, peak)),
        se=None,
        date=max(peak, key=fish).date,
        strata=tuple(Stratum(survey.reach, fish(survey), None, {"date": survey.date}) for survey in peak),
        warnings=tuple(_cautions(counted, peak)),
    )


def _cautions(counted: list[Survey], peak: list[Survey]) -> list[Caution]:
    cautions = []
    first, last = counted[0].date, counted[-1].date
    if first == last:
        message = "There is a single survey, which may have missed the peak. Survey again."
        cautions.append(Caution("single_survey", message))
    elif ends := {survey.date for survey in peak} & {first, last}:
        message = (
            f"The highest count is the {'last' if last in ends else 'first'} one, so the true peak may lie "
            "outside the surveys. Treat it as a minimum, and survey on both sides of the peak."
        )
        cautions.append(Caution("peak_not_bracketed", message))
    if missed := sorted({survey.reach for survey in counted} - {survey.reach for survey in peak}):
        message = (
            f"The peak week has no count for {', '.join(missed)}, so the peak is low. "
            "Survey every reach in the same week."
        )
        cautions.append(Caution("reaches_missed", message))
    return cautions
