import datetime
from zoneinfo import ZoneInfo

import pytest

from tests.field.link import Link
from tests.field.tablet import LANDSCAPE, Tablet
from tests.fixtures.browser import CHROMIUM_FLAGS, chromium_path, sign_in
from tests.fixtures.projects import enter
from weirlog.projects.services import create_season

ALASKA = "America/Anchorage"
TABLET = {"viewport": LANDSCAPE, "has_touch": True, "timezone_id": ALASKA}


@pytest.fixture
def season(project, site):
    """A season under way, with the Salmon Lake plan's protocol: tags, weekly punches and head tags."""
    now = datetime.datetime.now(ZoneInfo(ALASKA))
    season = create_season(
        project,
        now.year,
        "weir",
        "coho",
        counted_species=["coho", "sockeye", "pink"],
        # The sampling day never turns over during a test.
        cutover_hour=(now.hour + 12) % 24,
        tags_at_weir=True,
        head_tag_on_adipose_clip=True,
        scale_goal=200,
        scales_per_card=2,
        broodstock_limit=1,
    )
    season.tag_lots.create(first=101, last=999, digits=4, colour="yellow")
    season.tag_lots.create(prefix="L", first=1, last=2, digits=3, colour="green")
    project.sites.create(name="Inlet stream")
    project.sites.create(name="Screw trap", kind="trap")
    project.reaches.create(name="Lower reach")
    for weeks_ago, mark in enumerate(["LCOP", "RLOP2", "LLOP", "RLOP2"]):
        first = season.today() - datetime.timedelta(days=3 + 7 * weeks_ago)
        enter(season, "punch_period", date=first, end_date=first + datetime.timedelta(days=6), mark=mark)
    return season


@pytest.fixture
def new_tablet(browser, live_server, season, people):
    """Makes a signed-in tablet with a link of its own. The test fails if a script throws."""
    contexts, links, faults = [], [], []

    def make(context=None, *, link=None, **options):
        link = link or Link(live_server.url)
        context = context or browser.new_context(**{**TABLET, **options})
        if context not in contexts:
            contexts.append(context)
            sign_in(context, link.url, people.crew)
        links.append(link)
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda line: "Content Security Policy" in line.text and faults.append(line.text))
        return Tablet(page, link)

    yield make
    for each in (*contexts, *links):
        each.close()
    assert faults == []


@pytest.fixture
def tablet(new_tablet):
    return new_tablet().start()


@pytest.fixture
def launch_browser(playwright, tmp_path):
    """Starts a browser of the test's own, whose storage is on disk and outlives it."""

    def launch(*flags):
        return playwright.chromium.launch_persistent_context(
            tmp_path / "profile", executable_path=chromium_path(), args=[*CHROMIUM_FLAGS, *flags], **TABLET
        )

    return launch
