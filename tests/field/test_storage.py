"""A tablet whose storage is full, slow or closed never says Saved of a fish that it does not have."""

import pytest
from playwright.sync_api import expect

from tests.field.tablet import TWO_FISH, fish_on_server, on_server
from tests.fixtures.browser import serious_faults

pytestmark = pytest.mark.browser


def test_with_storage_full_it_says_so_and_never_says_saved(season, new_tablet, launch_browser):
    tablet = new_tablet(launch_browser())
    session = tablet.page.context.new_cdp_session(tablet.page)
    session.send("Storage.overrideQuotaForOrigin", {"origin": tablet.link.url, "quotaSize": 2_000_000})
    tablet.start().go_offline()
    tablet.open_weir_day()
    tablet.enter_fish("Female", 601)
    tablet.page.evaluate("""async () => {
      const { Database } = await import(document.scripts[0].src.replace("main.js", "data/database.js"));
      const ballast = new Database("ballast");
      for (let size = 32768, key = 0; size >= 1; key++) {
        const bytes = crypto.getRandomValues(new Uint8Array(size));
        await ballast.transact(["drafts"], "relaxed", ({ drafts }) => drafts.put(bytes, key))
          .catch(() => { size /= 8; });
      }
    }""")
    tablet.tap("Male", *"602", "Save")
    expect(tablet.alarm).to_contain_text("storage is full")
    expect(tablet.strip).not_to_contain_text("saved", ignore_case=True)
    expect(tablet.alarm).to_contain_text("602 mm")

    session.send("Storage.overrideQuotaForOrigin", {"origin": tablet.link.url})
    tablet.tap("Try again")
    tablet.expect_saved()
    tablet.reconnect()
    assert fish_on_server(season) == TWO_FISH


def test_while_the_disk_is_slow_it_says_saving_and_never_saved(season, tablet):
    tablet.go_offline()
    tablet.open_weir_day()
    tablet.follow("Counts")
    tablet.tap("Coho +1")
    tablet.expect_saved()
    tablet.page.clock.install()
    hold_the_disk(tablet)
    tablet.tap("Pink +1")
    assert "Saved" not in tablet.strip.inner_text()
    expect(tablet.strip).to_contain_text("SavingPink +1")
    tablet.page.clock.fast_forward(5000)
    expect(tablet.strip).to_contain_text("Not stored yet")
    tablet.page.evaluate("diskIsHeld = false")
    expect(tablet.strip).to_contain_text("SavedPink +1")


def test_an_entry_that_was_not_stored_stops_the_work_whatever_was_saved_after_it(season, tablet):
    page = tablet.page
    tablet.go_offline()
    tablet.open_weir_day()
    hold_the_disk(tablet)
    refuse_writes(tablet, 1)
    tablet.tap("Female", *"601", "Save")
    tablet.follow("Counts")
    tablet.follow("Fish")
    expect(tablet.box("length")).to_have_value("")
    tablet.tap("Male", *"602", "Save", *"60")
    page.evaluate("diskIsHeld = false")
    expect(tablet.strip).to_contain_text("SavedCoho · Tag 0102")
    for key in ("Enter", "Escape", "Escape"):
        page.keyboard.press(key)
    page.reload()
    expect(tablet.alarm.get_by_role("listitem")).to_contain_text(["Tag 0101"])
    assert serious_faults(page) == []
    tablet.tap("Try again")
    expect(tablet.strip).to_contain_text("SavedCoho · Tag 0101")
    page.reload()
    expect(tablet.box("length")).to_have_value("60")
    expect(tablet.box("tag")).to_have_value("0103")

    tablet.follow("Counts")
    refuse_writes(tablet, 2)
    page.locator(".counter .primary").evaluate_all("all => all.forEach((plus) => plus.click())")
    expect(tablet.strip).to_contain_text("SavedPink +1")
    expect(tablet.alarm.get_by_role("listitem")).to_contain_text(["Coho +1", "Sockeye +1"])
    expect(page.get_by_role("button", name="Go on without saving")).to_be_disabled()
    tablet.tap("I wrote this list on paper", "Go on without saving")
    page.reload()
    tablet.reconnect()
    expect(tablet.alarm).to_be_hidden()
    assert sorted(fish_on_server(season)) == TWO_FISH
    assert on_server(season, "weir_count", "species", "count") == [("pink", 1)]


def test_a_fish_that_was_on_its_way_to_the_disk_at_a_reload_is_saved_once(season, tablet):
    tablet.go_offline()
    tablet.open_weir_day()
    hold_the_disk(tablet)
    tablet.tap("Female", *"601", "Save", "Male", *"602", "Save", "6")
    tablet.page.reload()
    expect(tablet.cell(2, "length")).to_have_text("602")
    expect(tablet.box("length")).to_have_value("6")
    expect(tablet.box("tag")).to_have_value("0103")
    tablet.page.reload()
    tablet.reconnect()
    assert fish_on_server(season) == TWO_FISH


def refuse_writes(tablet, count):
    """The next entries to reach the disk find it full."""
    tablet.page.evaluate(
        """(count) => {
          const add = IDBObjectStore.prototype.add;
          IDBObjectStore.prototype.add = function (value) {
            if (count-- > 0) throw new DOMException("", "QuotaExceededError");
            return add.call(this, value);
          };
        }""",
        count,
    )


def hold_the_disk(tablet):
    """Keeps a transaction open, so that every write waits behind it."""
    tablet.page.evaluate("""() => new Promise((held) => {
      window.diskIsHeld = true;
      indexedDB.open("weirlog").onsuccess = ({ target }) => {
        const queue = target.result.transaction("queue", "readwrite").objectStore("queue");
        const spin = () => { held(); if (diskIsHeld) queue.count(0).onsuccess = spin; };
        queue.count(0).onsuccess = spin;
      };
    })""")


def test_a_save_reopens_a_database_that_the_browser_closed(season, new_tablet):
    tablet = new_tablet()
    tablet.page.add_init_script("""
      const begin = IDBDatabase.prototype.transaction;
      IDBDatabase.prototype.transaction = function (...given) {
        window.database = this;
        return begin.apply(this, given);
      };""")
    tablet.start().open_weir_day()
    tablet.tap("Female", *"601")
    tablet.page.evaluate("database.close()")
    tablet.save()
    tablet.reconnect()
    assert fish_on_server(season) == TWO_FISH[:1]
