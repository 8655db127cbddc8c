import datetime

import pytest
from django.utils import timezone

from tests.fixtures.projects import client_of, enter
from weirlog.jobs.models import Job
from weirlog.projects.models import Project, Season
from weirlog.records.reading import live_records
from weirlog.records.sync import season_setup

pytestmark = [pytest.mark.pages, pytest.mark.server]

PROJECT, SEASON = "/p/bear-creek/", "/p/bear-creek/2026/"
PROTOCOL = {
    "kind": "weir",
    "species": "coho",
    "length_type": "MEF",
    "cutover_hour": 0,
    "scales_per_card": 10,
    "precision_confidence": 95,
}
LOT = {"first": 1, "last": 500, "digits": 4, "colour": "yellow"}
ROTATION = {
    "rotate": "yes",
    "first_day": "2026-07-15",
    "last_day": "2026-08-06",
    "marks": "llop, LCOP",
    "days": 7,
}


@pytest.fixture
def admin(people):
    return client_of(people.admin)


def schedule(season):
    return [(f"{p.date:%m-%d}", f"{p.end_date:%m-%d}", p.mark) for p in live_records(season, "punch_period")]


def test_a_new_project_gets_a_short_name_codes_and_its_maker_as_admin(people):
    people.crew.is_site_admin = True
    people.crew.save()
    client, fields = client_of(people.crew), {"name": "Ford Arm Lake", "time_zone": "America/Sitka"}
    assert client.post("/projects/new/", fields).url == "/p/ford-arm-lake/seasons/new/"
    project = Project.objects.get(slug="ford-arm-lake")
    assert (project.members.get().user, project.code_labels("species")["coho"]) == (people.crew, "Coho")
    assert "Another project has the short name" in client.post("/projects/new/", fields).text
    assert "Type one" in client.post("/projects/new/", {**fields, "name": "鮭"}).text
    assert "valid choice" in client.post("/projects/new/", {"name": "Far", "time_zone": "Alaska"}).text


@pytest.mark.parametrize(
    ("kind", "places", "name"),
    [
        ("weir", "sites", "Weir"),
        ("two_event", "sites", "Study area"),
        ("open_population", "sites", "Study area"),
        ("smolt_trap", "sites", "Trap"),
        ("surveys", "reaches", "Survey reach"),
    ],
)
def test_each_template_gives_the_tablet_a_place_once(admin, project, kind, places, name):
    for year in (2026, 2027):
        page = admin.post(
            f"{PROJECT}seasons/new/", {"kind": kind, "year": year, "species": "coho"}, follow=True
        )
        assert "ready for tablets" in page.text
    setup = season_setup(project.seasons.first())
    assert [place["name"] for place in setup[places]] == [name]
    assert setup["season"]["length_type"] == ("FL" if kind == "smolt_trap" else "MEF")


def test_a_two_event_study_that_tags_at_a_weir_gets_a_weir(admin, project):
    fields = {"kind": "two_event", "year": 2026, "species": "coho", "tags_at_weir": "on", "place": "Outlet"}
    admin.post(f"{PROJECT}seasons/new/", fields)
    assert project.seasons.get().tags_at_weir
    assert list(project.sites.values_list("name", "kind")) == [("Outlet", "weir")]
    assert admin.get(f"{PROJECT}seasons/new/").context["form"]["tags_at_weir"].value()


def test_a_season_copies_last_years_setup_but_not_its_tags_or_fish(admin, project, season, weir_day):
    Season.objects.update(scale_goal=600, start_date="2026-07-15", cutover_hour=6, locked_at=None)
    season.goals.create(species="coho", lower=800, upper=1500)
    admin.post(f"{SEASON}setup/tag-lots/", LOT)
    admin.post(f"{SEASON}setup/punches/", ROTATION)
    fields = {"kind": "two_event", "year": 2027, "species": "coho", "earlier": season.id}
    assert "is a 2026 season already" in admin.post(f"{PROJECT}seasons/new/", {**fields, "year": 2026}).text
    admin.post(f"{PROJECT}seasons/new/", fields)
    new = project.seasons.get(year=2027)
    assert (new.scale_goal, new.cutover_hour, new.start_date) == (600, 6, datetime.date(2027, 7, 15))
    assert (new.counted_species, new.goals.get().upper) == (["coho", "sockeye"], 1500)
    assert schedule(new) == schedule(season) != []
    assert not new.tag_lots.exists()
    assert not live_records(new, "weir_day").exists()


