"""A new installation's first hour, from its first admin to a crew's first fish."""

import pytest
from playwright.sync_api import expect

from tests.field.tablet import LANDSCAPE, Tablet, on_server
from tests.fixtures.browser import serious_faults
from tests.fixtures.projects import PASSWORD
from tests.fixtures.workers import wait_until
from weirlog.accounts.links import first_admin_path
from weirlog.projects.models import Season

pytestmark = pytest.mark.browser


def submit(page, button, **boxes):
    for label, text in boxes.items():
        page.get_by_label(label.replace("_", " "), exact=True).first.fill(text)
    assert serious_faults(page) == []
    with page.expect_navigation():
        page.get_by_role("button", name=button).click()


def test_from_the_first_start_to_the_first_fish(open_page, live_server):
    page = open_page(None, first_admin_path())
    submit(page, "Make the account", Username="first", Password=PASSWORD, Password_again=PASSWORD)
    submit(page, "Create the project", Name="Bear Creek")
    page.get_by_label("Study species").select_option(label="Sockeye")
    submit(page, "Create the season", Year="2026", New_site_or_reach="Outlet weir")
    page.get_by_label("Fish are tagged at the weir").check()
    submit(page, "Save the protocol", First_day="2026-07-01", Last_day="2026-09-30")
    page.get_by_role("link", name="Punch schedule").click()
    submit(page, "Lay out the rotation")
    expect(page.locator("tbody tr")).to_have_count(14)
    page.get_by_role("link", name="Tag lots").click()
    submit(page, "Add the tag lot", First_number="101", Last_number="900")
    page.get_by_role("link", name="Members").click()
    submit(page, "Make an invitation link", Who_it_is_for="Weir crew")
    assert serious_faults(page) == []

    crew = open_page(None, page.locator("#secret").inner_text(), viewport=LANDSCAPE, has_touch=True)
    submit(crew, "Make the account and join", Username="weir", Password=PASSWORD, Password_again=PASSWORD)
    tablet = Tablet(crew, live_server).start()
    tablet.open_weir_day()
    season = Season.objects.get()
    tablet.enter_fish("Female", 540)
    assert wait_until(lambda: on_server(season, "fish", "species", "tag", "length")) == [
        ("sockeye", "0101", 540)
    ]
    page.get_by_role("link", name="Tablets").click()
    expect(page.get_by_role("button", name="Revoke")).to_be_visible()
