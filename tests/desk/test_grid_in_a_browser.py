"""A typist with a stack of paper, and no mouse."""

import re

import pytest
from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from tests.desk.desk import add_fish, correct, page_of
from tests.field.tablet import on_server
from tests.fixtures.browser import serious_faults, sign_in
from tests.fixtures.projects import enter

pytestmark = pytest.mark.browser

PASTE = """(text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  const paste = new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true });
  document.activeElement.dispatchEvent(paste);
}"""


def keys(page, *presses):
    """In text, a tab and a line break are those keys. A name in angle brackets is pressed."""
    for each in presses:
        if each.startswith("<"):
            page.keyboard.press(each[1:-1])
            continue
        for letter in each:
            page.keyboard.press({"\t": "Tab", "\n": "Enter"}.get(letter, letter))


def cell(page, label, line):
    return page.get_by_label(f"{label}, line {line}", exact=True)


def expect_tally(page, words):
    expect(page.locator(".tally")).to_have_text(words)


@pytest.fixture
def open_grid(open_page, people, season):
    def open_at(sheet, lines="fish", **options):
        page = open_page(
            people.crew, f"{season.get_absolute_url()}{page_of(sheet)}?lines={lines}&entry", **options
        )
        expect(page.locator(".entry-grid td input:focus")).to_be_visible()
        return page

    return open_at


def test_a_weir_sheet_by_keyboard_alone(open_grid, season, weir_day):
    season.tags_at_weir, season.scales_per_card = True, 2
    season.save()
    season.tag_lots.create(first=1, last=102, digits=4, colour="yellow")
    enter(season, "punch_period", date="2026-08-17", end_date="2026-08-23", mark="LUOP")
    page = open_grid(weir_day)
    # Species, tag, colour, mark, sex, length, condition, adipose clip, scale card, fish number.
    keys(page, "\t0099\t\t\tf\t610\tbr\t\t07\t2\n")
    keys(page, '\t\t\t\t"5o5\t"\t+\n')
    keys(page, "p\t\t\t\tm\t480\n", "\n")
    keys(page, "\t\t\t\tm\t640\n")
    expect_tally(page, "3 rows saved, 1 not saved (1 with a fault)")
    expect(cell(page, "Length", 2)).to_have_attribute("aria-invalid", "true")
    expect(cell(page, "Length", 2)).to_have_accessible_description(re.compile("That is not a number"))
    assert serious_faults(page) == []

    keys(page, "<Control+Enter>")
    expect(cell(page, "Length", 2)).to_be_focused()
    keys(page, "505", "<ArrowUp>", "611", "<ArrowLeft>", "m", "<Escape>", "<Control+End>")
    keys(page, "\t+\n")
    expect_tally(page, "5 rows saved")
    expect(cell(page, "Tag", 6), "The lot is spent").to_have_value("")
    keys(page, "\t99\n")
    expect(page.locator(".entry-grid .warning")).to_have_text("Tag 0099 was given to 2 fish, on 20 Aug.")
    keys(page, "<ArrowUp>", "<Control+Shift+X>")
    expect_tally(page, "5 rows saved")
    names = (
        "species",
        "tag",
        "tag_colour",
        "mark_given",
        "sex",
        "length",
        "condition",
        "scale_card",
        "scale_number",
    )
    assert set(on_server(season, "fish", *names)) == {
        ("coho", "0099", "yellow", "LUOP", "F", 611, "BRT", "07", 2),
        ("coho", "0100", "yellow", "LUOP", "F", 505, "BRT", "08", 1),
        ("pink", None, None, None, "M", 480, None, None, None),
        ("coho", "0101", "yellow", "LUOP", "M", 640, None, None, None),
        ("coho", "0102", "yellow", "LUOP", None, None, None, None, None),
    }

    page.get_by_role("link", name="Weir counts").press("Enter")
    expect(cell(page, "Species", 1)).to_be_focused()
    keys(page, "so\t\t\t\t1,204\n", "\tj\tpassed d\t\t3\n")
    expect_tally(page, "2 rows saved")
    assert on_server(season, "weir_count", "species", "maturity", "kind", "count") == [
        ("sockeye", None, "passed_up", 1204),
        ("coho", "jack", "passed_down", 3),
    ]