@pytest.mark.parametrize(
    ("kind", "expected"),
    [
        ("two_event", (600, 1, "MEF", 0.25, True)),
        ("surveys", (600, 1, "MEF", None, False)),
        ("smolt_trap", (None, 0, "FL", 0.25, False)),
    ],
)
def test_changing_only_the_template_keeps_what_fits_of_last_years_setup(
    admin, project, season, kind, expected
):
    Season.objects.update(kind="weir", precision_goal=None, scale_goal=600, tags_at_weir=True)
    season.goals.create(species="coho", lower=800)
    offered = {
        field.name: field.value() or "" for field in admin.get(f"{PROJECT}seasons/new/").context["form"]
    }
    page = admin.post(f"{PROJECT}seasons/new/", {**offered, "kind": kind}, follow=True).text
    new = project.seasons.exclude(year=2026).get(kind=kind)
    assert (
        new.scale_goal,
        new.goals.count(),
        new.length_type,
        new.precision_goal,
        new.tags_at_weir,
    ) == expected
    assert ("Nothing was copied from 2026" in page) == (kind == "smolt_trap")


def test_the_protocol_reaches_tablets_and_asks_for_new_runs(admin, season):
    fields = {**PROTOCOL, "counted_species": ["pink"], "precision_goal": 7, "tags_at_weir": "on"}
    assert 'value="7"' in admin.post(f"{SEASON}setup/", fields, follow=True).text
    season.refresh_from_db()
    setup = season_setup(season)["season"]
    assert (setup["counted_species"], setup["protocol"]["tags_at_weir"]) == (["coho", "pink"], True)
    assert (season.precision_goal, Job.objects.get().kind) == (0.07, "refresh")


@pytest.mark.parametrize(
    ("path", "fields", "words"),
    [
        (
            f"{SEASON}setup/",
            {**PROTOCOL, "start_date": "2026-08-01", "end_date": "2026-07-01"},
            "before the first day",
        ),
        (f"{SEASON}setup/", {**PROTOCOL, "start_date": "2062-08-01"}, "Check the year"),
        (f"{SEASON}setup/", {**PROTOCOL, "cutover_hour": 24}, "less than or equal to 23"),
        (f"{SEASON}setup/", {**PROTOCOL, "scale_goal": 2**40}, "less than or equal to"),
        (f"{SEASON}setup/goals/", {"species": "coho", "lower": 900, "upper": 800}, "before the lower bound"),
        (f"{SEASON}setup/tag-lots/", {**LOT, "first": 501}, "before the first number"),
        (f"{SEASON}setup/punches/", {**ROTATION, "marks": "LLOP, XYZ"}, "XYZ"),
        (f"{SEASON}setup/punches/", {**ROTATION, "last_day": "9999-12-31"}, "Check the year"),
        (f"{SEASON}setup/punches/", {**ROTATION, "days": 3, "statistical_weeks": "on"}, "whole weeks"),
        (f"{SEASON}setup/punches/", {"add": "yes", "date": "2026-07-15"}, "is missing"),
        (f"{PROJECT}setup/sites/", {"name": "Weir", "kind": "weir", "latitude": -135}, "equal to -90"),
        (f"{PROJECT}setup/reaches/", {"name": "Upper", "miles": "nan"}, "Enter a number"),
        (f"{PROJECT}setup/codes/", {"code": "COHO", "label": "Silver"}, "in the list already"),
        (f"{PROJECT}setup/codes/", {"code": "a,b", "label": "Both"}, "Leave them out"),
        (f"{PROJECT}setup/codes/", {"code": "char", "label": "Char", "shortest": 200}, "both usual lengths"),
        (f"{PROJECT}setup/codes/?list=mark", {"code": "P", "label": "P", "kind": "punch"}, "give its side"),
    ],
)
def test_bad_input_is_explained_and_changes_nothing(admin, season, path, fields, words):
    page = admin.post(path, fields)
    assert page.status_code == 400
    assert words in page.text
    assert not Job.objects.exists()


