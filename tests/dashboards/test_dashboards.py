import html
import re
from dataclasses import replace

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from playwright.sync_api import expect

from tests.fixtures.projects import client_of, enter
from tests.fixtures.studies import correct, enter_study
from weirlog.analysis.kind import Headline
from weirlog.analysis.services import choose_options
from weirlog.dashboards.standing import precision
from weirlog.jobs.work import work_now
from weirlog.projects.services import create_project, create_season
from weirlog.records.services import Author, writing

DASHBOARD = "/p/bear-creek/2026/"


def words(user, path):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", client_of(user).get(path).text)).split())


def earlier_year(project, year, escapement):
    season = create_season(project, year, "weir", "coho")
    enter(
        season, "season_summary", species="coho", quantity="escapement", value=escapement, source="A report"
    )


@pytest.mark.server
def test_the_first_screen_compares_with_the_goal_and_earlier_years(season, people):
    season.goals.create(species="coho", lower=1110, upper=2000)
    earlier_year(season.project, 2024, 400)
    earlier_year(season.project, 2025, 932)
    enter_study(season)
    text = words(people.viewer, DASHBOARD)
    assert "90% of the lower bound" in text and "111 fish short" in text
    assert "+50% against the 2-year mean of 666" in text
    assert "The goal is ±25%" in text


def test_fish_removed_above_the_weir_do_not_count_toward_the_goal(season, people):
    season.goals.create(species="coho", lower=990)
    _, unmarked, _ = enter_study(season)
    correct(season, unmarked, fate="broodstock")
    work_now()
    assert "879 spawners, after removals 111 fish short" in words(people.viewer, DASHBOARD)


def test_home_sets_the_same_fish_against_the_goal_as_the_dashboard(season, site, people):
    season.goals.create(species="coho", lower=990)
    _, unmarked, _ = enter_study(season, compute=False)
    correct(season, unmarked, fate="broodstock")
    day = enter(season, "weir_day", date="2026-08-02", site=site.id)
    enter(season, "weir_count", weir_day=day.id, species="coho", count=1200)
    work_now()
    # 200 x 150 / 30 - 1 = 999, less 120 for broodstock. The weir's 1,200 would have met the goal.
    for path in ("/", DASHBOARD):
        text = words(people.viewer, path)
        assert "89% of the lower bound" in text and "879 spawners" in text and "111 fish short" in text
    assert "the goal of at least 990. That is by the weir alone" in text


@pytest.mark.server
def test_a_season_known_by_its_summary_has_that_total_on_both_pages(project, people):
    earlier_year(project, 2025, 998)
    project.seasons.get().goals.create(species="coho", lower=1000)
    for path in ("/", "/p/bear-creek/2025/"):
        text = words(people.viewer, path)
        assert "998" in text and "Below 99% of the lower bound" in text and "2 fish short" in text


def test_precision_is_judged_against_the_goal_as_set_and_for_the_study_species_only(season):
    season.precision_goal = 0.075
    headline = Headline(label="Run", estimate=1000, se=39, lower=930)
    tile = precision(season, "coho", headline, "")
    # 1.96 x 39 / 1,000 = 7.6%, and both it and the goal would round to 8%.
    assert (tile.figure, tile.lines[-1], tile.badge) == ("±7.6%", "The goal is ±7.5%", "Not met")
    assert precision(season, "sockeye", headline, "").badge == ""
    assert precision(season, "coho", replace(headline, lower=None), "") is None


def test_a_season_that_runs_into_the_next_year_gives_both_years(season, people):
    season.start_date, season.end_date = "2026-05-30", "2027-09-04"
    season.save()
    assert "30 May 2026 to 4 Sep 2027" in words(people.viewer, DASHBOARD)


def test_planning_starts_from_no_less_than_this_seasons_estimate(season, people):
    season.goals.create(species="coho", lower=500)
    enter_study(season)
    assert "To estimate a run of 999" in words(people.viewer, f"{DASHBOARD}planning/")


