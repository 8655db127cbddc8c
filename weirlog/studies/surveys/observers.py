"""Observers' counts against the weekly abundance of an open-population study."""

import datetime

from estimation import observer_bias
from estimation.surveys.counts import grouped, week_of
from estimation.surveys.observers import ObserverBias
from weirlog.analysis.kind import Json
from weirlog.analysis.results import shown_run
from weirlog.projects.models import Season


def sampled_occasions(season: Season, species: str) -> list[Json]:
    """Each occasion's dates, and its abundance where the model gives one."""
    run = shown_run(season, "open_population", species)
    if not run or run.result["fit"]["method"] != "jolly-seber" or not run.headline["is_abundance"]:
        return []
    fitted = {row["name"]: row for row in run.result["fit"]["strata"]}
    return [
        {**occasion, **{name: fitted.get(occasion["name"], {}).get(name) for name in ("estimate", "se")}}
        for occasion in run.result["occasions"]
    ]


def whole_stream_counts(counts: list[Json], occasions: list[Json]) -> list[tuple[str, str, float]]:
    """(observer, occasion, live fish) for each time that an observer covered every reach in an occasion."""
    counted = [row for row in counts if row["live"] is not None]
    reaches = {row["reach"] for row in counted}
    visits = grouped(counted, lambda row: (row["observer"] or "Unnamed", _occasion(row["date"], occasions)))
    return [
        (observer, occasion, sum(row["live"] for row in one_pass))
        for (observer, occasion), rows in visits.items()
        if occasion and (by_reach := grouped(rows, lambda row: row["reach"])).keys() == reaches
        for one_pass in zip(*by_reach.values(), strict=False)
    ]


def bias_of(
    passes: list[tuple[str, str, float]], occasions: list[Json], run: Json | None
) -> ObserverBias | None:
    abundance = {each["name"]: (each["estimate"], each["se"]) for each in occasions if each["estimate"]}
    if not any(occasion in abundance for _, occasion, _ in passes):
        return None
    return observer_bias(passes, abundance, escapement=(run["estimate"], run["se"]) if run else None)


def _occasion(date: str, occasions: list[Json]) -> str:
    """The occasion that spans the date, or else the first in its week."""

    def week(text: str) -> datetime.date:
        return week_of(datetime.date.fromisoformat(text))

    spanning = [each for each in occasions if each["first"] <= date <= each["last"]]
    near = [each for each in occasions if week(each["first"]) <= week(date) <= week(each["last"])]
    return next((each["name"] for each in spanning + near), "")