def test_a_code_keeps_its_text_and_is_retired_not_deleted(admin, project, season):
    codes, coho = f"{PROJECT}setup/codes/?list=species", project.codes.get(code="coho")
    admin.post(
        f"{codes}&edit={coho.id}", {"code": "silver", "label": "Silver", "shortest": 250, "longest": 900}
    )
    admin.post(codes, {"remove": coho.id})
    coho.refresh_from_db()
    assert (coho.code, coho.label, coho.details, coho.retired) == (
        "coho",
        "Silver",
        {"usual_length": [250, 900]},
        True,
    )
    assert "It is retired" in admin.post(codes, {"code": "coho", "label": "Coho"}).text
    assert admin.post(f"{SEASON}setup/", PROTOCOL).status_code == 302
    admin.post(codes, {"bring_back": coho.id})
    assert not project.codes.get(code="coho").retired


def test_a_new_punch_is_described_to_the_tablet(admin, season):
    punch = {"kind": "punch", "side": "left", "position": "upper", "punches": 3}
    admin.post(f"{PROJECT}setup/codes/?list=mark", {"code": "LUOP3", "label": "Three punches", **punch})
    assert season_setup(season)["codes"]["mark"][-1]["details"] == punch


def test_another_projects_entries_cannot_be_reached(admin, season, other_season):
    site = other_season.project.sites.create(name="Theirs")
    assert admin.post(f"{PROJECT}setup/sites/", {"remove": site.id}).status_code == 404
    assert admin.get(f"{PROJECT}setup/sites/?edit={site.id}").status_code == 404
    fields = {"kind": "weir", "year": 2027, "species": "coho", "earlier": other_season.id}
    assert "valid choice" in admin.post(f"{PROJECT}seasons/new/", fields).text


def test_tag_lots_of_one_colour_may_not_overlap(admin, season):
    lots = f"{SEASON}setup/tag-lots/"
    admin.post(lots, LOT)
    assert "overlap the lot 0001 to 0500" in admin.post(lots, {**LOT, "first": 500, "last": 900}).text
    admin.post(f"{lots}?edit={season.tag_lots.get().id}", {**LOT, "last": 600})
    admin.post(lots, {**LOT, "colour": "red"})
    assert set(season.tag_lots.values_list("colour", "last")) == {("yellow", 600), ("red", 500)}


def test_a_rotation_comes_round_and_can_follow_statistical_weeks(admin, season):
    """15 July 2026 is a Wednesday."""
    admin.post(f"{SEASON}setup/punches/", {**ROTATION, "statistical_weeks": "on"})
    assert schedule(season) == [
        ("07-15", "07-18", "LLOP"),
        ("07-19", "07-25", "LCOP"),
        ("07-26", "08-01", "LLOP"),
        ("08-02", "08-06", "LCOP"),
    ]


def test_replacing_part_of_a_schedule_keeps_the_days_on_either_side(admin, season):
    enter(season, "punch_period", date="2026-07-01", end_date="2026-08-31", mark="RUOP")
    change = {**ROTATION, "last_day": "2026-07-21"}
    assert "has periods in these dates" in admin.post(f"{SEASON}setup/punches/", change).text
    admin.post(f"{SEASON}setup/punches/", {**change, "replace": "on"})
    assert schedule(season) == [
        ("07-01", "07-14", "RUOP"),
        ("07-15", "07-21", "LLOP"),
        ("07-22", "08-31", "RUOP"),
    ]
    admin.post(f"{SEASON}setup/punches/", {"remove": live_records(season, "punch_period")[1].id})
    assert "After 7 days with no mark" in admin.get(f"{SEASON}setup/punches/").text


@pytest.mark.parametrize(("path", "fields"), [("", PROTOCOL), ("tag-lots/", LOT), ("punches/", ROTATION)])
def test_a_locked_seasons_setup_stays(admin, season, path, fields):
    Season.objects.update(locked_at=timezone.now())
    assert "Nothing was changed" in admin.post(f"{SEASON}setup/{path}", fields, follow=True).text
    assert not Job.objects.exists()


def test_only_a_season_with_no_records_can_be_deleted(admin, project, weir_day):
    admin.post(f"{PROJECT}seasons/new/", {"kind": "weir", "year": 2062, "species": "coho"})
    for year in (2026, 2062):
        admin.post(f"{PROJECT}{year}/setup/", {"delete": "yes"})
    assert [season.year for season in project.seasons.all()] == [2026]
    assert Job.objects.count() == 1
