"""Steep Creek coho, 1980 to 1996 (Jones and McPherson 1997, ADF&G Fishery Data Series 97-25)."""

import datetime
from collections.abc import Iterator

from weirlog.analysis.services import choose_options
from weirlog.demo.published import published_rows
from weirlog.projects.models import Project, Reach, Season
from weirlog.projects.services import create_project, create_season
from weirlog.records.services import Author, Writer, writing

SLUG = "steep-creek"
SOURCE = "Jones and McPherson 1997, ADF&G Fishery Data Series 97-25"
STUDY_YEAR = 1996
_NOTES = (
    f"From {SOURCE}. Each fish's history was published by week, so each event spans its week. Where each "
    "fish was caught was not published: the fish are spread over the four locations in such a way that "
    "every published total holds. Sex and length were published only as summaries. A survey is dated to "
    "the Monday of its week, unless the report gives its day. The peak count of 134 is that of the regular "
    "monitoring surveys."
)
_FIRST_MONDAY = datetime.date(STUDY_YEAR, 9, 30)
_PUNCHES = ("LUOP", "LLOP", "RUOP", "RLOP", "LUOP2", "LLOP2", "RUOP2")
_GEAR = {"1": "dip_net", "2": "seine", "3": "dip_net", "4": "seine"}
_KNOWN_SURVEY_DAYS = {("C", "2"): "1996-10-08", ("D", "5"): "1996-10-29"}
_EARLIER_ESCAPEMENTS = {1994: {"value": 952, "se": 68}}


def load() -> Project:
    project = create_project(
        SLUG,
        "Steep Creek coho",
        agency="Alaska Department of Fish and Game",
        description="A Jolly-Seber study near Juneau, with foot surveys and 17 years of peak counts.",
        time_zone="America/Juneau",
    )
    years = published_rows(SLUG, "peak-counts")
    streams = {name: project.reaches.create(name=name) for name in years[0] if name != "year"}
    # Newest first: the study's estimate is then there when the earlier years' counts are expanded.
    for peaks in reversed(years):
        year = int(peaks["year"])
        with writing(_season(project, year), Author(None, "demo")) as writer:
            _summarise(writer, peaks, streams)
            if year == STUDY_YEAR:
                _capture(writer, project)
                _survey(writer, streams["Steep Creek"])
                _ages(writer)
    study = project.seasons.get(year=STUDY_YEAR)
    choose_options(
        study, "open_population", {"replicates": 200}, reason="A short bootstrap, for a quick start."
    )
    return project


def _season(project: Project, year: int) -> Season:
    if year != STUDY_YEAR:
        return create_season(project, year, Season.Kind.SURVEYS, "coho", notes=f"Totals from {SOURCE}.")
    dates = {"start_date": _FIRST_MONDAY, "end_date": datetime.date(year, 11, 22)}
    return create_season(
        project, year, Season.Kind.OPEN_POPULATION, "coho", precision_goal=0.2, notes=_NOTES, **dates
    )


def _summarise(writer: Writer, peaks: dict[str, str], streams: dict[str, Reach]) -> None:
    """Steep Creek's peak is the study's own. Those of four streams nearby stand beside it."""
    summary = {"species": "coho", "source": SOURCE}
    for name, stream in streams.items():
        if peaks[name]:
            reach = None if name == "Steep Creek" else stream.id
            writer.create(
                "season_summary", {**summary, "quantity": "peak_count", "value": peaks[name], "reach": reach}
            )
    if escapement := _EARLIER_ESCAPEMENTS.get(int(peaks["year"])):
        writer.create("season_summary", {**summary, "quantity": "escapement", **escapement})


def _monday(week: int) -> datetime.date:
    return _FIRST_MONDAY + datetime.timedelta(weeks=week - 1)


def _capture(writer: Writer, project: Project) -> None:
    sites = {location: project.sites.create(name=f"Location {location}") for location in _GEAR}
    histories, catches = published_rows(SLUG, "capture-histories"), published_rows(SLUG, "catch-by-location")
    for week, punch in enumerate(_PUNCHES, start=1):
        dates = {"date": _monday(week), "end_date": _monday(week) + datetime.timedelta(days=4)}
        writer.create("punch_period", {**dates, "mark": punch})
        waiting = {recaptured: _caught(histories, week, recaptured) for recaptured in (False, True)}
        for catch in (row for row in catches if int(row["week"]) == week and int(row["captured"])):
            place = {"site": sites[catch["location"]].id, "gear": _GEAR[catch["location"]]}
            event = writer.create("capture_event", {**dates, **place, "occasion": week})
            marked = int(catch["marked"])
            for recaptured in [False] * (int(catch["captured"]) - marked) + [True] * marked:
                fish = {"capture_event": event.id, "species": "coho", "recaptured": recaptured}
                writer.create("fish", {**fish, **next(waiting[recaptured])})


def _caught(histories: list[dict[str, str]], week: int, recaptured: bool) -> Iterator[dict[str, str]]:
    for row in histories:
        code, seen_before = row[f"week_{week}"], any(row[f"week_{i}"] != "0" for i in range(1, week))
        if code != "0" and seen_before == recaptured:
            yield {"tag": row["tag"], "fate": "released" if code == "1" else "carcass"}


def _survey(writer: Writer, stream: Reach) -> None:
    for row in published_rows(SLUG, "observer-counts"):
        date = _KNOWN_SURVEY_DAYS.get((row["observer"], row["week"])) or _monday(int(row["week"]))
        sheet = {"date": date, "reach": stream.id, "observer": row["observer"], "direction": row["direction"]}
        survey = writer.create("spawner_survey", {**sheet, "method": "foot"})
        writer.create("survey_count", {"spawner_survey": survey.id, "species": "coho", "live": row["count"]})


def _ages(writer: Writer) -> None:
    for row in published_rows(SLUG, "ages"):
        group = {
            "sex": row["sex"],
            "age": row["age"],
            "value": row["count"],
            "mean_length": row["mean_length_mef_mm"],
        }
        writer.create("season_summary", {"species": "coho", "quantity": "age_sex", "source": SOURCE, **group})
