"""The preview is worked by keyboard and by touch, and passes axe at both sizes."""

import pytest
from playwright.sync_api import expect

from tests.fixtures.browser import serious_faults

pytestmark = pytest.mark.browser
ROWS = "date,count,comment\n2026-07-01,10,<b>clear</b>\n2026-07-02,0,\n2026-07-04,32,"


def test_a_file_is_settled_by_keyboard_and_by_pointer(open_page, people, season):
    page = open_page(people.biologist, "/p/bear-creek/2026/import/", viewport={"width": 800, "height": 1180})
    page.get_by_label("What the file holds").select_option("counts")
    page.get_by_label("Or paste rows").fill(ROWS)
    page.get_by_role("button", name="Preview").click()
    expect(page.get_by_role("cell", name="<b>clear</b>")).to_be_visible()
    expect(page.locator(".chart")).to_have_attribute("data-state", "drawn")
    assert serious_faults(page) == []
    assert page.evaluate("document.documentElement.scrollWidth") <= 800

    page.get_by_role("button", name="Coho", exact=True).press("Enter")
    expect(page.locator(".stored")).to_contain_text("42")

    # An arrow key changes a list, and must not send the form before the choice is made.
    comment = page.get_by_label("Read comment as")
    comment.press("Home")
    expect(page.get_by_role("button", name="Read it again")).to_be_visible()
    comment.press("Enter")
    expect(page.locator("#answers")).to_contain_text("Column “comment” Not used")
    expect(comment).to_be_focused()

    page.set_viewport_size({"width": 1366, "height": 900})
    page.get_by_label("Read count as").select_option(label="Count, Female")
    expect(page.locator("#answers")).to_contain_text("sex: F")
    expect(page.locator(".chart")).to_have_attribute("data-state", "drawn")
    assert serious_faults(page) == []

    page.get_by_role("button", name="Take back").first.click()
    expect(page.locator("#questions")).to_contain_text("The file names no species")
