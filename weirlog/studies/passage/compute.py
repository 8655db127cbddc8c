"""Total the daily counts, project the run, and keep what the pages and reports need."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date

import numpy as np

from estimation import Caution, EstimationError, Passage, Projection, goal_progress, passage, project_run
from estimation.projection import shift_years, years_between
from weirlog.analysis.kind import Headline, Json, Outcome
from weirlog.jobs.progress import Progress
from weirlog.studies.passage.record_cautions import record_cautions

# Earlier years are drawn at most this many points each, which keeps a long record's page light.
_POINTS_A_YEAR = 45


def compute(inputs: Json, options: Json, rng: np.random.Generator, progress: Progress) -> Outcome:
    if not inputs["was_counted"]:
        inputs = inputs | {"goal": None, "earlier": []}
    under_way, goal, fill = inputs["under_way"], inputs["goal"], options["fill"]
    opening, closing = inputs["season_dates"]
    result = _passage(inputs["days"], fill, rng, tails=[opening, None if under_way else closing])
    earlier = {}
    cautions = [caution for caution in result.warnings if not (under_way and caution.code == "busy_end")]
    for year in inputs["earlier"]:
        try:
            earlier[year["year"]] = _passage(year["days"], fill, rng)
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
    return Outcome(
        {
            **result.to_dict(),
            **{name: inputs[name] for name in ("species", "site", "under_way", "goal", "removed_above")},
            "days": days,
            **({} if inputs["was_counted"] else {"timing": None}),
            "supplied": sum(day["estimated"] or 0 for day in inputs["days"]),
            "others": others,
            "progress": goal_progress(max(fish - inputs["removed_above"], 0), goal) if goal else None,
            "projection": projection,
            "earlier": [_earlier_year(year, then, result) for year, then in earlier.items() if then.estimate],
        },
        _headline(result, projection, inputs),
        cautions,
    )


def _passage(
    days: list[Json], fill: str, rng: np.random.Generator, tails: Sequence[str | None] = ()
) -> Passage:
    """Days before a weir goes in or after it comes out are not missed days, unless the curve fills them."""
    operating = [day["date"] for day in days if day["status"] != "not_operating" or day["estimated"]]
    if fill != "curve":
        days = [day for day in days if operating and operating[0] <= day["date"] <= operating[-1]]
    counts = {day["date"]: day["counted"] for day in days}
    if fill == "curve":
        counts = dict.fromkeys(filter(None, tails)) | counts
    estimated = {day["date"]: day["estimated"] for day in days if day["estimated"] is not None}
    # A partial day that the crew has already made up for is not filled again.
    partial = [day["date"] for day in days if day["status"] == "partial" and not day["estimated"]]
    return passage(
        counts, counts.values(), partial=partial, estimated=estimated, net=True, fill=fill, rng=rng
    )


def _projection(
    inputs: Json, result: Passage, earlier: list[Passage], fill: str, rng: np.random.Generator
) -> Projection:
    if inputs["last_day_is_open"]:
        # Today's count is still growing, and would be set against whole days of other years.
        finished = inputs["days"][:-1]
        if all(day["counted"] is None for day in finished):
            raise EstimationError("The run will be projected once a whole day is counted.", code="too_early")
        result = _passage(finished, fill, rng, tails=inputs["season_dates"][:1])
    goal, removed = inputs["goal"], inputs["removed_above"]
    # The goal is for spawners, so passage must also cover the fish taken above the weir.
    to_pass = (goal[0] + removed, None if goal[1] is None else goal[1] + removed) if goal else None
    return project_run(result, earlier, goal=to_pass)


def _days(result: Passage, recorded: list[Json]) -> Iterator[Json]:
    by_date = {day["date"]: day for day in recorded}
    for day in result.days:
        iso = day.date.isoformat()
        outside = not recorded[0]["date"] <= iso <= recorded[-1]["date"]
        record = by_date.get(iso, {"status": "not_operating" if outside else "no_record"})
        yield {
            **vars(day),
            "status": record["status"],
            "supplied": record.get("estimated") or 0,
            **{name: record.get(name) for name in ("water_depth", "water_temperature")},
        }


def _earlier_year(year: int, then: Passage, now: Passage) -> Json:
    years_ago, step = years_between(then, now), len(then.days) // _POINTS_A_YEAR + 1
    points: dict[date, int] = {
        shift_years(day.date, years_ago): day.cumulative for day in (*then.days[::step], then.days[-1])
    }
    return {
        "year": year,
        "estimate": then.estimate,
        "timing": then.timing,
        "to_date": then.passed_by(shift_years(now.days[-1].date, -years_ago)),
        "cumulative": list(points.items()),
    }


def _headline(result: Passage, projection: Projection | None, inputs: Json) -> Headline:
    label = "Weir passage to date" if inputs["under_way"] else "Weir passage"
    if result.estimate is None:
        return Headline(
            label=label, estimate=None, note=f"At least {result.counted:,}; too much was missed for a total."
        )
    if not inputs["was_counted"]:
        return Headline(label=label, estimate=None, note="No count of this species has been entered.")
    notes = [] if result.filled else ["Every day was counted." if result.se == 0 else "Counted fish only."]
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
