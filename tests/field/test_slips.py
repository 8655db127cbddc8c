"""A glove that lands twice, a stray tag read and a mistyped box add no fish and lose nothing."""

import time

import pytest
from playwright.sync_api import expect

from tests.field.tablet import on_server

pytestmark = pytest.mark.browser

# In the page, so that the gap between the landings does not depend on this machine's load.
LAND_TWICE = """async (button, changesScreen) => {
  const { x, y, width, height } = button.getBoundingClientRect();
  const spot = { clientX: x + width / 2, clientY: y + height / 2, detail: 1, bubbles: true };
  const land = (target) => target.dispatchEvent(new MouseEvent("click", spot));
  const changed = changesScreen && new Promise((done) => addEventListener("hashchange", done));
  land(button);
  await changed;
  // Whatever the layout, the second landing finds a control that would count a fish.
  land(button.checkVisibility() ? button : document.querySelector(".counter .primary, .length-grid button"));
}"""


def land_twice(tablet, name, *, changes_screen=False):
    tablet.page.get_by_role("button", name=name, exact=True).evaluate(LAND_TWICE, changes_screen)


def test_a_second_landing_neither_counts_a_fish_nor_clears_a_choice(season, tablet):
    tablet.go("#/new/trap_check")
    land_twice(tablet, "Save", changes_screen=True)
    tablet.tap("Dead, unmarked", "Dead, unmarked", "Pink +1")
    tablet.follow("Lengths")
    tablet.tap("Count the unmeasured rest", "7")
    land_twice(tablet, "Add")
    tablet.follow("Fish")
    land_twice(tablet, "Female")
    land_twice(tablet, "Adipose clip")
    tablet.save()
    tablet.pull()
    assert on_server(season, "trap_catch", "species", "kind", "count") == [("pink", "dead", 1)]
    assert on_server(season, "fish", "count", "sex", "adipose_clipped") == [(7, None, None), (1, "F", True)]

    # This one is chosen already, so a tap that was meant to choose it clears it.
    tablet.go("#/new/capture_event")
    tablet.tap("Recapture (event 2)")
    expect(tablet.notices).to_contain_text("left out of the estimate")


def test_a_stray_tag_read_counts_nothing_and_a_bad_box_costs_no_other_detail(season, tablet):
    page = tablet.page
    page.clock.install()
    tablet.go("#/new/trap_check")
    tablet.save_and_leave()
    tablet.follow("Lengths")
    tablet.tap("92")
    tablet.expect_saved()
    tablet.read_tag("3DD.00123")
    expect(tablet.strip).to_contain_text("Read tags on the Fish tab")

    tablet.follow("Details")
    tablet.fill(rpm="4..5", crew="AB")
    tablet.follow("Counts")
    expect(tablet.strip).to_contain_text("Not storedCone speed “4..5” is not a number")

    # Timers stand still, so that a busy machine cannot stretch the read into single keys.
    page.clock.pause_at(page.evaluate("Date.now() / 1000") + 5)
    tablet.read_tag("3DD.00123")
    page.keyboard.press("2")
    page.clock.resume()
    expect(tablet.strip).to_contain_text("SavedSockeye +1")
    tablet.pull()
    assert on_server(season, "fish", "length") == [(92,)]
    assert on_server(season, "trap_check", "rpm", "crew") == [(None, "AB")]
    assert on_server(season, "trap_catch", "species", "count") == [("sockeye", 1)]


def test_a_bounce_counts_one_and_twenty_taps_at_five_a_second_count_twenty(season, tablet):
    session = tablet.page.context.new_cdp_session(tablet.page)
    start = time.time()

    def tap_at(name, moments):
        """Each tap carries its own time, however slowly this machine hands it over."""
        box = tablet.page.get_by_role("button", name=name, exact=True).bounding_box()
        for index, moment in enumerate(moments):
            spot = {"x": box["x"] + 20 + index % 2 * 5, "y": box["y"] + 20, "timestamp": start + moment}
            for kind in ("mousePressed", "mouseReleased"):
                session.send(
                    "Input.dispatchMouseEvent", {"type": kind, "button": "left", "clickCount": 1, **spot}
                )

    tablet.go_offline()
    tablet.go("#/new/trap_check")
    tablet.save_and_leave()
    tap_at("Coho +1", [100, 100.04, 100.11])
    tap_at("Sockeye +1", [101 + tap / 5 + bounce for tap in range(20) for bounce in (0, 0.06)])
    tablet.follow("Lengths")
    tap_at("92", [106, 106.08, 106.3])
    tablet.reconnect()
    assert on_server(season, "trap_catch", "species", "count") == [("coho", 1), ("sockeye", 20)]
    assert on_server(season, "fish", "length") == [(92,), (92,)]
