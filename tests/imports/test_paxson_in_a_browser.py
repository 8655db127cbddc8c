"""A real two-event study, from its two spreadsheets to an estimate."""

import pytest
from playwright.sync_api import expect

from tests.fixtures.browser import serious_faults
from tests.shared_files import shared_file
from weirlog.records.models import Flag

pytestmark = pytest.mark.browser


def preview(page, event):
    page.goto("/p/bear-creek/import/")
    page.get_by_label("What the file holds").select_option("fish")
    page.get_by_label("File", exact=True).set_input_files(
        shared_file(f"agency-files/paxson-event-{event}.csv")
    )
    page.get_by_role("button", name="Preview").click()
    page.get_by_label("The file names no species").fill("whitefish")
    page.get_by_role("button", name="Continue").click()


def confirm(page):
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.get_by_role("heading", name="Stored", exact=True)).to_be_visible(timeout=90_000)


def test_paxson(open_page, people, worker):
    page = open_page(people.biologist)
    preview(page, 1)
    expect(page.locator("#totals")).to_contain_text("2,092 fish")
    expect(page.locator("#remarks")).to_contain_text("Formulas end at row 5,000")
    assert serious_faults(page) == []
    page.get_by_label("Add these to the project").check()
    confirm(page)

    preview(page, 2)
    expect(page.locator("#totals")).to_contain_text("2,966 fish, 43 recaptures")
    confirm(page)

    page.get_by_role("link", name="Dashboard for 2023").click()
    expect(page.locator("#estimate")).to_contain_text("By length. 43 recaptured of 2,966", timeout=90_000)
    flags = Flag.objects.filter(check_name="duplicate_tag", state="open")
    assert flags.count() == 8
    page.get_by_role("link", name="Review", exact=True).click()
    expect(page.get_by_text(flags[0].message)).to_be_visible()
