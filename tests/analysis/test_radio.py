import pytest
from playwright.sync_api import expect

from tests.fixtures.browser import serious_faults
from tests.fixtures.projects import client_of, enter
from tests.fixtures.sections import analysed, drawn_charts, rows, warning_codes
from weirlog.records.reading import live_records

PAGE = "/p/bear-creek/2026/analysis/radio/fates/"


@pytest.fixture
def tags(season):
    """Coho 1 goes up the creek, 2 leaves and 3 is never heard. Tag 4 is in a sockeye."""
    creek, next_river = (season.project.sites.create(name=name) for name in ("Upper <creek>", "Next river"))
    deployed = [
        enter(season, "radio_tag", date="2026-09-01", frequency="150", code=code, species=species)
        for code, species in (("1", "coho"), ("2", "coho"), ("3", "coho"), ("4", "sockeye"))
    ]
    for date, places in (("2026-09-08", [creek, creek]), ("2026-09-15", [creek, next_river])):
        flight = enter(season, "tracking_survey", date=date)
        for code, place in zip("124", [*places, creek], strict=True):
            enter(season, "detection", tracking_survey=flight.id, frequency="150", code=code, site=place.id)
    analysed(season, "radio", outside=[str(next_river.id)])
    return deployed


def fates(season):
    return list(live_records(season, "radio_tag").values_list("fate", flat=True))


def test_each_track_proposes_a_fate(season, tags):
    run = analysed(season, "radio").shown_run
    assert [fish["fate"] for fish in run.result["fish"]] == ["stayed", "left", "never_located"]
    assert warning_codes(run) == ["unconfirmed_fates"]
    assert [row[3] for row in rows(run, "radio-tracks")] == [*["Upper <creek>"] * 3, "Next river"]
    assert drawn_charts(run) == {"fate-chart", "track-chart"}


@pytest.mark.browser
def test_a_biologist_confirms_and_changes_fates(season, tags, people, open_page):
    page = open_page(people.biologist, "/p/bear-creek/2026/analysis/radio/")
    page.get_by_role("link", name="Confirm fates").click()
    expect(page.get_by_text("last heard at Upper <creek>")).to_be_visible()
    assert serious_faults(page) == []
    page.get_by_label("Confirm 150-1").check()
    page.get_by_label("Fate of 150-3").select_option("harvested")
    page.get_by_role("button", name="Confirm those ticked or changed").click()
    expect(page.get_by_text("Fates confirmed: 2.")).to_be_visible()
    assert fates(season) == ["stayed", None, "harvested", None]
    page.get_by_role("button", name="Confirm all as shown").click()
    expect(page.get_by_text("Fates confirmed: 1.")).to_be_visible()
    assert analysed(season, "radio").shown_run.warnings == []


def test_only_a_biologist_with_a_current_page_and_a_known_fate_may_confirm(season, tags, people):
    def confirm(user, fate, version):
        form = {f"fate-{tags[0].id}": fate, f"version-{tags[0].id}": version, "confirm": "all"}
        return client_of(user).post(PAGE, form, follow=True)

    assert confirm(people.crew, "stayed", 1).status_code == 403
    assert "Someone changed this record" in confirm(people.biologist, "stayed", 7).text
    assert "Nothing was saved" in confirm(people.biologist, "eaten", 1).text
    assert fates(season) == [None] * 4


def test_the_page_says_what_to_enter_when_there_are_no_tags(season, people):
    assert "Enter a radio tag" in client_of(people.viewer).get(PAGE).text
