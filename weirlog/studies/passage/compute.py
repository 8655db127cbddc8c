"""Total the daily counts, project the run, and keep what the pages and reports need."""

from collections import Counter
from collections.abc import Iterator

import numpy as np
from django.utils.text import capfirst

from estimation import Caution, EstimationError, Passage, Projection, goal_progress, project_run
from estimation.passage import share_in_words
from estimation.projection import shift_years, years_between
from weirlog.analysis.kind import Headline, Json, Outcome
from weirlog.analysis.stored import as_stored, fields_of
from weirlog.jobs.progress import Progress
from weirlog.studies.passage.record_cautions import record_cautions
from weirlog.studies.passage.result import Day, EarlierYear, PassageResult, ProjectedRun, Timing
from weirlog.studies.passage.series import season_passage

# Earlier years are drawn at most this many points each, which keeps a long record's page light.
_POINTS_A_YEAR = 45


def compute(inputs: Json, options: Json, rng: np.random.Generator, progress: Progress) -> Outcome:
    if not inputs["was_counted"]:
        inputs = inputs | {"goal": None, "earlier": []}
    under_way, goal, fill = inputs["under_way"], inputs["goal"], options["fill"]
    opening, closing = inputs["season_dates"]
    result = season_passage(inputs["days"], fill, rng, tails=[opening, None if under_way else closing])
    earlier = {}
    cautions = [caution for caution in result.warnings if not (under_way and caution.code == "busy_end")]
    for year in inputs["earlier"]:
        try:
            earlier[year["year"]] = season_passage(year["days"], fill, rng)
        except EstimationError as error:
            cautions.append(Caution("year_left_out", f"{year['year']} is left out. {error}"))

    projection = None
    if under_way:
        try:
            projection = _projection(inputs, result, list(earlier.values()), fill, rng)
            cautions.extend(projection.warnings)
        except EstimationError as error:
            cautions.append(Caution(error.code, str(error)))
    days = list(_days(result, inputs["days"]))
    cautions.extend(record_cautions(days, inputs))
    others: Counter[str] = Counter()
    for day in inputs["days"]:
        others.update(day["others"])
    fish = result.counted if result.estimate is None else result.estimate
    stored = PassageResult(
        **fields_of(result, "days", "timing"),
        days=days,
        timing=_timing(result) if inputs["was_counted"] else None,
        species=inputs["species"],
        site=inputs["site"],
        under_way=under_way,
        goal=goal,
        removed_above=inputs["removed_above"],
        supplied=sum(day["estimated"] or 0 for day in inputs["days"]),
        others=others,
        progress=goal_progress(max(fish - inputs["removed_above"], 0), goal) if goal else None,
        projection=as_stored(ProjectedRun, projection) if projection else None,
        earlier=[_earlier_year(year, then, result) for year, then in earlier.items() if then.estimate],
    )
    return Outcome.of(stored, _headline(result, projection, inputs), cautions)


def _projection(
    inputs: Json, result: Passage, earlier: list[Passage], fill: str, rng: np.random.Generator
) -> Projection:
    if inputs["last_day_is_open"]:
        # Today's count is still growing, and would be set against whole days of other years.
        finished = inputs["days"][:-1]
        if all(day["counted"] is None for day in finished):
            raise EstimationError("The run will be projected once a whole day is counted.", code="too_early")
        result = season_passage(finished, fill, rng, tails=inputs["season_dates"][:1])
    goal, removed = inputs["goal"], inputs["removed_above"]
    # The goal is for spawners, so passage must also cover the fish taken above the weir.
    to_pass = (goal[0] + removed, None if goal[1] is None else goal[1] + removed) if goal else None
    return project_run(result, earlier, goal=to_pass)


def _days(result: Passage, recorded: list[Json]) -> Iterator[Day]:
    by_date = {day["date"]: day for day in recorded}
    for day in result.days:
        iso = day.date.isoformat()
        outside = not recorded[0]["date"] <= iso <= recorded[-1]["date"]
        record = by_date.get(iso, {"status": "not_operating" if outside else "no_record"})
        yield Day(
            **fields_of(day),
            status=record["status"],
            supplied=record.get("estimated") or 0,
            water_depth=record.get("water_depth"),
            water_temperature=record.get("water_temperature"),
        )


def _timing(result: Passage) -> Timing | None:
    return as_stored(Timing, result.timing) if result.timing else None


def _earlier_year(year: int, then: Passage, now: Passage) -> EarlierYear:
    years_ago, step = years_between(then, now), len(then.days) // _POINTS_A_YEAR + 1
    drawn = (*then.days[::step], then.days[-1])
    points = {shift_years(day.date, years_ago).isoformat(): day.cumulative for day in drawn}
    return EarlierYear(
        year=year,
        estimate=then.counted + then.filled,
        timing=_timing(then),
        to_date=then.passed_by(shift_years(now.days[-1].date, -years_ago)),
        cumulative=list(points.items()),
    )


def _headline(result: Passage, projection: Projection | None, inputs: Json) -> Headline:
    label = "Weir passage to date" if inputs["under_way"] else "Weir passage"
    if result.estimate is None:
        return Headline(
            label=label, estimate=None, note=f"At least {result.counted:,}; too much was missed for a total."
        )
    if not inputs["was_counted"]:
        return Headline(label=label, estimate=None, note="No count of this species has been entered.")
    notes = [] if result.filled else ["Every day was counted." if result.se == 0 else "Counted fish only."]
    if result.filled_share:
        notes.append(f"{capfirst(share_in_words(result.filled_share))} of the total is estimated.")
    if projection:
        notes.append(f"Projected to reach {projection.estimate:,.0f}.")
    details: Json = {
        "note": " ".join(notes),
        "parts": [("counted", result.counted), ("estimated", result.filled)] if result.filled else (),
        "is_abundance": inputs["is_abundance"],
        "removed": inputs["removed_above"],
    }
    if result.se:
        return Headline.of(result, label, **details)
    return Headline(label=label, estimate=result.estimate, **details)
