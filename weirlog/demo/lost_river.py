"""Lost River coho, 2003 (Clark, Reed and Tracy 2006, ADF&G Fishery Data Series 06-11)."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np

from estimation.experiment.groups import apportion
from weirlog.analysis.services import choose_options
from weirlog.demo.published import published_rows
from weirlog.projects.models import Project, Reach, Season, Site
from weirlog.projects.services import create_project, create_season
from weirlog.records.services import Author, Writer, writing

SLUG = "lost-river"
RADIO_PERIOD_ENDS = ["2003-09-09", "2003-09-22"]
_NOTES = (
    "From Clark, Reed and Tracy 2006, ADF&G Fishery Data Series 06-11. Only the 51 radio-tagged fish were "
    "published one by one; the rest are batch lines without lengths. Sex by day was not published, so the "
    "sexes are spread over the days in such a way that every published total holds. Fish inspected follow "
    "the report's Table 5."
)
_FATES = {
    "Lost River System": "stayed",
    "Situk River": "left",
    "Situk Fishery": "harvested",
    "Unknown": "never_located",
}
# The report gives event 2 by sex for these groups of days, and names places for 22 October alone.
_VISITS = {"Oct. 2": [0], "Oct. 22-23": [1, 2, 3], "Oct. 30-31": [4, 5], "Nov. 7": [6]}
_PLACES = {1: "Ophir Creek at Beaver Slough", 2: "Ophir Creek bridge"}


def load() -> Project:
    project = create_project(
        SLUG,
        "Lost River coho",
        agency="Alaska Department of Fish and Game",
        description="A two-event study near Yakutat, with radio tags and an expansion factor for peak "
        "counts.",
        time_zone="America/Yakutat",
    )
    dates = {"start_date": "2003-08-29", "end_date": "2003-11-07"}
    create_season(project, 2003, Season.Kind.TWO_EVENT, "coho", precision_goal=0.30, notes=_NOTES, **dates)
    season = project.seasons.get()
    with writing(season, Author(None, "demo")) as writer:
        _mark(writer, project)
        _inspect(writer, project)
        _survey(writer, project)
    choose_options(
        season,
        "two_event",
        {"protocol": "two-test", "standard_error": "bootstrap", "radio_period_ends": RADIO_PERIOD_ENDS},
        reason="The study's own protocol, radio-tag periods and bootstrap.",
    )
    return project


def _mark(writer: Writer, project: Project) -> None:
    mouth = Site.objects.create(project=project, name="Lost River mouth")
    radio_tags = published_rows(SLUG, "radio-tags")
    with_radio = Counter(tag["date"] for tag in radio_tags)
    sexes = {
        (row["secondary_mark"], row["sex"]): int(row["marked"])
        for row in published_rows(SLUG, "marked-by-sex")
    }
    for tag in radio_tags:
        sexes[tag["secondary_mark"], tag["sex"]] -= 1
    all_days = published_rows(SLUG, "marked-by-day")
    for mark in dict.fromkeys(day["secondary_mark"] for day in all_days):
        days = [day for day in all_days if day["secondary_mark"] == mark]
        writer.create("punch_period", {"date": days[0]["date"], "end_date": days[-1]["date"], "mark": mark})
        without_radio = [int(day["marked"]) - with_radio[day["date"]] for day in days]
        for day, by_sex in zip(days, _spread(without_radio, sexes[mark, "F"]), strict=True):
            sheet = {"date": day["date"], "site": mouth.id, "stage": "marking", "gear": "seine"}
            event = writer.create("capture_event", sheet)
            marked = {"capture_event": event.id, "species": "coho", "mark_given": mark, "recaptured": False}
            for tag in (tag for tag in radio_tags if tag["date"] == day["date"]):
                _radio_tag(writer, marked, tag)
            _batches(writer, marked, by_sex)


def _radio_tag(writer: Writer, marked: dict[str, Any], tag: dict[str, str]) -> None:
    measured = {"sex": tag["sex"], "length": int(tag["length_mef_mm"]), "length_type": "MEF"}
    frequency, code = tag["radio_tag"].split("-")
    writer.create(
        "radio_tag",
        {
            "date": tag["date"],
            "frequency": frequency,
            "code": code,
            "species": "coho",
            "fish": writer.create("fish", marked | measured).id,
            "fate": _FATES[tag["final_location"]],
            "comment": f"Final location: {tag['final_location']}.",
        },
    )


def _inspect(writer: Writer, project: Project) -> None:
    visits = published_rows(SLUG, "inspected-by-day")
    females = {row["dates"]: row for row in published_rows(SLUG, "inspected-by-sex") if row["sex"] == "F"}
    for dates, numbers in _VISITS.items():
        recaptured = [int(visits[number]["recaptured_laux"]) for number in numbers]
        unmarked = [
            int(visits[number]["inspected"]) - r for number, r in zip(numbers, recaptured, strict=True)
        ]
        female_recaptures = int(females[dates]["recaptured"])
        unmarked_by_sex = _spread(unmarked, int(females[dates]["inspected"]) - female_recaptures)
        for number, bare, marked in zip(
            numbers, unmarked_by_sex, _spread(recaptured, female_recaptures), strict=True
        ):
            fish = _recovery_event(writer, project, visits[number]["date"], _PLACES.get(number))
            _batches(writer, fish | {"recaptured": False}, bare)
            _batches(writer, fish | {"recaptured": True, "marks_seen": ["LAUX"]}, marked)
    ditch = _recovery_event(
        writer, project, "2003-10-21", "Cannon Beach Road ditch", opportunistic=True, gear="carcass"
    )
    writer.create("fish", ditch | {"count": 2, "fate": "carcass", "recaptured": False})
    writer.create("fish", ditch | {"count": 3, "fate": "carcass", "recaptured": True, "marks_seen": ["RAUX"]})


def _recovery_event(
    writer: Writer, project: Project, date: str, place: str | None, **more: Any
) -> dict[str, Any]:
    """Returns what each of the event's fish lines starts from."""
    site = Site.objects.create(project=project, name=place).id if place else None
    event = writer.create("capture_event", {"date": date, "site": site, "stage": "recovery", **more})
    return {"capture_event": event.id, "species": "coho"}


def _survey(writer: Writer, project: Project) -> None:
    reach = Reach.objects.create(project=project, name="Lost River system")
    for row in published_rows(SLUG, "surveys"):
        survey = writer.create("spawner_survey", {"date": row["date"], "reach": reach.id})
        counts = {"live": int(row["live"]), "dead": int(row["dead"])}
        writer.create("survey_count", {"spawner_survey": survey.id, "species": "coho", **counts})


def _spread(totals: list[int], females: int) -> Iterator[dict[str, int]]:
    """Each day's fish by sex, with the females shared among the days in proportion to their catch."""
    for total, share in zip(totals, apportion(females, np.array(totals, dtype=float)).tolist(), strict=True):
        yield {"F": share, "M": total - share}


def _batches(writer: Writer, alike: dict[str, Any], by_sex: dict[str, int]) -> None:
    for sex, count in by_sex.items():
        if count:
            writer.create("fish", alike | {"sex": sex, "count": count})
