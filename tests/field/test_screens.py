"""Every screen, at each size that crews carry. Set WEIRLOG_SCREENSHOTS to a folder to keep pictures."""

import datetime
import os

import pytest
from playwright.sync_api import expect

from tests.fixtures.browser import serious_faults
from tests.fixtures.projects import enter

pytestmark = pytest.mark.browser

SIZES = [(1024, 768), (768, 1024), (390, 844)]
SMALL_TARGETS = """() => [...document.querySelectorAll("a, button, input, select, summary")]
  .filter((target) => target.checkVisibility())
  .map((target) => [target.outerHTML.slice(0, 90), target.getBoundingClientRect()])
  .filter(([, box]) => Math.min(box.width, box.height) < 55.9 || box.right > innerWidth)
  .map(([html, box]) => [html, box.width, box.height])"""

# Words that spill from their button, buttons off the side, and a Save that no finger can reach.
OUT_OF_BOUNDS = """() => [...document.querySelectorAll("button, .button, .tile, summary")]
  .filter((target) => target.checkVisibility() && !target.closest(".scroller, table"))
  .filter((target) => {
    const { x, y, width, height, right } = target.getBoundingClientRect();
    const isLive = target.closest("dialog") || !document.querySelector("dialog[open]");
    const isCovered = () => document.elementFromPoint(x + width / 2, y + height - 4) !== target;
    return target.scrollWidth > target.clientWidth + 1 || target.scrollHeight > target.clientHeight + 4
      || right > innerWidth || (target.matches(".save") && isLive && isCovered());
  })
  .map((target) => target.textContent)"""


def inspect(tablet, name):
    page = tablet.page
    for width, height in SIZES:
        page.set_viewport_size({"width": width, "height": height})
        if folder := os.environ.get("WEIRLOG_SCREENSHOTS"):
            page.screenshot(path=f"{folder}/{name}-{width}.png")
        assert page.evaluate(SMALL_TARGETS) == [], f"{name} at {width}"
    page.evaluate("document.documentElement.style.fontSize = '200%'")
    for width, height in [*SIZES, (844, 390)]:
        page.set_viewport_size({"width": width, "height": height})
        if folder:
            page.screenshot(path=f"{folder}/{name}-{width}-large.png")
        assert page.evaluate(OUT_OF_BOUNDS) == [], f"{name} at {width}, with large text"
    page.evaluate("document.documentElement.style.fontSize = ''")
    page.set_viewport_size({"width": 1024, "height": 768})
    assert serious_faults(page) == [], name


def test_every_screen_fits_gloves_and_has_no_serious_accessibility_fault(season, site, new_tablet):
    earlier = enter(season, "weir_day", date=season.today() - datetime.timedelta(days=7), site=site.id)
    enter(
        season,
        "fish",
        weir_day=earlier.id,
        species="coho",
        tag="0101",
        sex="F",
        length=610,
        mark_given="RLOP2",
    )
    tablet = new_tablet().start()
    tablet.follow("New weir day")
    inspect(tablet, "weir-day")
    tablet.save_and_leave()
    tablet.enter_fish("Male", 585)
    tablet.tap("Bright", "Scales", "Female", *"612")
    inspect(tablet, "weir-fish")
    tablet.save()
    tablet.tap("Fish 1 tag: 0102", *"103")
    inspect(tablet, "cell")
    tablet.tap("Cancel")
    tablet.follow("Counts")
    tablet.tap("Sockeye +1", "Pink add many", *"24")
    inspect(tablet, "add-many")
    tablet.tap("Add")
    tablet.choose("Maturity", "Kelt")
    tablet.tap("Coho +1")
    inspect(tablet, "counts")

    tablet.go("#/")
    tablet.go_offline()
    tablet.open_set()
    tablet.tap("Recapture", *"0101", "Male", "lower right punch", "lower right punch")
    expect(tablet.notices).to_contain_text("The sex was female")
    inspect(tablet, "recapture")
    tablet.save()
    recapture_sheet = tablet.page.evaluate("location.hash")
    tablet.follow("Review")
    inspect(tablet, "sheet-review")
    tablet.follow("0101")
    inspect(tablet, "correct")

    tablet.go("#/new/trap_check")
    tablet.save_and_leave()
    inspect(tablet, "trap-counts")
    tablet.follow("Lengths")
    tablet.tap("92", "92", "104")
    inspect(tablet, "lengths")
    for address in ("", "review", "list/punch_period", "seasons", "handover", "status"):
        tablet.go(f"#/{address}")
        inspect(tablet, address.partition("/")[0] or "home")
    for theme in ("Glare", "Night"):
        tablet.tap(theme)
        tablet.go(recapture_sheet)
        inspect(tablet, theme.lower())
        tablet.go("#/status")


def test_paper_forms_print_one_to_a_page(season, people, open_page):
    page = open_page(people.crew, f"/field{season.get_absolute_url()}blank/")
    expect(page.get_by_role("region", name="Weir day: fish")).to_contain_text("BRT bright")
    expect(page.get_by_role("region", name="Punch schedule")).to_contain_text("Centre left opercle")
    for paper in ("Letter", "A4"):
        printed = page.pdf(format=paper, landscape=True, prefer_css_page_size=False)
        assert printed.count(b"/Type /Page\n") == page.locator(".paper").count()
    page.get_by_role("link", name="Capture event: fish").click()
    expect(page.locator(".paper")).to_have_count(1)
    if folder := os.environ.get("WEIRLOG_SCREENSHOTS"):
        page.screenshot(path=f"{folder}/paper.png", full_page=True)
    assert serious_faults(page) == []