def test_nothing_typed_is_lost_or_stored_twice(open_grid, live_server, people, season, weir_day):
    page = open_grid(weir_day)
    page.on("dialog", lambda leaving: leaving.accept())
    trouble = page.locator(".trouble")

    def lose_the_answer(route):
        route.fetch()
        route.abort()

    page.route("**/rows/fish/", lose_the_answer)
    keys(page, "\t\t\t\tf\t601\n")
    expect(trouble).to_contain_text("cannot be reached")
    assert on_server(season, "fish", "length") == [(601,)]
    keys(page, "<ArrowUp>", "\t\t\t\t\t611\n", "\t\t\t\tm\t602\n", "\t\t\t\tm\t60")
    page.goto(f"{season.get_absolute_url()}records/")
    page.unroute("**/rows/fish/")
    expect(page.locator("main > .notice")).to_contain_text("This browser holds 3 rows that are not saved")
    page.locator("main > .notice a").click()
    expect_tally(page, "2 rows saved, 1 not saved")
    expect(cell(page, "Length", 3)).to_have_value("60")

    Session.objects.all().delete()
    keys(page, "\t\t\t\t\t", "<F2>", "3\n")
    expect(trouble).to_contain_text("Your sign-in has ended")
    page.set_viewport_size({"width": 768, "height": 1024})
    assert serious_faults(page) == []
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    sign_in(page.context, live_server.url, people.biologist)
    keys(page, "<Control+Enter>")
    expect(trouble).to_contain_text("did not type them")
    sign_in(page.context, live_server.url, people.crew)
    keys(page, "<Control+Enter>")
    expect_tally(page, "3 rows saved")
    assert on_server(season, "fish", "sex", "length") == [("F", 611), ("M", 602), ("M", 603)]

    keys(page, "\t\t\t\tf\t604")
    other = page.context.new_page()
    other.goto(page.url)
    expect(cell(other, "Species", 4)).to_be_focused()
    keys(other, "\n")
    expect_tally(other, "4 rows saved")
    keys(page, "\n")
    expect_tally(page, "4 rows saved")
    assert on_server(season, "fish", "length") == [(611,), (602,), (603,), (604,)]
    assert page.evaluate("localStorage.length") == 0


def test_a_correction_that_crosses_anothers_is_shown_first(open_grid, season, weir_day):
    (fish,) = add_fish(season, weir_day, length=600)
    page = open_grid(weir_day)
    correct(season, fish, length=650)
    cell(page, "Length", 1).click()
    keys(page, "610\n")
    expect(page.locator(".entry-grid .fault")).to_contain_text("Someone made it 650 meanwhile")
    keys(page, "<Control+Enter>")
    assert on_server(season, "fish", "length") == [(650,)]
    keys(page, "\n")
    expect_tally(page, "1 row saved")
    assert on_server(season, "fish", "length") == [(610,)]


def test_pasted_rows_wait_to_be_looked_over(open_grid, season, recovery):
    page = open_grid(recovery)
    for copied, refusal in {
        "Tag\tSex\tLength (cm)\n1\tF\t61": "No column is headed “Length (cm)”",
        "a\t" * 30: "more cells than",
        "coho\tN\n" * 501: "At most 500 rows",
    }.items():
        page.evaluate(PASTE, copied)
        expect(page.locator(".trouble")).to_contain_text(refusal)
    page.evaluate(PASTE, "coho\tY\t0001\r\ncoho\tN\t\r\n")
    expect(cell(page, "Tag", 1)).to_have_value("0001")
    page.get_by_role("button", name="Discard the pasted rows").press("Enter")
    expect_tally(page, "0 rows saved")

    rows = ['1\t610\tF\t12.5\t"net\nmark, 2"" long"', '2\t5o5\t"\t"\t', "\t\t\t\t", '3\t590\t""""\t\t<b>']
    page.evaluate(PASTE, "\r\n".join(["Line\tLength (mm)\tsex\tWeight\tComment", *rows, ""]))
    expect_tally(page, "0 rows saved, 3 not saved (1 with a fault)")
    assert on_server(season, "fish") == []
    keys(page, "<Control+Enter>")
    expect_tally(page, "2 rows saved, 1 not saved (1 with a fault)")
    keys(page, "505\n")
    expect_tally(page, "3 rows saved")
    assert sorted(on_server(season, "fish", "length", "sex", "weight", "comment", "mark_given")) == [
        (505, "F", 12.5, None, None),
        (590, "F", None, "<b>", None),
        (610, "F", 12.5, 'net mark, 2" long', None),
    ]


def test_a_new_sheet_is_asked_its_purpose_and_keeps_its_columns(open_page, people, season):
    page = open_page(people.crew, f"{season.get_absolute_url()}records/capture-events/")
    keys(page, "n")
    expect(page.get_by_label("Date", exact=False).first).to_be_focused()
    keys(page, "08202026\n")
    expect(page.get_by_role("button", name="Marking (event 1)")).to_be_focused()
    assert serious_faults(page) == []
    keys(page, "\t\n")
    expect(cell(page, "Species", 1)).to_be_focused()
    page.get_by_text("Columns", exact=True).press("Enter")
    page.get_by_role("checkbox", name="Second tag").press("Space")
    page.get_by_role("checkbox", name="Recapture").press("Space")
    page.reload()
    expect(cell(page, "Second tag", 1)).to_be_visible()
    keys(page, "\t0042\n")
    expect_tally(page, "1 row saved")
    expect(cell(page, "Tag", 2), "A tag that was seen has no next one").to_have_value("")
    assert on_server(season, "capture_event", "stage") + on_server(season, "fish", "tag") == [
        ("recovery",),
        ("0042",),
    ]
