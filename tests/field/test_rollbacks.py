"""After a rollback, "All sent" is true of every season."""

import json

import pytest
from playwright.sync_api import expect

from tests.field.tablet import fish_on_server, on_server
from tests.fixtures.rollbacks import RowCopy
from weirlog.projects.services import create_season

pytestmark = pytest.mark.browser


def open_season(tablet, season):
    tablet.page.goto(f"{tablet.link.url}/field/?season={season.id}")
    expect(tablet.page.locator(".bar")).to_contain_text(str(season.year))
    expect(tablet.status).to_have_text("All sent")


def tally_a_coho(tablet, season):
    open_season(tablet, season)
    tablet.open_weir_day()
    tablet.follow("Counts")
    tablet.tap("Coho +1")
    tablet.expect_saved()
    tablet.pull()


def next_season(season):
    return create_season(season.project, season.year + 1, "weir", "coho", counted_species=["coho"])


def test_a_season_that_is_not_open_is_sent_again_too(season, tablet):
    other = next_season(season)
    copy = RowCopy()
    tally_a_coho(tablet, season)
    tally_a_coho(tablet, other)
    tablet.go_offline()
    copy.put_back()
    tablet.reconnect()
    assert on_server(season, "weir_count", "count") == on_server(other, "weir_count", "count") == [(1,)]


def test_entries_of_a_season_that_is_gone_wait_on_the_tablet(season, tablet):
    before = RowCopy()
    other = next_season(season)
    with_season = RowCopy()
    tally_a_coho(tablet, other)
    open_season(tablet, season)
    tablet.go_offline()
    before.put_back()
    tablet.reconnect(expecting="Refused · 2 waiting")
    tablet.go("#/status")
    expect(tablet.page.get_by_text(f"The server has no Bear Creek {other.year}")).to_be_visible()
    with tablet.page.expect_download() as download:
        tablet.tap("Save the queue to a file")
    assert len(json.loads(download.value.path().read_text())["operations"]) == 2

    tablet.go_offline()
    with_season.put_back()
    tablet.reconnect()
    assert on_server(other, "weir_count", "count") == [(1,)]


@pytest.mark.parametrize("has_cursor", [True, False])
def test_an_entry_that_was_acknowledged_but_not_settled_is_sent_again(season, tablet, has_cursor):
    tablet.open_weir_day()
    tablet.pull()
    copy = RowCopy()
    tablet.go_offline()
    tablet.enter_fish("Female", 601)
    root = tablet.page.locator("script").get_attribute("src").removesuffix("main.js")
    # The tablet fails between noting the server's answer and taking in the records that came with it.
    tablet.page.evaluate(
        """async ([root, hasCursor]) => {
            const { Store } = await import(`${root}data/store.js`);
            if (!hasCursor) {
                const store = new Store("weirlog");
                await store.open();
                await store.startOver(store.seasonId);
            }
            Store.prototype.takeIn = () => Promise.reject(new Error("The disk failed."));
        }""",
        [root, has_cursor],
    )
    tablet.reconnect(expecting="Sync fault")
    assert fish_on_server(season) == [("0101", 601)]
    tablet.go_offline()
    copy.put_back()
    tablet.link.is_up = True
    tablet.page.reload()
    expect(tablet.status).to_have_text("All sent")
    assert fish_on_server(season) == [("0101", 601)]
