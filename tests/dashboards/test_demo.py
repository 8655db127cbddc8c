"""The whole demo, as a biologist clicks through it."""

import html
import re

import pytest

from tests.fixtures.browser import serious_faults
from tests.fixtures.projects import client_of
from weirlog.accounts.models import User
from weirlog.analysis.models import Analysis
from weirlog.analysis.refresh import refresh_season
from weirlog.projects.services import create_season
from weirlog.web.navigation import SEASON_TABS

# As recomputed from the published tables.
PUBLISHED = {
    "/p/lost-river/2003/": ["23,685", "14,675 females", "9,010 males", ">3.7<"],
    "/p/coquille/2001/": ["12,512"],
    "/p/coquille/2002/": ["13,675"],
    "/p/steep-creek/1996/": [">477<"],
    "/p/deep-creek/2002/": ["40,371"],
}
TABLET = {"width": 768, "height": 1024}


def shape_of(address):
    """Addresses that differ only in a record, a year or a filter's value lead to the same kind of page."""
    path, _, query = re.sub(r"[0-9a-f-]{36}|/[0-9]+/", "*", address).partition("?")
    if "/records/" in path:
        # Sorting, paging and filtering a table have their own tests; here each table is opened once.
        return path, bool(query)
    return path, re.sub(r"(?<!part)=[^&]*", "", query)


def crawl(client, start):
    """Follow one link of each shape. Returns the addresses of the pages."""
    waiting, seen, pages = [start], {shape_of(start)}, []
    while waiting:
        address = waiting.pop(0)
        response = client.get(address, follow=True)
        assert response.status_code == 200, address
        if response["Content-Type"].startswith("text/html"):
            pages.append(address)
            here = response.request["PATH_INFO"]
            for link in map(
                html.unescape, re.findall(r'(?:<a [^>]*href=|"url": )"([/?][^"]*)"', response.text)
            ):
                link = (here + link if link.startswith("?") else link).replace("\\u0026", "&")
                if link.startswith(start) and shape_of(link) not in seen:
                    seen.add(shape_of(link))
                    waiting.append(link)
    return pages


@pytest.mark.browser
def test_every_demo_shows_its_published_numbers_on_sound_pages(open_page, load_demo):
    load_demo()
    admin = User.objects.get(username="admin")
    client = client_of(admin)
    assert not Analysis.objects.filter(failed=True).exists()
    for address, numbers in PUBLISHED.items():
        text = client.get(address).text
        assert [number for number in numbers if number not in text] == [], address
    dashboards = re.findall(r'<h2><a href="(/p/[^"]+)"', client.get("/").text)
    assert len(dashboards) == 5
    assert ["Simulated data" in client.get(address).text for address in dashboards].count(True) == 1

    pages = [address for dashboard in dashboards for address in crawl(client, dashboard)]
    one_of_each_kind = {
        re.sub(r"^/p/[^/]+/\d+|records/[^/]+|[0-9a-f-]{36}", "", a): a for a in pages if "?" not in a
    }
    page = open_page(admin, viewport=TABLET)
    for address in dict.fromkeys(["/", "/p/steep-creek/", *dashboards, *one_of_each_kind.values()]):
        page.goto(address)
        page.locator(".chart:not([data-state=drawn])").first.wait_for(state="detached")
        assert serious_faults(page) == [], address
        assert page.evaluate("document.documentElement.scrollWidth") <= TABLET["width"], address


@pytest.mark.parametrize("kind", ["weir", "two_event", "open_population", "smolt_trap", "surveys"])
def test_an_empty_season_says_what_to_do_next_and_has_no_error(project, people, kind):
    season = create_season(project, 2026, kind, "coho")
    refresh_season(season)
    client = client_of(people.admin)
    reached = crawl(client, season.get_absolute_url())
    assert {season.get_absolute_url() + path for _, path, _ in SEASON_TABS} <= set(reached)
    assert not Analysis.objects.filter(failed=True).exists()
    for path in ("", "analysis/"):
        assert "Open the field app" in client.get(season.get_absolute_url() + path, follow=True).text