def test_a_result_says_when_newer_data_are_waiting(season, people):
    marked, *_ = enter_study(season)
    assert "Up to date" in words(people.viewer, DASHBOARD)
    correct(season, marked, count=300)
    assert "Newer data are waiting" in words(people.viewer, DASHBOARD)


def test_a_result_that_the_settings_no_longer_give_is_not_called_up_to_date(season, people):
    enter_study(season)
    choose_options(season, "two_event", {"first_event": "weir"})
    work_now()
    for path in ("/", DASHBOARD, f"{DASHBOARD}analysis/two-event/"):
        text = words(people.viewer, path)
        assert "999" in text and "A result is out of date" in text and "Up to date" not in text


def test_a_season_set_up_ahead_leads_the_home_page_only_once_it_has_a_result(season, site, people):
    enter_study(season)
    ahead = create_season(season.project, season.today().year + 1, "weir", "coho")
    work_now()
    assert f'href="{DASHBOARD}">Bear Creek<' in client_of(people.viewer).get("/").text
    day = enter(ahead, "weir_day", date=f"{ahead.year}-01-02", site=site.id)
    enter(ahead, "weir_count", weir_day=day.id, species="coho", count=5)
    work_now()
    assert f'href="{ahead.get_absolute_url()}">Bear Creek<' in client_of(people.viewer).get("/").text


@pytest.mark.server
def test_home_links_each_of_ones_own_projects_to_its_latest_season(season, people):
    earlier_year(season.project, 2025, 932)
    enter_study(season)
    page = client_of(people.viewer).get("/").text
    assert f'href="{DASHBOARD}">Bear Creek<' in page and ">999<" in page
    assert "Otter River" not in page


@pytest.mark.parametrize("path", ["/", "/p/bear-creek/", DASHBOARD, f"{DASHBOARD}analysis/two-event/"])
def test_the_number_of_queries_does_not_grow_with_fish_years_or_projects(season, people, path):
    def queries():
        work_now()
        client = client_of(people.viewer)
        with CaptureQueriesContext(connection) as captured:
            assert client.get(path).status_code == 200
        return len(captured)

    marked, *_ = enter_study(season)
    earlier_year(season.project, 2025, 900)
    before = queries()
    with writing(season, Author(None, "desk")) as writer:
        for tag in range(300):
            writer.create(
                "fish", {"capture_event": marked.values["capture_event"], "species": "coho", "tag": str(tag)}
            )
    correct(season, marked, count=200)
    for year in range(2020, 2025):
        earlier_year(season.project, year, 900)
    another = create_project("mink-creek", "Mink Creek")
    another.members.create(user=people.viewer, role="viewer")
    enter_study(create_season(another, 2026, "two_event", "coho"))
    # One more is the stored result of a newly shown section, which is no growth with size.
    assert queries() <= before + 1


@pytest.mark.browser
def test_the_dashboard_updates_itself_and_its_charts_hover_and_download(worker, season, people, open_page):
    marked, *_ = enter_study(season, compute=False)
    page = open_page(people.biologist, DASHBOARD)
    expect(page.locator("#estimate .figure")).to_have_text("999")
    correct(season, marked, count=399)
    expect(page.locator("#estimate .figure")).to_have_text("1,999")
    expect(page.locator("#freshness")).to_have_text("Up to date")
    figure = page.locator("figure", has_text="Fish handled each day")
    figure.locator(".mark-rect path").first.hover()
    expect(page.locator("#vg-tooltip-element")).to_contain_text(re.compile("1 Aug 2026.*399"))
    for label, start in (("CSV", b"\xef\xbb\xbfdate,sheet,fish"), ("PNG", b"\x89PNG")):
        with page.expect_download() as download:
            figure.get_by_text(label, exact=True).click()
        assert download.value.path().read_bytes().startswith(start)


@pytest.mark.browser
def test_a_dashboard_that_cannot_reach_the_server_says_so_until_it_can(season, people, open_page):
    page = open_page(people.viewer, DASHBOARD)
    page.context.set_offline(True)
    expect(page.locator("#freshness")).to_contain_text("Not updating", timeout=15_000)
    page.context.set_offline(False)
    expect(page.locator("#freshness")).not_to_contain_text("Not updating", timeout=15_000)
