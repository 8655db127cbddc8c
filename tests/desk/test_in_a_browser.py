import pytest
from playwright.sync_api import expect

from tests.desk.desk import add_fish, correct, flagged, page_of
from tests.fixtures.browser import serious_faults
from weirlog.records.reading import live_records

pytestmark = pytest.mark.browser


def keys(page, *presses):
    """Names of keys are pressed, and other text is typed."""
    for each in presses:
        (page.keyboard.press if each in ("Tab", "Enter") else page.keyboard.type)(each)


def test_a_biologists_morning(open_page, people, season, marking, recovery, worker):
    # Of 99 marks, Chapman gives 100 × 49 / 10 − 1 with 9 among 48, and 100 × 50 / 11 − 1 with 10 among 49.
    add_fish(season, marking, {"count": 98, "mark_given": "LUOP"}, {"tag": "0123", "mark_given": "LUOP"})
    unmarked, marked = (
        {"count": 39, "recaptured": False},
        {"count": 9, "recaptured": True, "marks_seen": ["LUOP"]},
    )
    add_fish(season, recovery, unmarked, marked)
    (slip,) = add_fish(season, recovery, tag="0123", recaptured=True, species="sockeye")
    page = open_page(people.biologist, season.get_absolute_url())
    expect(page.locator("#estimate .figure")).to_have_text("489")

    page.get_by_role("link", name="Review", exact=True).click()
    expect(page.get_by_text("Tag 0123 was coho on 20 Aug, and sockeye on 20 Sep.")).to_be_visible()
    page.get_by_role("link", name="Sockeye, tag 0123").click()
    expect(page.get_by_role("region", name="Handlings of this fish").locator("tbody tr")).to_have_count(2)
    page.get_by_role("link", name="Correct", exact=True).click()
    page.get_by_label("Species").select_option("Coho")
    page.get_by_label("Why it is changed").fill("The paper form says coho")
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", level=1)).to_have_text("Coho, tag 0123, 20 Sep 2026")
    expect(page.locator("#flags .notice")).to_have_count(0)

    page.get_by_role("link", name="Dashboard").click()
    expect(page.locator("#estimate .figure")).to_have_text("454")

    page.get_by_role("link", name="Records", exact=True).first.click()
    page.get_by_label("Find a fish").fill("0123")
    page.keyboard.press("Enter")
    page.get_by_role("link", name="Open Coho, tag 0123, 20 Sep").click()
    assert page.url.endswith(page_of(slip))
    expect(page.locator("#history del")).to_have_text("Sockeye")
    expect(page.locator("#history")).to_contain_text("The paper form says coho")


def test_two_people_age_a_card_by_keyboard(open_page, people, season, marking):
    add_fish(season, marking, {"scale_number": 1}, {"scale_number": 2}, scale_card="1")
    for reader, second in ((people.crew, "2.1"), (people.biologist, "1.1")):
        page = open_page(reader, f"{season.get_absolute_url()}ageing/")
        keys(page, "n")
        expect(page.get_by_label("Your reading of fish 1")).to_be_focused()
        page.wait_for_load_state()
        expect(page.locator("table")).not_to_contain_text("2.1")
        keys(page, "1.1", "Enter", second, "Enter", "Enter")
        expect(page.get_by_text("Card 1 is saved.")).to_be_visible()
    expect(page.get_by_label("Joint reading of fish 2")).to_be_focused()
    page.wait_for_load_state()
    keys(page, "2.1", "Enter", "Enter")
    expect(page.get_by_text("2 settled")).to_be_visible()
    assert [fish.age for fish in live_records(season, "fish")] == ["1.1", "2.1"]


def test_an_empty_season_says_what_to_do_next(open_page, people, season):
    page = open_page(people.biologist)
    for path, advice in {
        "records/": "Enter a capture event",
        "records/fish/": "Enter the first",
        "records/fish/new/": "New capture event",
        "records/weir-days/new/": "Ask an admin to add one",
        "review/": "Import a file",
        "review/conflicts/": "nothing to do here",
        "review/held/": "nothing to do here",
        "review/days/": "Import a file",
        "ageing/": "once a fish is entered with a scale card",
    }.items():
        assert page.goto(season.get_absolute_url() + path).ok
        expect(page.locator("main")).to_contain_text(advice)


def test_every_page_is_accessible_and_fits_a_tablet(open_page, people, season, marking, tablet):
    fish, _ = add_fish(season, marking, {"scale_card": "1", "scale_number": 1, "length": 600}, {}, tag="0123")
    correct(season, fish, length=610)
    tablet.send("update", "fish", fish, length=620)
    tablet.send("create", "fish", capture_event=marking.id, species="coho", length="long")
    assert flagged(season)
    held = season.operations.get(status="held").id
    page = open_page(people.biologist, viewport={"width": 768, "height": 1024})
    for path in (
        *("records/", "records/fish/?species=coho", "records/fish/new/", page_of(marking), page_of(fish)),
        *(f"{page_of(fish)}edit/", "review/", "review/conflicts/", "review/held/", f"review/held/{held}/"),
        *("review/days/", "ageing/", "ageing/card/?name=1"),
    ):
        assert page.goto(season.get_absolute_url() + path).ok
        assert serious_faults(page) == [], path
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), path
