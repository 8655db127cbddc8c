"""Coquille River fall Chinook, 2001 and 2002 (Weeks, Riggers and White 2003)."""

from typing import Any

from weirlog.analysis.services import choose_options
from weirlog.demo.published import published_rows
from weirlog.projects.models import Project, Reach, Season, Site
from weirlog.projects.services import create_project, create_season
from weirlog.records.services import Author, Writer, writing

SLUG = "coquille"
SOURCE = "Weeks, Riggers and White 2003, Oregon Department of Fish and Wildlife"
_MARKING = {2001: ("2001-09-27", "2001-11-12"), 2002: ("2002-09-19", "2002-11-12")}
_JACKS_MARKED_2001 = 117
_NOTES = (
    f"From {SOURCE}. Catches were published only as season totals by sex and length class, so they are batch "
    "lines, and strata by time or place cannot be rebuilt. Ages and survey indices are season summaries."
)
_LENGTH_CLASSES = {"<600": (None, 600), "600-800": (600, 800), "800-1000": (800, 1000), "1000+": (1000, None)}
_CHOICES = {
    "model": "pooled",
    "min_length": 600,
    "length_breaks": [800, 1000],
    "composition_events": "1",
    "standard_error": "bootstrap",
    "conversions": "MEPS M 29.035 1.2258; MEPS F 339.86 0.7697",
}


def load() -> Project:
    project = create_project(
        SLUG,
        "Coquille River fall Chinook",
        agency="Oregon Department of Fish and Wildlife",
        description="Tangle nets and carcass recovery, to calibrate spawning-ground surveys.",
        time_zone="America/Los_Angeles",
    )
    nets = Site.objects.create(project=project, name="Netting site above Arago")
    grounds = Site.objects.create(project=project, name="Spawning grounds")
    _add_reaches(project)
    for year, (first_day, _) in _MARKING.items():
        dates = {"start_date": first_day, "end_date": f"{year}-12-31"}
        create_season(
            project, year, Season.Kind.TWO_EVENT, "chinook", length_type="FL", notes=_NOTES, **dates
        )
        season = project.seasons.get(year=year)
        with writing(season, Author(None, "demo")) as writer:
            _mark_and_recover(writer, year, nets, grounds)
            _summarise(writer, year)
        reason = (
            "The authors kept the pooled estimate of adults, as every stratified one was within 11% of it."
        )
        choose_options(season, "two_event", _CHOICES, reason=reason)
    return project


def _add_reaches(project: Project) -> None:
    # Two reach numbers are in both designs, with different lengths.
    Reach.objects.bulk_create(
        Reach(
            project=project,
            name=f"{row['reach_id']} {row['stream']} ({row['design']})",
            miles=float(row["miles"]),
            design=row["design"],
            stratum=row["stratum"],
        )
        for row in published_rows(SLUG, "reaches")
    )


def _mark_and_recover(writer: Writer, year: int, nets: Site, grounds: Site) -> None:
    first_day, last_day = _MARKING[year]
    marking = writer.create(
        "capture_event",
        {"date": first_day, "end_date": last_day, "site": nets.id, "stage": "marking", "gear": "tangle_net"},
    )
    recovery = writer.create(
        "capture_event",
        {
            "date": first_day,
            "end_date": f"{year}-12-31",
            "site": grounds.id,
            "stage": "recovery",
            "gear": "carcass",
        }
        | {"comment": "The dates of recovery were not published; this range stands for the season."},
    )
    marked = {"capture_event": marking.id, "species": "chinook", "length_type": "FL"}
    carcass = marked | {"capture_event": recovery.id, "fate": "carcass", "opercula_intact": True}
    if year == 2001:
        writer.create("fish", marked | {"count": _JACKS_MARKED_2001, "length_max": 600, "maturity": "jack"})
    for row in (row for row in published_rows(SLUG, "strata") if int(row["year"]) == year):
        low, high = _LENGTH_CLASSES[row["fork_length_mm"]]
        alike = {"sex": row["sex"], "length_min": low, "length_max": high}
        recaptured = int(row["recaptured"])
        for line, count in (
            (marked, int(row["marked"])),
            (carcass | {"recaptured": False}, int(row["inspected"]) - recaptured),
            (carcass | {"recaptured": True}, recaptured),
        ):
            if count:
                writer.create("fish", line | alike | {"count": count})


def _summarise(writer: Writer, year: int) -> None:
    def summary(quantity: str, value: str, **details: Any) -> None:
        figure = {"species": "chinook", "quantity": quantity, "value": float(value), "source": SOURCE}
        writer.create("season_summary", figure | details)

    for row in published_rows(SLUG, "standard-survey-indices"):
        summary("survey_index", row[str(year)], name=row["index"])
    for row in published_rows(SLUG, "ages-2001") if year == 2001 else ():
        stage = "marking" if row["event"] == "1" else "recovery"
        summary("age_sex", row["count"], stage=stage, sex=row["sex"], age=row["total_age"])
